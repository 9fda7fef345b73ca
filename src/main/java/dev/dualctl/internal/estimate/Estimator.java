package dev.dualctl.internal.estimate;

import dev.dualctl.internal.linalg.Matrix;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Learns y = θ (1, z) + w from a stream of rows, and notices when the plant stops behaving as learnt. Ordinary rows
 * allocate nothing.
 *
 * <p>On a contradiction, the estimate in use becomes a mere {@link Belief} and the data starts again from the rows that
 * contradicted it. If they were a false alarm, later data restores the belief's full weight and nothing is lost.
 */
public final class Estimator {
    /** What a row did to the estimate in use. */
    public enum Verdict {
        AS_EXPECTED,
        /** The estimate is out of date: Σ zᵀΛ⁻¹z since it exceeds d/2, or the offset has moved. */
        NOVEL,
        /** A reading jumped, and the rows around it are not learnt from. */
        JUMPED,
        /** The plant moves again, after a time in which it was frozen and nothing was learnt. */
        AWAKENED,
        /** The plant no longer behaves as the estimate says, and learning has begun again. */
        CONTRADICTED
    }

    /** This many rows are kept, to start again from after a contradiction. */
    private static final int RECENT_ROWS = 64;

    /** An offset that has moved is learnt anew from this many. */
    private static final int OFFSET_ROWS = 24;

    /** Residuals are not tested against an estimated noise until it rests on this many degrees of freedom. */
    private static final int LEAST_FREEDOM = 10;

    private final int regressors;
    private final int responses;
    private final Matrix units;
    private final Optional<Matrix> givenNoise;
    private final int lags;
    private final double forgetting;
    private final boolean checksConsistency;
    private final LeastSquares data;
    private final double[][] recent;
    private final Resolution resolution;
    private final Jumps jumps;

    private Belief belief;
    private double beliefWeight = 1;
    private Matrix anchor;
    private double weight;
    private long samples;
    private long idleRows;
    private boolean spoilt;
    private long samplesAtContradiction;
    private boolean contradicted;
    private double spikeWeight = 1;
    private int spikeRows;
    private @Nullable Monitor monitor;

    /**
     * @param prior its noise, if any, is the one that the user gave
     * @param units a plausible size for each entry of (z, y)
     * @param lags in how many later rows a response appears as a regressor
     * @param forgetting the weight that each row leaves to those before it
     */
    public Estimator(Belief prior, Matrix units, int lags, double forgetting, boolean checksConsistency) {
        this.lags = lags;
        this.units = units;
        this.forgetting = forgetting;
        this.checksConsistency = checksConsistency;
        belief = prior;
        anchor = prior.theta();
        givenNoise = prior.noise();
        responses = anchor.rows();
        regressors = anchor.columns() - 1;
        data = new LeastSquares(1 + regressors, responses);
        resolution = new Resolution(units.block(regressors, 0, responses, 1));
        jumps = new Jumps(responses, lags);
        recent = new double[RECENT_ROWS][1 + regressors + responses];
    }

    /** Learns from a row (1, z, y), unless the plant is frozen or a reading has jumped. */
    public Verdict observe(double[] row) {
        boolean wasIdle = idleRows > RECENT_ROWS || (idleRows > 0 && samples == 0);
        resolution.observe(row);
        if (resolution.frozen()) {
            idleRows++;
            return Verdict.AS_EXPECTED;
        }
        idleRows = 0;
        boolean wasSpoilt = spoilt;
        spoilt = jumps.spoil(row, monitor != null && monitor.measure(row));
        if (spoilt) {
            return wasSpoilt ? Verdict.AS_EXPECTED : Verdict.JUMPED;
        }
        Verdict verdict = learn(row);
        return wasIdle && verdict != Verdict.CONTRADICTED ? Verdict.AWAKENED : verdict;
    }

    /** The monitor, if there is one, has measured this row. */
    private Verdict learn(double[] row) {
        System.arraycopy(row, 0, recent[(int) (samples++ % RECENT_ROWS)], 0, row.length);
        if (forgetting < 1) {
            data.discount(forgetting);
            weight *= forgetting;
            beliefWeight = Math.max(1e-100, beliefWeight * forgetting);
        }
        weight++;

        Monitor watching = monitor;
        if (watching == null) {
            data.add(row, 1);
            return Verdict.AS_EXPECTED;
        }
        boolean noiseIsKnown = givenNoise.isPresent() || watching.estimate().samples() > regressors + LEAST_FREEDOM;
        data.add(row, lasting(watching.accept(checksConsistency && noiseIsKnown)));
        if (watching.contradictingRows() > 0) {
            startAgain(watching.estimate(), watching.contradictingRows());
            return Verdict.CONTRADICTED;
        }
        if (watching.biased()) {
            forgetOffset();
            return Verdict.NOVEL;
        }
        return watching.novelty() > regressors / 2.0 ? Verdict.NOVEL : Verdict.AS_EXPECTED;
    }

    /** An outlying reading spoils the row that it ends, and then the rows that have it as a regressor. */
    private double lasting(double rowWeight) {
        if (rowWeight < spikeWeight || --spikeRows < 0) {
            spikeWeight = rowWeight;
            spikeRows = spikeWeight < 1 ? lags : 0;
        }
        return spikeWeight;
    }

    /** Lets the offset be learnt anew from the last few rows, and keeps all that is known of the other coefficients. */
    private void forgetOffset() {
        data.forgetFirstCoefficient();
        belief = belief.withoutOffsetInformation();
        addAgain(OFFSET_ROWS);
        monitor = null;
    }

    private void startAgain(Estimate refuted, int rows) {
        belief = Belief.of(refuted);
        beliefWeight = 1;
        anchor = belief.theta();
        monitor = null;
        samplesAtContradiction = samples;
        contradicted = true;
        data.clear();
        weight = addAgain(rows);
    }

    /** Adds the latest rows to the data once more, and returns how many there were. */
    private int addAgain(int rows) {
        int kept = (int) Math.min(samples, Math.min(rows, RECENT_ROWS));
        for (long sample = samples - kept; sample < samples; sample++) {
            data.add(recent[(int) (sample % RECENT_ROWS)], 1);
        }
        return kept;
    }

    /** Holds the rows from now on against this estimate, unless it dates from before a contradiction. */
    public void expect(Estimate estimate) {
        if (estimate.samples() < samplesAtContradiction) {
            return;
        }
        Monitor next = new Monitor(estimate);
        if (monitor != null) {
            next.continueFrom(monitor);
        }
        monitor = next;
        contradicted = false;
        if (forgetting < 1) {
            anchor = Belief.of(estimate).theta();
        }
    }

    /** Whether the data contradicts the estimate in use, or is halfway to it. */
    public boolean doubts() {
        return monitor == null ? contradicted : monitor.suspicious();
    }

    /** A copy of what is known now, for a model with or without an offset. */
    public Evidence evidence(boolean affine) {
        return new Evidence(
                data.factor(),
                weight,
                samples,
                belief,
                beliefWeight,
                anchor,
                units,
                givenNoise,
                resolution.variances(),
                affine,
                checksConsistency);
    }
}
