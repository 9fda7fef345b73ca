package dev.dualctl.internal.sim.rig;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.ZeroOrderHold;

/**
 * A DC motor with a disc and Coulomb friction. The state is the angle and its rate; the input and the load are in V.
 *
 * @param push the acceleration for each volt
 * @param drag the deceleration for each rad/s
 * @param friction in V
 */
public record Servo(double push, double drag, double friction, double seconds) implements Dynamics {
    private static final int PARTS = 20;

    @Override
    public double[] next(double[] state, double[] drive) {
        double part = seconds / PARTS;
        double grip = part * push * friction;
        double angle = state[0];
        double rate = state[1];
        for (int i = 0; i < PARTS; i++) {
            double free = rate + part * (push * (drive[0] + drive[1]) - drag * rate);
            double next = free - Math.max(-grip, Math.min(grip, free));
            angle += part * (rate + next) / 2;
            rate = next;
        }
        return new double[] {angle, rate};
    }

    /** Without the friction, which has no derivative at rest. */
    @Override
    public LinearModel linearised(double[] state, double[] drive) {
        LinearSystem smooth = new LinearSystem(
                Matrix.of(new double[][] {{0, 1}, {0, -drag}}), Matrix.of(new double[][] {{0, 0}, {push, push}}));
        return new LinearModel(ZeroOrderHold.sample(smooth, seconds), Matrix.zeros(2, 2));
    }
}
