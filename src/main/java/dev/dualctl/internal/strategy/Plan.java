package dev.dualctl.internal.strategy;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import java.util.List;

/** A planner's answer: the parts of a {@code ControlLaw} and a {@code Design} that depend on the strategy. */
public record Plan(Policy policy, Matrix periodic, double gap, int iterations) {
    public static Plan of(Policy policy) {
        return of(policy, 0, 0);
    }

    public static Plan of(Policy policy, double gap, int iterations) {
        return new Plan(policy, Matrix.zeros(policy.segments().get(0).gain().rows(), 0), gap, iterations);
    }

    /** This plan under another gain throughout, with its probing's covariance scaled. */
    public Plan tempered(Matrix gain, double probeShare) {
        List<Policy.Segment> segments = policy.segments().stream()
                .map(segment -> new Policy.Segment(
                        segment.steps(), gain, segment.probe().times(probeShare)))
                .toList();
        return new Plan(new Policy(segments), periodic, gap, iterations);
    }

    public static Plan feedback(Matrix gain) {
        return of(Policy.of(Policy.Segment.quiet(1, gain)));
    }
}
