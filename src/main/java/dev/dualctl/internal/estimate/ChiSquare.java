package dev.dualctl.internal.estimate;

/** The bars that tests of significance must clear. */
public final class ChiSquare {
    /** The normal deviate that is exceeded about once in ten million draws. */
    private static final double RARE_DEVIATE = 5.2;

    private static final double SELDOM_DEVIATE = 3.1;

    private ChiSquare() {}

    /** What a sum of squared standard normals exceeds as rarely, by the Wilson–Hilferty cube. */
    public static double rarelyExceeded(int terms) {
        return quantile(terms, RARE_DEVIATE);
    }

    /** What such a sum exceeds about once in a thousand draws: the bar for a finding that does little harm if false. */
    public static double seldomExceeded(int terms) {
        return quantile(terms, SELDOM_DEVIATE);
    }

    /** What such a sum exceeds as often as a normal draw exceeds {@code deviate}. */
    static double quantile(int terms, double deviate) {
        double variance = 2.0 / (9 * terms);
        double cubeRoot = 1 - variance + deviate * Math.sqrt(variance);
        return terms * cubeRoot * cubeRoot * cubeRoot;
    }
}
