package dev.dualctl.internal.sim.rig;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import java.util.Arrays;

/** x⁺ = f(x, v), where v is the inputs followed by the loads. */
public interface Dynamics {
    /** Differences for a derivative are this far to either side. */
    double DIFFERENCE = 1e-5;

    double[] next(double[] state, double[] drive);

    /** Whether the plant has gone where no controller brings it back from. */
    default boolean hasFailed(double[] state) {
        return !(Kernels.dot(state, state) < 1e60);
    }

    /** The affine model about a point, by central differences. */
    default LinearModel linearised(double[] state, double[] drive) {
        int n = state.length;
        Matrix point = Matrix.column(state).above(Matrix.column(drive));
        Matrix jacobian = Matrix.zeros(n, 0);
        for (int j = 0; j < point.rows(); j++) {
            Matrix step =
                    Matrix.identity(point.rows()).block(0, j, point.rows(), 1).times(DIFFERENCE);
            jacobian = jacobian.beside(
                    next(point.plus(step), n).minus(next(point.minus(step), n)).times(0.5 / DIFFERENCE));
        }
        return new LinearModel(
                LinearSystem.of(jacobian), next(point, n).minus(jacobian.times(point)), Matrix.zeros(n, n));
    }

    private Matrix next(Matrix point, int states) {
        double[] all = point.toArray();
        return Matrix.column(next(Arrays.copyOf(all, states), Arrays.copyOfRange(all, states, all.length)));
    }
}
