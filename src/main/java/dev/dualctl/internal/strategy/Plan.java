package dev.dualctl.internal.strategy;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A planner's answer: the parts of a {@code ControlLaw} and a {@code Design} that depend on the strategy.
 *
 * @param certificate the relative gap of a policy that runs until the next update, so that a tempered plan has its own
 */
public record Plan(Policy policy, Matrix periodic, ToDoubleFunction<Policy> certificate, int iterations) {
    public Plan(Policy policy, Matrix periodic, double gap, int iterations) {
        this(policy, periodic, unused -> gap, iterations);
    }

    public static Plan of(Policy policy) {
        return of(policy, 0, 0);
    }

    public static Plan of(Policy policy, double gap, int iterations) {
        return of(policy, unused -> gap, iterations);
    }

    public static Plan of(Policy policy, ToDoubleFunction<Policy> certificate, int iterations) {
        return new Plan(policy, Matrix.zeros(policy.lastGain().rows(), 0), certificate, iterations);
    }

    public static Plan feedback(Matrix gain) {
        return of(Policy.of(Policy.Segment.quiet(1, gain)));
    }

    /** How far from the best it is at most, as a share; 0 for a strategy that does not iterate. */
    public double gap() {
        return certificate.applyAsDouble(policy);
    }

    /** This plan under another gain throughout, with its probing's covariance scaled. */
    public Plan tempered(Matrix gain, double probeShare) {
        List<Policy.Segment> segments = policy.segments().stream()
                .map(segment -> new Policy.Segment(
                        segment.steps(), gain, segment.probe().times(probeShare)))
                .toList();
        return new Plan(new Policy(segments), periodic, certificate, iterations);
    }
}
