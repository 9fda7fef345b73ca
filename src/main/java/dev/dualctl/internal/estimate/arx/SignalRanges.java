package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;

/** A signal that costs nothing has no tolerance to say how large it is. The range that it has moved in stands in for one. */
final class SignalRanges implements Stateful {
    private final Settings settings;
    private final Matrix given;

    /** How far each signal is above the least that it has been, and below the most. */
    private final double[] aboveMin;

    private final double[] belowMax;

    SignalRanges(Settings settings, Matrix given) {
        this.settings = settings;
        this.given = given;
        aboveMin = new double[settings.stateCount()];
        belowMax = new double[settings.stateCount()];
    }

    void observe(int signal, double change) {
        aboveMin[signal] = Math.max(0, aboveMin[signal] + change);
        belowMax[signal] = Math.max(0, belowMax[signal] - change);
    }

    /** Infinite for a signal that costs nothing. */
    double tolerance(int signal) {
        return settings.tracks(signal) ? given.get(signal, 0) : Double.POSITIVE_INFINITY;
    }

    /** A plausible size for each output and each input, as a column. */
    Matrix units() {
        return Matrix.of(given.rows(), 1, (i, j) -> {
            double range = i < aboveMin.length && !settings.tracks(i) ? aboveMin[i] + belowMax[i] : 0;
            return range > 0 ? range : given.get(i, 0);
        });
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("aboveMin", aboveMin);
        archive.numbers("belowMax", belowMax);
    }
}
