package dev.dualctl.internal.design;

import dev.dualctl.internal.lq.Riccati;

/**
 * Decides when a sweep may hold its gain for the rest of a segment. The cost-to-go must have nearly settled, since the
 * earlier segments inherit it, and the gain's remaining drift ΔK must cost little: Tr(ΔKᵀ S ΔK X) over the segment.
 * Both drifts are the last step's change times the number of steps for which it is expected to go on.
 */
final class GainSettling {
    /** A cost-to-go that changes by less than this has settled as far as rounding lets it. */
    private static final double ROUNDING = 1e-12;

    /** An error of this size in the cost-to-go changes the optimal value by less than rounding. */
    private static final double FINE = 1e-9;

    private static final double COARSE = 1e-2;

    /** The bounds on what an error in the cost-to-go costs are far from tight, and the gain has a test of its own. */
    private static final double LATITUDE = 3;

    /** The gain's drift is an estimate, so its cost is held to this share of the allowance. */
    private static final double SAFETY = 0.04;

    private final double memory;
    private final double precision;
    private final double segmentAllowance;
    private final double[][] stateSums;

    private GainSettling(double memory, double precision, double segmentAllowance, double[][] stateSums) {
        this.memory = memory;
        this.precision = precision;
        this.segmentAllowance = segmentAllowance;
        this.stateSums = stateSums;
    }

    /** Holds a gain only where that changes nothing but rounding. */
    static GainSettling exact() {
        return new GainSettling(1, FINE, 0, new double[0][]);
    }

    /**
     * Holds gains while the optimal value stays within an allowance.
     *
     * @param memory the closed loop's time constant, in steps
     * @param stateSums the sum of X to expect in each segment
     * @param unavoidable the part of the value that every policy has; an error ε in the cost-to-go costs ε² of it
     * @param rest the value of the rest of the budget, which that error misprices by ε
     */
    static GainSettling within(double allowance, double memory, double[][] stateSums, double unavoidable, double rest) {
        double precision = LATITUDE * Math.min(Math.sqrt(allowance / unavoidable), allowance / rest);
        return new GainSettling(memory, Math.min(precision, COARSE), SAFETY * allowance / stateSums.length, stateSums);
    }

    /** Whether the gain of the last step may hold, with {@code done} steps of a segment taken and {@code left} to go. */
    boolean holds(Riccati riccati, int segment, int done, long left) {
        double toCome = Math.min((double) left, Math.max(done, memory));
        return riccati.changedLessThan(Math.max(Math.min(precision, FINE) / toCome, ROUNDING))
                || (precision > FINE
                        && riccati.changedLessThan(precision / toCome)
                        && toCome * toCome * riccati.costOfGainChange(stateSums[segment]) <= segmentAllowance);
    }
}
