package dev.dualctl.internal.estimate;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Matrix;
import java.util.Arrays;

/**
 * Finds the step size of sensors that read in steps, and those whose reading is held between analyses. Such a sensor may show one value for minutes, which a regression
 * would take for a plant with no noise and a perfectly known model.
 */
public final class SensorResolution implements Stateful {
    /** A sensor that has never moved is taken to have steps of this share of the signal's plausible size. */
    private static final double UNSEEN_STEP = 0.1;

    /**
     * A held reading's error is as if white, with these shares of the squares of its second and first differences: one for the noise
     * that is held with it, and one for how far it falls behind.
     */
    private static final double HELD_NOISE = 0.2;

    private static final double HELD_LAG = 0.05;

    private final Matrix units;
    private final double[] smallestStep;
    private final boolean[] repeats;
    private final double[] lastChange;
    private final long[] stepsHeld;
    private final long[] shortestHold;

    /** For signals of these plausible sizes. */
    public SensorResolution(Matrix units) {
        this.units = units;
        smallestStep = new double[units.rows()];
        repeats = new boolean[units.rows()];
        lastChange = new double[units.rows()];
        stepsHeld = new long[units.rows()];
        shortestHold = new long[units.rows()];
        Arrays.fill(smallestStep, Double.POSITIVE_INFINITY);
    }

    /** Takes in a row (1, z, y), whose z begins with the signals as they were one step before y. */
    void observe(double[] row) {
        for (int i = 0; i < repeats.length; i++) {
            observe(i, row[row.length - repeats.length + i] - row[1 + i]);
        }
    }

    /**
     * Takes in a signal's change over one step. Returns the sum of the squared errors that its readings are taken to have had since
     * the last change, for having been held: zero, unless it has never changed at two steps in a row.
     */
    public double observe(int signal, double change) {
        double step = Math.abs(change);
        long held = ++stepsHeld[signal];
        if (step > 0) {
            shortestHold[signal] =
                    Double.isFinite(smallestStep[signal]) ? Math.min(shortestHold[signal], held) : Long.MAX_VALUE;
            stepsHeld[signal] = 0;
        }
        repeats[signal] |= step == 0;
        smallestStep[signal] = step > 0 ? Math.min(step, smallestStep[signal]) : smallestStep[signal];
        boolean isHeld = step > 0 && shortestHold[signal] > 1 && shortestHold[signal] < Long.MAX_VALUE;
        double bend = change - lastChange[signal];
        lastChange[signal] = step > 0 ? change : lastChange[signal];
        return isHeld ? (HELD_NOISE * bend * bend + HELD_LAG * step * step) * (double) held : 0;
    }

    /** Whether no signal in a row (1, z, y) has moved by more than one step of a coarse sensor. */
    boolean isRounding(double[] row) {
        for (int i = 0; i < repeats.length; i++) {
            double step = Math.abs(row[row.length - repeats.length + i] - row[1 + i]);
            if (!repeats[i] || step > 1.5 * smallestStep[i]) {
                return false;
            }
        }
        return true;
    }

    /** The variance q² / 4 of a reading that flickers between two steps q apart, as a column; zero for a signal that
     * never repeats.
     */
    public Matrix variances() {
        return Matrix.of(repeats.length, 1, (i, j) -> {
            double step = Double.isFinite(smallestStep[i]) ? smallestStep[i] : UNSEEN_STEP * units.get(i, 0);
            return repeats[i] ? (step / 2) * (step / 2) : 0;
        });
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("smallestStep", smallestStep);
        archive.flags("repeats", repeats);
        archive.numbers("lastChange", lastChange);
        archive.counts("stepsHeld", stepsHeld);
        archive.counts("shortestHold", shortestHold);
    }
}
