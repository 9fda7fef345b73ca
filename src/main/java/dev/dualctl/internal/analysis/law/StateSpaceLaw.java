package dev.dualctl.internal.analysis.law;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Settings;

/**
 * A law as a linear system in w = (readings, setpoints, 1), with no probe:
 *
 * <pre>u = C z + D w,    z⁺ = A z + B w + L u.</pre>
 *
 * The u that goes into the state is the one that was sent, within the limits. A is stable, so nothing winds up. Disturbances have readings
 * and no setpoints.
 */
public record StateSpaceLaw(Matrix a, Matrix b, Matrix l, Matrix c, Matrix d) {
    public int order() {
        return a.rows();
    }

    /** The same away from the limits, with L = 0. */
    public StateSpaceLaw unlimited() {
        return new StateSpaceLaw(a.plus(l.times(c)), b.plus(l.times(d)), l.times(0), c, d);
    }

    /** Takes (w, u) to the z at which it rests while those stay as they are. */
    public Matrix atRest() {
        return order() == 0
                ? b.beside(l)
                : Linear.solve(Matrix.identity(order()).minus(a), b.beside(l));
    }

    /** u = ū − K (s − s̄), where z is the part of s that lies in the past. */
    static StateSpaceLaw ofStates(ControlLaw law, Settings settings) {
        int n = settings.stateCount();
        int m = settings.inputCount();
        Matrix gain = law.steadyGain();
        int past = gain.columns() - n;
        LinearSystem shift = StackedState.system(Matrix.zeros(n, gain.columns() + m), settings);
        return new StateSpaceLaw(
                shift.a().block(n, n, past, past),
                shift.a().block(n, 0, past, n).padded(past, 2 * n + 1),
                shift.b().block(n, 0, past, m),
                gain.block(0, n, m, past).times(-1),
                gain.block(0, 0, m, n)
                        .times(-1)
                        .beside(gain.beside(Matrix.identity(m)).times(law.target())));
    }

    /** u = I + (kp + ki) e + kd Δe, where z = (I, kd e_t−1), and I follows what was sent. */
    static StateSpaceLaw ofPid(Settings.Pid pid, Settings settings) {
        int n = settings.stateCount();
        int m = settings.inputCount();
        Matrix error = Matrix.identity(n)
                .times(-1)
                .beside(Matrix.identity(n).block(0, 0, n, settings.controlled().size()))
                .beside(Matrix.zeros(n, 1));
        Matrix one = Matrix.identity(m);
        return new StateSpaceLaw(
                Matrix.zeros(m, m).beside(one).padded(2 * m, 2 * m),
                pid.kp().plus(pid.kd()).times(-1).above(pid.kd()).times(error),
                one.padded(2 * m, m),
                one.beside(one.times(-1)),
                pid.kp().plus(pid.ki()).plus(pid.kd()).times(error));
    }
}
