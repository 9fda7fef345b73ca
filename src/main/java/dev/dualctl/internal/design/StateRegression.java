package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import java.util.Arrays;

/** Regresses on a state whose second moment may be singular, in a way that does not depend on the states' units. */
final class StateRegression {
    private static final double RIDGE = 1e-9;

    private final double minRidge;
    private final double[] scales;

    /**
     * Takes each state's scale from how much it moves at a point.
     *
     * @param minRidge a direction counts as having no variance below this share of the largest, in those scales
     */
    StateRegression(DesignProblem problem, Point point, double minRidge) {
        this.minRidge = minRidge;
        int d = problem.costWeight().rows();
        scales = new double[problem.system().states()];
        Arrays.setAll(scales, i -> point.total[i * d + i]);
    }

    /** Takes each state's scale from a second moment, in which a direction counts unless it is near rounding. */
    StateRegression(Matrix state) {
        minRidge = RIDGE;
        scales = new double[state.rows()];
        Arrays.setAll(scales, i -> state.get(i, i));
    }

    /** C X⁺, for C = E y xᵀ and X = E x xᵀ: the smallest gain that predicts y from x as well as any. */
    Matrix gain(Matrix cross, Matrix state) {
        int n = scales.length;
        double largest = 0;
        for (int i = 0; i < n; i++) {
            largest = scales[i] > 0 ? Math.max(largest, state.get(i, i) / scales[i]) : largest;
        }
        if (minRidge * largest < Double.MIN_NORMAL) {
            return Matrix.zeros(cross.rows(), n);
        }
        // The ridge grows if rounding has left X further below zero than it.
        for (double ridge = minRidge * largest; ridge < Double.POSITIVE_INFINITY; ridge *= 100) {
            double[] root = state.toArray();
            for (int i = 0; i < n; i++) {
                root[i * n + i] += scales[i] > 0 ? ridge * scales[i] : 1;
            }
            if (Kernels.invertRoot(root, n)) {
                Matrix inverseRoot = Matrix.copyOf(n, n, root, 0);
                return cross.times(inverseRoot.transpose()).times(inverseRoot);
            }
        }
        throw new ArithmeticException("the state's second moment is not finite: " + state);
    }
}
