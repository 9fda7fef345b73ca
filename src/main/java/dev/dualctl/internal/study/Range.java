package dev.dualctl.internal.study;

import dev.dualctl.internal.base.Noise;

/** The values from which a study draws one for each seed. */
public record Range(double min, double max) {
    public static Range of(double value) {
        return new Range(value, value);
    }

    double draw(Noise random) {
        return min + random.uniform() * (max - min);
    }

    /** A whole number from {@code min} to {@code max}, each equally likely. */
    int drawWhole(Noise random) {
        return (int) (min + random.uniform() * (max - min + 1));
    }
}
