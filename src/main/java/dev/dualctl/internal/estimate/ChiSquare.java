package dev.dualctl.internal.estimate;

/** The bar that every test of significance here must clear. */
public final class ChiSquare {
    /** The normal deviate that is exceeded about once in ten million draws. */
    private static final double RARE_DEVIATE = 5.2;

    private ChiSquare() {}

    /** What a sum of squared standard normals exceeds as rarely, by the Wilson–Hilferty cube. */
    public static double rarelyExceeded(int terms) {
        double variance = 2.0 / (9 * terms);
        double cubeRoot = 1 - variance + RARE_DEVIATE * Math.sqrt(variance);
        return terms * cubeRoot * cubeRoot * cubeRoot;
    }
}
