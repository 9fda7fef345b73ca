package dev.dualctl.internal.settings;

import dev.dualctl.internal.linalg.Matrix;

/** The readings that each sensor can give while it works. The bounds are columns; an absent bound is infinite. */
public record ValidRange(Matrix min, Matrix max) {
    static ValidRange unbounded(int signals) {
        return new ValidRange(Matrix.zeros(0, 1), Matrix.zeros(0, 1)).onSignals(signals);
    }

    /** This range for more signals, which are unbounded, or for fewer. */
    public ValidRange onSignals(int n) {
        return new ValidRange(
                Matrix.of(n, 1, (i, j) -> i < min.rows() ? min.get(i, 0) : Double.NEGATIVE_INFINITY),
                Matrix.of(n, 1, (i, j) -> i < max.rows() ? max.get(i, 0) : Double.POSITIVE_INFINITY));
    }

    public boolean contains(int signal, double reading) {
        return reading >= min.get(signal, 0) && reading <= max.get(signal, 0);
    }

    /** Whether a signal has a bound. */
    public boolean bounds(int signal) {
        return Double.isFinite(min.get(signal, 0)) || Double.isFinite(max.get(signal, 0));
    }

    public boolean isUnbounded() {
        return equals(unbounded(min.rows()));
    }
}
