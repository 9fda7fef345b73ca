package dev.dualctl.internal.study.everyday;

import dev.dualctl.internal.base.Noise;

/** Seeded random numbers from ranges. */
record Draws(Noise noise) {
    double between(double low, double high) {
        return low + (high - low) * noise.uniform();
    }

    /** Uniform in the logarithm. */
    double logBetween(double low, double high) {
        return low * StrictMath.pow(high / low, noise.uniform());
    }

    /** From {@code low} up to, but not including, {@code high}. */
    int whole(double low, double high) {
        return (int) between(low, high);
    }

    double oneOf(double... values) {
        return values[whole(0, values.length)];
    }

    double sign() {
        return noise.sign();
    }
}
