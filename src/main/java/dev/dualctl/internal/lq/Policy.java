package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Matrix;
import java.util.ArrayList;
import java.util.List;

/** The Markov policy u_t = −K_t x_t + η_t with white η_t, stored as runs of equal steps. */
public record Policy(List<Run> runs) {
    /** Consecutive steps that share a gain and the covariance of their probe η. */
    public record Run(long steps, Matrix gain, Matrix probe) {
        /** Feedback with no probing. */
        public static Run quiet(long steps, Matrix gain) {
            return new Run(steps, gain, Matrix.zeros(gain.rows(), gain.rows()));
        }
    }

    public Policy {
        runs = List.copyOf(runs);
        if (runs.isEmpty()) {
            throw new IllegalArgumentException("a policy needs at least one run");
        }
    }

    public static Policy of(Run... runs) {
        return new Policy(List.of(runs));
    }

    public long steps() {
        return runs.stream().mapToLong(Run::steps).sum();
    }

    /** The gain of the last run, which holds for ever. */
    public Matrix lastGain() {
        return runs.get(runs.size() - 1).gain();
    }

    /** The first {@code steps} steps of this policy, or all if it is shorter, and then {@code tail}. */
    public Policy until(long steps, Run tail) {
        List<Run> head = new ArrayList<>();
        long left = steps;
        for (Run run : runs) {
            if (left > 0) {
                head.add(new Run(Math.min(left, run.steps()), run.gain(), run.probe()));
            }
            left -= run.steps();
        }
        head.add(tail);
        return new Policy(head);
    }
}
