package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import java.util.List;

/**
 * What is known of some parameters, and what the second moment Σ of the regressors adds to that:
 *
 * <pre>A = Λ + Σ_r G_r Σ G_rᵀ.</pre>
 *
 * With no G the parameters are the regressors' own coefficients, and A = Λ + Σ. Either way A is linear in Σ.
 */
final class InformationModel {
    /** The number of parameters. */
    final int size;

    /** Λ, by rows. */
    final double[] prior;

    private final int regressors;
    private final boolean isPlain;
    private final List<double[]> sensitivities;

    InformationModel(Matrix prior, List<Matrix> sensitivities) {
        size = prior.rows();
        this.prior = prior.toArray();
        regressors = sensitivities.isEmpty() ? size : sensitivities.get(0).columns();
        this.sensitivities = sensitivities.stream()
                .filter(g -> !g.isZero())
                .map(Matrix::toArray)
                .toList();
        isPlain = sensitivities.isEmpty();
    }

    /** A − Λ. The result may be the argument itself. */
    double[] gained(double[] moment) {
        if (isPlain) {
            return moment;
        }
        double[] sum = new double[size * size];
        double[] half = new double[size * regressors];
        for (double[] g : sensitivities) {
            Kernels.multiply(g, moment, half, size, regressors, regressors);
            Kernels.addSymmetric(sum, half, g, sum, size, regressors);
        }
        return sum;
    }

    /** The weight on Σ that earns as much as Y Yᵀ does on A − Λ. */
    double[] reward(double[] y) {
        double[] sum = new double[regressors * regressors];
        if (isPlain) {
            Kernels.addSymmetric(sum, y, y, sum, size, size);
        }
        for (double[] g : sensitivities) {
            double[] half = new double[regressors * size];
            Kernels.multiplyTransposed(g, y, half, regressors, size, size);
            Kernels.addSymmetric(sum, half, half, sum, regressors, size);
        }
        return sum;
    }

    /** Tr(Y Yᵀ Λ). */
    double rewardOfPrior(double[] y) {
        double[] product = new double[size * size];
        Kernels.multiply(prior, y, product, size, size, size);
        return Kernels.dot(y, product);
    }

    /** The same on Λ's diagonal alone, which is the size of what rounding acts on. */
    double sizeOfPrior(double[] y) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += prior[i * size + i] * Kernels.dot(y, y, i * size, (i + 1) * size);
        }
        return sum;
    }
}
