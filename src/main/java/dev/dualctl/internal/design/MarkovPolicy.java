package dev.dualctl.internal.design;

import dev.dualctl.internal.design.DesignResult.Share;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Moments;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.lq.Policy.Segment;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns a mixture of policies into one policy with the same moments at every step: its gain is the regression of −u on
 * x, and its probe is the residual. Where x has no variance the regression says nothing, and the gain is a fallback's.
 */
final class MarkovPolicy {
    /** Just above rounding, since a plant with little noise is steered through directions of very little variance. */
    private static final double RIDGE = 1e-14;

    /** Second moments that change by less than this share in a step have settled. */
    private static final double SETTLED = 1e-11;

    /** A policy on its way through the steps. */
    private record Track(double weight, SegmentCursor cursor, Moments moments) {}

    private final List<Track> tracks = new ArrayList<>();
    private final SegmentCursor fallback;
    private final StateRegression regression;

    private MarkovPolicy(DesignProblem problem, ActiveSet<Policy> activeSet, Policy fallback) {
        activeSet.mixture(Share::new).forEach(share -> tracks.add(track(problem, share)));
        this.fallback = new SegmentCursor(fallback);
        regression = new StateRegression(problem, activeSet.point(), RIDGE);
    }

    /** The first steps of the policy that has a mixture's moments. */
    static Policy of(DesignProblem problem, ActiveSet<Policy> activeSet, Policy fallback, long steps) {
        MarkovPolicy markov = new MarkovPolicy(problem, activeSet, fallback);
        List<Segment> segments = new ArrayList<>();
        long time = 0;
        while (time < steps) {
            Segment segment = markov.runFrom(time, steps);
            time += segment.steps();
            Segment last = segments.isEmpty() ? null : segments.get(segments.size() - 1);
            if (last != null
                    && last.gain().equals(segment.gain())
                    && last.probe().equals(segment.probe())) {
                segments.set(
                        segments.size() - 1,
                        new Segment(last.steps() + segment.steps(), segment.gain(), segment.probe()));
            } else {
                segments.add(segment);
            }
        }
        return new Policy(segments);
    }

    private static Track track(DesignProblem problem, Share share) {
        Moments moments = new Moments(problem.system(), problem.noise());
        moments.start(problem.initialMoment());
        return new Track(share.weight(), new SegmentCursor(share.policy()), moments);
    }

    /** One step, or all until some atom changes if the moments have settled. */
    private Segment runFrom(long time, long horizon) {
        List<Matrix> states = new ArrayList<>(tracks.size());
        long change = Math.min(horizon, fallback.end());
        for (Track track : tracks) {
            states.add(track.moments.state());
            change = Math.min(change, track.cursor.end());
        }
        Matrix gain = gain(states);
        Matrix probe = probe(states, gain);
        boolean settled = true;
        for (int i = 0; i < tracks.size(); i++) {
            Track track = tracks.get(i);
            track.cursor.advanceTo(time + 1, track.moments);
            settled = settled && isClose(states.get(i), track.moments.state());
        }
        long end = settled ? change : time + 1;
        tracks.forEach(track -> track.cursor.advanceTo(end, track.moments));
        fallback.skipTo(end);
        return new Segment(end - time, gain, probe);
    }

    /** K = K₀ + Σ p (K_p − K₀) X_p X⁺, with the fallback's gain K₀ and X = Σ p X_p. */
    private Matrix gain(List<Matrix> states) {
        Matrix base = fallback.segment().gain();
        int n = base.columns();
        Matrix state = Matrix.zeros(n, n);
        Matrix cross = Matrix.zeros(base.rows(), n);
        for (int i = 0; i < tracks.size(); i++) {
            Track track = tracks.get(i);
            state = state.plus(track.weight, states.get(i));
            cross = cross.plus(
                    track.weight, track.cursor.segment().gain().minus(base).times(states.get(i)));
        }
        return base.plus(regression.gain(cross, state));
    }

    /** Θ = Σ p (Θ_p + (K_p − K) X_p (K_p − K)ᵀ). */
    private Matrix probe(List<Matrix> states, Matrix gain) {
        Matrix probe = Matrix.zeros(gain.rows(), gain.rows());
        for (int i = 0; i < tracks.size(); i++) {
            Track track = tracks.get(i);
            Segment segment = track.cursor.segment();
            probe = probe.plus(
                    track.weight,
                    segment.probe().plus(segment.gain().minus(gain).sandwich(states.get(i))));
        }
        return probe;
    }

    private static boolean isClose(Matrix before, Matrix after) {
        for (int i = 0; i < before.rows(); i++) {
            for (int j = 0; j <= i; j++) {
                double change = after.get(i, j) - before.get(i, j);
                if (change * change > SETTLED * SETTLED * Math.abs(before.get(i, i) * before.get(j, j))) {
                    return false;
                }
            }
        }
        return true;
    }
}
