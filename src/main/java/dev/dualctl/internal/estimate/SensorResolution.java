package dev.dualctl.internal.estimate;

import dev.dualctl.internal.linalg.Matrix;
import java.util.Arrays;

/**
 * Finds the step size of sensors that read in steps. Such a sensor may show one value for minutes, which a regression
 * would take for a plant with no noise and a perfectly known model.
 */
public final class SensorResolution {
    /** A sensor that has never moved is taken to have steps of this share of the signal's plausible size. */
    private static final double UNSEEN_STEP = 0.1;

    private final Matrix units;
    private final double[] smallestStep;
    private final boolean[] repeats;

    /** For signals of these plausible sizes. */
    public SensorResolution(Matrix units) {
        this.units = units;
        smallestStep = new double[units.rows()];
        repeats = new boolean[units.rows()];
        Arrays.fill(smallestStep, Double.POSITIVE_INFINITY);
    }

    /** Takes in a row (1, z, y), whose z begins with the signals as they were one step before y. */
    void observe(double[] row) {
        for (int i = 0; i < repeats.length; i++) {
            observe(i, row[row.length - repeats.length + i] - row[1 + i]);
        }
    }

    /** Takes in a signal's change over one step. */
    public void observe(int signal, double change) {
        double step = Math.abs(change);
        repeats[signal] |= step == 0;
        smallestStep[signal] = step > 0 ? Math.min(step, smallestStep[signal]) : smallestStep[signal];
    }

    /**
     * The variance q² / 4 of a reading that flickers between two steps q apart, as a column; zero for a signal that
     * never repeats.
     */
    public Matrix variances() {
        return Matrix.of(repeats.length, 1, (i, j) -> {
            double step = Double.isFinite(smallestStep[i]) ? smallestStep[i] : UNSEEN_STEP * units.get(i, 0);
            return repeats[i] ? (step / 2) * (step / 2) : 0;
        });
    }
}
