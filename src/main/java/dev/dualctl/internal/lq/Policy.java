package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Matrix;
import java.util.ArrayList;
import java.util.List;

/** The Markov policy u_t = −K_t x_t + η_t with white η_t, stored as segments of equal steps. */
public record Policy(List<Segment> segments) {
    /** Consecutive steps that share a gain and the covariance of their probe η. */
    public record Segment(long steps, Matrix gain, Matrix probe) {
        /** Feedback with no probing. */
        public static Segment quiet(long steps, Matrix gain) {
            return new Segment(steps, gain, Matrix.zeros(gain.rows(), gain.rows()));
        }
    }

    public Policy {
        segments = List.copyOf(segments);
        if (segments.isEmpty()) {
            throw new IllegalArgumentException("a policy needs at least one run");
        }
    }

    public static Policy of(Segment... segments) {
        return new Policy(List.of(segments));
    }

    public long steps() {
        return segments.stream().mapToLong(Segment::steps).sum();
    }

    /** The gain of the last run, which holds for ever. */
    public Matrix lastGain() {
        return segments.get(segments.size() - 1).gain();
    }

    /** The first {@code steps} steps of this policy, or all if it is shorter, and then {@code tail}. */
    public Policy until(long steps, Segment tail) {
        List<Segment> head = new ArrayList<>();
        long left = steps;
        for (Segment segment : segments) {
            if (left > 0) {
                head.add(new Segment(Math.min(left, segment.steps()), segment.gain(), segment.probe()));
            }
            left -= segment.steps();
        }
        head.add(tail);
        return new Policy(head);
    }

    /** This policy with another segment in place of its first steps. */
    public Policy beginningWith(Segment first) {
        List<Segment> all = new ArrayList<>(List.of(first));
        long end = 0;
        for (int i = 0; i < segments.size(); i++) {
            Segment segment = segments.get(i);
            end += segment.steps();
            long left = Math.min(segment.steps(), end - first.steps());
            if (left > 0 || i == segments.size() - 1) {
                all.add(new Segment(Math.max(1, left), segment.gain(), segment.probe()));
            }
        }
        return new Policy(all);
    }
}
