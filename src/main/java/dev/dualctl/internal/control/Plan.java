package dev.dualctl.internal.control;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import java.util.List;

/** A planner's answer: the parts of a {@link ControlLaw} and a {@link Design} that depend on the strategy. */
record Plan(Policy policy, Matrix periodic, double gap, int iterations) {
    static Plan of(Policy policy) {
        return of(policy, 0, 0);
    }

    static Plan of(Policy policy, double gap, int iterations) {
        return new Plan(policy, Matrix.zeros(policy.runs().get(0).gain().rows(), 0), gap, iterations);
    }

    /** This plan under another gain throughout, with its probing's covariance scaled. */
    Plan tempered(Matrix gain, double probeShare) {
        List<Policy.Run> runs = policy.runs().stream()
                .map(run -> new Policy.Run(run.steps(), gain, run.probe().times(probeShare)))
                .toList();
        return new Plan(new Policy(runs), periodic, gap, iterations);
    }

    static Plan feedback(Matrix gain) {
        return of(Policy.of(Policy.Run.quiet(1, gain)));
    }
}
