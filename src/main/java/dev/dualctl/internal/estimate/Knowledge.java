package dev.dualctl.internal.estimate;

import dev.dualctl.internal.linalg.Matrix;

/** What an {@link Estimator} has learnt: a belief, and the data since that belief was formed. */
final class Knowledge {
    /** Forgetting leaves a belief this much weight at least, so that it never underflows. */
    private static final double MIN_BELIEF_WEIGHT = 1e-100;

    final LeastSquares data;

    /** The number of rows in the data, less what has been forgotten. */
    double rows;

    Belief belief;
    double beliefWeight = 1;

    /** The θ that holds in directions where nothing else is known. */
    Matrix anchor;

    Knowledge(Belief prior) {
        belief = prior;
        anchor = prior.theta();
        data = new LeastSquares(anchor.columns(), anchor.rows());
    }

    void add(double[] row, double weight, double forgetting) {
        if (forgetting < 1) {
            data.discount(forgetting);
            rows *= forgetting;
            beliefWeight = Math.max(MIN_BELIEF_WEIGHT, beliefWeight * forgetting);
        }
        data.add(row, weight);
        rows++;
    }

    /** Keeps all that is known of the other coefficients. */
    void forgetOffset() {
        data.forgetFirstCoefficient();
        belief = belief.withoutOffsetInformation();
    }

    /** Drops the data, and keeps the estimate made from it as a mere belief. */
    void demote(Estimate refuted) {
        belief = Belief.of(refuted);
        beliefWeight = 1;
        anchor = belief.theta();
        data.clear();
        rows = 0;
    }

    /** Becomes a copy. Allocates nothing. */
    void set(Knowledge other) {
        data.set(other.data);
        rows = other.rows;
        belief = other.belief;
        beliefWeight = other.beliefWeight;
        anchor = other.anchor;
    }
}
