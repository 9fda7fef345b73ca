package dev.dualctl.internal.estimate;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Matrix;

/** What an {@link Estimator} has learnt: a prior, and the data since that prior was formed. */
final class EstimatorState implements Stateful {
    /** Forgetting leaves a prior this much weight at least, so that it never underflows. */
    private static final double MIN_PRIOR_WEIGHT = 1e-100;

    final LeastSquares data;

    /** The number of rows in the data, less what has been forgotten. */
    double rows;

    Prior prior;
    double priorWeight = 1;

    /** The θ that holds in directions where nothing else is known. */
    Matrix anchor;

    EstimatorState(Prior prior) {
        this.prior = prior;
        anchor = prior.theta();
        data = new LeastSquares(anchor.columns(), anchor.rows());
    }

    void add(double[] row, double weight, double forgetting) {
        if (forgetting < 1) {
            data.discount(forgetting);
            rows *= forgetting;
            priorWeight = Math.max(MIN_PRIOR_WEIGHT, priorWeight * forgetting);
        }
        data.add(row, weight);
        rows++;
    }

    /** Keeps all that is known of the other coefficients. */
    void forgetOffset() {
        data.forgetFirstCoefficient();
        prior = prior.withoutOffsetInformation();
    }

    /** Drops the data. The estimate made from it becomes the prior, which later data may widen. */
    void demote(Estimate refuted) {
        prior = Prior.of(refuted);
        priorWeight = 1;
        anchor = prior.theta();
        data.clear();
        rows = 0;
    }

    /** Becomes a copy. Allocates nothing. */
    void set(EstimatorState other) {
        data.set(other.data);
        rows = other.rows;
        prior = other.prior;
        priorWeight = other.priorWeight;
        anchor = other.anchor;
    }

    @Override
    public void declare(Archive archive) {
        archive.part("data", data);
        rows = archive.number("rows", rows);
        priorWeight = archive.number("priorWeight", priorWeight);
        anchor = archive.matrix("anchor", anchor);
        prior = archive.value("prior", prior, Prior.FORM);
    }
}
