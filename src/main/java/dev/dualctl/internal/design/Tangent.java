package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.Kernels;
import java.util.Arrays;
import java.util.List;

/**
 * A linear function that is nowhere above the objective. With W = R Rᵀ and any Y,
 *
 * <pre>Tr(W A⁻¹) ≥ 2 Tr(YᵀR) − Tr(Y Yᵀ A),</pre>
 *
 * and the two touch at Y = A⁻¹R, where −Y Yᵀ is the gradient. A tangent is a choice of Y for each term.
 */
final class Tangent {
    private static final double ROUNDING = 2e-15;

    private final List<InformationModel> models;
    private final double[][] duals;
    private final double[][] rewards;
    private final double height;

    Tangent(List<InformationModel> models, double[][] duals, double height) {
        this.models = models;
        this.duals = duals;
        this.height = height;
        rewards = new double[duals.length][];
        Arrays.setAll(rewards, j -> models.get(j).reward(duals[j]));
    }

    /** Σ_j Tr(Y_jᵀ R_j), which is the terms' part of the objective where the tangent touches it. */
    double height() {
        return height;
    }

    double[] dual(int term) {
        return duals[term];
    }

    /** What the regressors' second moment is worth to a term: Y Yᵀ, where they are its parameters. */
    double[] reward(int term) {
        return rewards[term];
    }

    /** Σ_j Tr(reward_j Σ_j). */
    double reward(Point point) {
        double sum = 0;
        for (int j = 0; j < rewards.length; j++) {
            sum += Kernels.dot(rewards[j], point.moments[j]);
        }
        return sum;
    }

    double at(Point point) {
        double value = point.cost + 2 * height - reward(point);
        for (int j = 0; j < duals.length; j++) {
            value -= models.get(j).rewardOfPrior(duals[j]);
        }
        return value;
    }

    /** About how far rounding can move the value at a point. It is large where the information is nearly singular. */
    double rounding(Point point) {
        double size = Math.abs(point.cost) + height;
        for (int j = 0; j < rewards.length; j++) {
            int d = (int) Math.sqrt(rewards[j].length);
            size += models.get(j).sizeOfPrior(duals[j]);
            for (int i = 0; i < d * d; i += d + 1) {
                size += rewards[j][i] * point.moments[j][i];
            }
        }
        return ROUNDING * size;
    }

    /** The tangent whose Y are these weights times this one's and another's. */
    Tangent blend(double weight, Tangent other, double otherWeight) {
        double[][] blend = new double[duals.length][];
        for (int j = 0; j < blend.length; j++) {
            blend[j] = new double[duals[j].length];
            Kernels.add(blend[j], weight, duals[j], blend[j]);
            Kernels.add(blend[j], otherWeight, other.duals[j], blend[j]);
        }
        return new Tangent(models, blend, weight * height + otherWeight * other.height);
    }
}
