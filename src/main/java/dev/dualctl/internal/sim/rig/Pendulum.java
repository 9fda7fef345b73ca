package dev.dualctl.internal.sim.rig;

import dev.dualctl.internal.sim.RungeKutta;

/**
 * An inverted pendulum on a cart with viscous friction, in SI units. The state is the position, its rate, the angle from
 * upright and its rate. The input and the load are forces on the cart.
 *
 * @param arm from the hinge to the pendulum's centre of mass
 * @param inertia about that centre
 */
public record Pendulum(double cartMass, double mass, double arm, double inertia, double friction, double seconds)
        implements Dynamics {
    private static final double GRAVITY = 9.8;

    /** Beyond this angle it has fallen, and beyond this position it has left the track. */
    private static final double MAX_ANGLE = 1;

    private static final double MAX_POSITION = 1.5;

    @Override
    public double[] next(double[] state, double[] drive) {
        return RungeKutta.advance(x -> slope(x, drive[0] + drive[1]), state, seconds, seconds);
    }

    @Override
    public boolean hasFailed(double[] state) {
        return !(Math.abs(state[2]) <= MAX_ANGLE && Math.abs(state[0]) <= MAX_POSITION);
    }

    // (M + m) p̈ − m l cos θ · θ̈ = F − b ṗ − m l θ̇² sin θ  and  (I + m l²) θ̈ − m l cos θ · p̈ = m g l sin θ.
    private double[] slope(double[] x, double push) {
        double sin = StrictMath.sin(x[2]);
        double coupling = mass * arm * StrictMath.cos(x[2]);
        double force = push - friction * x[1] - mass * arm * x[3] * x[3] * sin;
        double torque = mass * GRAVITY * arm * sin;
        double total = cartMass + mass;
        double aboutHinge = inertia + mass * arm * arm;
        double determinant = total * aboutHinge - coupling * coupling;
        return new double[] {
            x[1],
            (aboutHinge * force + coupling * torque) / determinant,
            x[3],
            (coupling * force + total * torque) / determinant
        };
    }
}
