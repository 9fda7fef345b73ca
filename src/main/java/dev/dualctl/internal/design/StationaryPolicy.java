package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.lq.Moments;
import dev.dualctl.internal.lq.Policy;
import java.util.stream.IntStream;

/**
 * Turns a planned policy into one gain and one white probe. Those can realise any stationary second moment Σ of (x, u): the gain is
 * the regression of −u on x in Σ, and the probe's covariance is what remains.
 *
 * <p>A plan of a few steps shows its gain only along the present state. So the regression is shrunk towards the plan's own
 * regulator, as if that had run for some more steps.
 */
public final class StationaryPolicy {
    /** Those steps. They double for as long as the gain would not stabilise the model. */
    private static final double SHRINKAGE = 30;

    private static final int MAX_DOUBLINGS = 20;

    /** A probe below this share of the input's power is rounding. */
    private static final double ROUNDING = 1e-9;

    private StationaryPolicy() {}

    /** For all the steps of {@code planned}. The regulator must stabilise the problem's system. */
    public static Policy.Segment of(DesignProblem problem, Policy planned, Matrix regulator) {
        int n = regulator.columns();
        int m = regulator.rows();
        Moments moments = new Moments(problem.system(), problem.noise());
        moments.start(problem.initialMoment());
        new SegmentCursor(planned).advanceTo(planned.steps(), moments);
        Matrix total = moments.total();
        Matrix gain = gain(problem, total, regulator);
        Matrix residual = gain.beside(Matrix.identity(m)).sandwich(total);
        boolean probes = IntStream.range(0, m).anyMatch(i -> residual.get(i, i) > ROUNDING * total.get(n + i, n + i));
        return new Policy.Segment(
                planned.steps(), gain, probes ? residual.times(1.0 / planned.steps()) : Matrix.zeros(m, m));
    }

    /** K = K₀ − Σ (u + K₀ x) xᵀ (Σ x xᵀ + steps X₀)⁻¹, where X₀ is the state's covariance under K₀. */
    private static Matrix gain(DesignProblem problem, Matrix total, Matrix regulator) {
        int n = regulator.columns();
        Matrix cross = regulator.beside(Matrix.identity(regulator.rows())).times(total.block(0, 0, total.rows(), n));
        Matrix stationary = Lyapunov.of(problem.system().closedLoop(regulator))
                .orElseThrow()
                .covariance(problem.noise());
        double steps = SHRINKAGE;
        for (int i = 0; i < MAX_DOUBLINGS; i++, steps *= 2) {
            Matrix states = total.block(0, 0, n, n).plus(steps, stationary);
            Matrix gain = regulator.minus(new StateRegression(states).gain(cross, states));
            if (Lyapunov.of(problem.system().closedLoop(gain)).isPresent()) {
                return gain;
            }
        }
        return regulator;
    }
}
