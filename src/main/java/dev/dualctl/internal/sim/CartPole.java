package dev.dualctl.internal.sim;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import java.util.List;

/** A uniform rod hinged on a cart, without friction. The angle is from upright, and positive towards positive position. */
public final class CartPole implements Plant {
    /** In m, m/s, rad and rad/s. */
    public static final List<String> STATES = List.of("position", "velocity", "angle", "spin");

    /** In N. */
    public static final List<String> INPUTS = List.of("force");

    /**
     * The rig.
     *
     * @param noise the covariance of what is added to the state after each step
     */
    public record Parameters(
            double cartKg, double poleKg, double poleMetres, double sampleSeconds, Matrix noise, Matrix x0) {}

    private static final double GRAVITY = 9.81;
    private static final double MAX_STEP_SECONDS = 0.005;

    private final Parameters rig;
    private final Matrix noiseRoot;
    private final Noise noise;
    private double[] state;

    public CartPole(Parameters rig, long seed) {
        this.rig = rig;
        noiseRoot = Symmetric.root(rig.noise);
        noise = new Noise(seed, Noise.Stream.DISTURBANCE);
        state = rig.x0.toArray();
    }

    @Override
    public double[] state() {
        return state;
    }

    @Override
    public void step(double[] input) {
        state = RungeKutta.advance(x -> slope(x, input[0]), state, rig.sampleSeconds, MAX_STEP_SECONDS);
        double[] draw = {noise.gaussian(), noise.gaussian(), noise.gaussian(), noise.gaussian()};
        noiseRoot.addProduct(1, draw, state);
    }

    // (M + m) p̈ + m l (θ̈ cos θ − θ̇² sin θ) = F  and  ⁴⁄₃ l θ̈ + p̈ cos θ = g sin θ, where l is half the pole.
    private double[] slope(double[] x, double force) {
        double l = rig.poleMetres / 2;
        double sin = StrictMath.sin(x[2]);
        double cos = StrictMath.cos(x[2]);
        double poleShare = rig.poleKg / (rig.cartKg + rig.poleKg);
        double push = force / (rig.cartKg + rig.poleKg) + poleShare * l * x[3] * x[3] * sin;
        double angular = (GRAVITY * sin - cos * push) / (l * (4.0 / 3 - poleShare * cos * cos));
        return new double[] {x[1], push - poleShare * l * angular * cos, x[3], angular};
    }
}
