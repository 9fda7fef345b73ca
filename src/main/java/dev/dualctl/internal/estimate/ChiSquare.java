package dev.dualctl.internal.estimate;

/** Critical values of the χ² distribution, for tests of significance. */
public final class ChiSquare {
    /** The normal deviate that is exceeded about once in ten million draws. */
    private static final double RARE_DEVIATE = 5.2;

    /** The one that is exceeded about once in a thousand. */
    private static final double SELDOM_DEVIATE = 3.1;

    private ChiSquare() {}

    /** What a sum of squared standard normals exceeds about once in ten million draws. */
    public static double rarelyExceeded(int terms) {
        return quantile(terms, RARE_DEVIATE);
    }

    /**
     * What such a sum exceeds about once in a thousand draws: the critical value for a finding that does little harm if
     * false.
     */
    public static double seldomExceeded(int terms) {
        return quantile(terms, SELDOM_DEVIATE);
    }

    /** The quantile for a normal deviate z, by Wilson–Hilferty: k (1 − v + z √v)³, with v = 2 / (9 k) for k terms. */
    public static double quantile(int terms, double deviate) {
        double variance = 2.0 / (9 * terms);
        double cubeRoot = 1 - variance + deviate * Math.sqrt(variance);
        return terms * cubeRoot * cubeRoot * cubeRoot;
    }
}
