package dev.dualctl.internal.supervise;

import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.linalg.Matrix;

/**
 * How far from its data an estimate is believed. At a steady state z̄ = (1, s̄, ū) with the leverage h = z̄ᵀ Λ⁻¹ z̄, all that is
 * known is worth 1 / h rows. What was learnt at rest, under friction or a sensor's steps, says little about a move beyond
 * that, and a model from the move's first rows says less. A prior is meant for the whole range.
 */
public final class TrustRegion {
    /** Fewer rows than this may be from a plant that was only passing through. */
    private static final int MIN_ROWS = 10;

    private TrustRegion() {}

    /** Whether the data reaches a steady state (s̄, ū). */
    public static boolean contains(Estimate estimate, Matrix resting) {
        Matrix z = estimate.affine() ? Matrix.column(1).above(resting) : resting;
        return MIN_ROWS * z.dot(estimate.uncertainty().times(z)) <= 1;
    }
}
