package dev.dualctl.internal.control;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;

/** A planner's answer: the parts of a {@link ControlLaw} and a {@link Design} that depend on the strategy. */
record Plan(Policy policy, Matrix periodic, double gap, int iterations) {
    static Plan of(Policy policy) {
        return of(policy, 0, 0);
    }

    static Plan of(Policy policy, double gap, int iterations) {
        return new Plan(policy, Matrix.zeros(policy.runs().get(0).gain().rows(), 0), gap, iterations);
    }

    Plan plusProbe(Matrix covariance) {
        return new Plan(policy.plusProbe(covariance), periodic, gap, iterations);
    }

    static Plan feedback(Matrix gain) {
        return of(Policy.of(Policy.Run.quiet(1, gain)));
    }
}
