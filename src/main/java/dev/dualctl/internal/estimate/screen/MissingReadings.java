package dev.dualctl.internal.estimate.screen;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.sense.StateHistory;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;

/**
 * Counts each signal's missing readings against {@code maxMissing}. A sensor may report only every few steps as a matter of course.
 * It allocates nothing.
 */
final class MissingReadings implements Stateful {
    private final Settings settings;

    private final double[] last;
    private final long[] steps;

    /** How many were missing before the last reading. */
    private final long[] usualSteps;

    MissingReadings(Settings settings) {
        this.settings = settings;

        last = new double[settings.stateCount()];
        steps = new long[last.length];
        usualSteps = new long[last.length];
        Arrays.fill(last, Double.NaN);
    }

    /** Takes in a frame's values, and returns whether control can go on with them. */
    boolean admit(double[] values) {
        boolean goesOn = true;
        for (int i = 0; i < values.length; i++) {
            boolean isThere = StateHistory.isReading(settings, i, values[i]);
            usualSteps[i] = isThere
                    ? Math.min(steps[i], (long) settings.valid().maxMissing().get(i, 0))
                    : usualSteps[i];
            steps[i] = isThere ? 0 : steps[i] + 1;
            last[i] = isThere ? values[i] : last[i];
            goesOn &= (double) steps[i] <= settings.valid().maxMissing().get(i, 0) && !Double.isNaN(last[i]);
        }
        return goesOn;
    }

    /** Whether the last frame lacked a signal. */
    boolean isMissing(int signal) {
        return steps[signal] > 0;
    }

    /** Whether that has lasted more than twice as long as it usually does. */
    boolean isOverdue(int signal) {
        return steps[signal] > 2 * usualSteps[signal];
    }

    /** Whether it is between two of its usual reports. */
    boolean isBetweenReports(int signal) {
        return isMissing(signal) && !isOverdue(signal);
    }

    long usualSteps(int signal) {
        return usualSteps[signal];
    }

    double last(int signal) {
        return last[signal];
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("last", last);
        archive.counts("steps", steps);
        archive.counts("usualSteps", usualSteps);
    }
}
