package dev.dualctl.internal.settings;

import dev.dualctl.internal.linalg.Matrix;
import java.util.stream.IntStream;

/**
 * The readings that each sensor can give while it works. The parts are columns, and an absent bound is infinite.
 *
 * @param maxMissing for how many steps in a row each may give none of those, while control goes on
 */
public record ValidRange(Matrix min, Matrix max, Matrix maxMissing) {
    public ValidRange(Matrix min, Matrix max) {
        this(min, max, Matrix.zeros(min.rows(), 1));
    }

    static ValidRange unbounded(int signals) {
        return new ValidRange(Matrix.zeros(0, 1), Matrix.zeros(0, 1)).onSignals(signals);
    }

    /** This range for more signals, which are unbounded, or for fewer. */
    public ValidRange onSignals(int n) {
        return new ValidRange(
                Matrix.of(n, 1, (i, j) -> i < min.rows() ? min.get(i, 0) : Double.NEGATIVE_INFINITY),
                Matrix.of(n, 1, (i, j) -> i < max.rows() ? max.get(i, 0) : Double.POSITIVE_INFINITY),
                maxMissing.padded(n, 1));
    }

    public boolean contains(int signal, double reading) {
        return reading >= min.get(signal, 0) && reading <= max.get(signal, 0);
    }

    /** The valid reading that is nearest to a value. */
    public double nearest(int signal, double value) {
        return Math.min(max.get(signal, 0), Math.max(min.get(signal, 0), value));
    }

    /** Whether a signal has a bound. */
    public boolean bounds(int signal) {
        return Double.isFinite(min.get(signal, 0)) || Double.isFinite(max.get(signal, 0));
    }

    public boolean isUnbounded() {
        return IntStream.range(0, min.rows()).noneMatch(this::bounds);
    }
}
