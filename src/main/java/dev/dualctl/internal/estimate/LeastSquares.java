package dev.dualctl.internal.estimate;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Triangular;
import java.util.Arrays;

/**
 * Recursive least squares for y = θ z, in square-root form. It keeps the triangular factor of all rows (z, y) so far,
 *
 * <pre>
 * ┌ R  C ┐    RᵀR = Λ = Σ z zᵀ,    θ̂ᵀ = R⁻¹ C,    EᵀE = Σ (y − θ̂ z)(y − θ̂ z)ᵀ,
 * └ 0  E ┘
 * </pre>
 *
 * and folds in each new row by Givens rotations. That needs no inverse and no threshold, so units do not matter.
 */
public final class LeastSquares implements Stateful {
    /** Forgotten entries are dropped below this size, before their squares underflow. */
    private static final double VANISHED = 1e-150;

    private final int regressors;
    private final int width;
    private final double[] factor;
    private final double[] incoming;

    public LeastSquares(int regressors, int responses) {
        this.regressors = regressors;
        width = regressors + responses;
        factor = new double[width * width];
        incoming = new double[width];
    }

    /** Adds the row (z, y), whose squared error counts {@code weight} times. Allocates nothing. */
    public void add(double[] row, double weight) {
        double scale = Math.sqrt(weight);
        for (int j = 0; j < width; j++) {
            incoming[j] = scale * row[j];
        }
        for (int i = 0; i < width; i++) {
            rotateInto(i);
        }
    }

    /** Adds each row of a matrix. */
    public LeastSquares add(Matrix rows) {
        for (double[] row : rows.toRows()) {
            add(row, 1);
        }
        return this;
    }

    /** Rotates row i of the factor against the incoming row so that the latter's entry i becomes zero. */
    private void rotateInto(int i) {
        int start = i * width;
        double pivot = factor[start + i];
        double entry = incoming[i];
        double length = Math.sqrt(pivot * pivot + entry * entry);
        if (entry == 0 || length == 0) {
            return;
        }
        double cos = pivot / length;
        double sin = entry / length;
        factor[start + i] = length;
        for (int j = i + 1; j < width; j++) {
            double kept = factor[start + j];
            factor[start + j] = cos * kept + sin * incoming[j];
            incoming[j] = cos * incoming[j] - sin * kept;
        }
    }

    /** Multiplies the weight of every row so far. Allocates nothing. */
    public void discount(double weight) {
        double scale = Math.sqrt(weight);
        for (int i = 0; i < factor.length; i++) {
            factor[i] = Math.abs(factor[i]) < VANISHED ? 0 : scale * factor[i];
        }
    }

    /** Forgets the first regressor's coefficient. What is known of the others, with that one left free, stays. */
    void forgetFirstCoefficient() {
        Arrays.fill(factor, 0, width, 0);
    }

    /** Becomes a copy of a regression of the same size. Allocates nothing. */
    void set(LeastSquares other) {
        System.arraycopy(other.factor, 0, factor, 0, factor.length);
    }

    public void clear() {
        Arrays.fill(factor, 0);
    }

    /** The whole factor. Its rows stand for all the rows added, in any regression on these columns. */
    public Matrix factor() {
        return Matrix.copyOf(width, width, factor, 0);
    }

    /** R, with RᵀR = Λ. */
    public Matrix root() {
        return factor().block(0, 0, regressors, regressors);
    }

    /** θ̂. It is an {@link ArithmeticException} if Λ is singular. */
    public Matrix theta() {
        return Triangular.solveUpper(root(), factor().block(0, regressors, regressors, width - regressors))
                .transpose();
    }

    /** The sum of the residuals' outer products. */
    public Matrix scatter() {
        Matrix e = factor().block(regressors, regressors, width - regressors, width - regressors);
        return e.transpose().times(e);
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("factor", factor);
    }
}
