package dev.dualctl.internal.strategy.start;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.settings.Settings;

/** How the measured signals stand to their setpoints and their limits, by the {@link Trend}. It allocates nothing. */
final class Bearing implements Stateful {
    /** What is soon, and what is far ahead, in steps. */
    private static final double SOON = 10;

    private static final double FAR = 100;

    private final Settings settings;
    private final double[] units;
    private final Trend trend;
    private final double[] setpoint;
    private final double[] latest;
    private final double[] work;

    /** The signals as they were before the test. */
    private final double[] before;

    Bearing(Settings settings) {
        this.settings = settings;
        int n = settings.stateCount();
        units = Models.tolerances(settings.cost()).toArray();
        trend = new Trend(units, n);
        setpoint = new double[n];
        latest = new double[n];
        work = new double[n];
        before = new double[n];
    }

    /** @param isUntested whether no test has moved an input of late */
    void observe(double[] readings, double[] reference, boolean isUntested) {
        trend.observe(readings);
        Kernels.copy(readings, latest);
        System.arraycopy(reference, 0, setpoint, 0, setpoint.length);
        if (isUntested) {
            Kernels.copy(readings, before);
        }
    }

    /** Whether it has seen a single sample, and so no motion. */
    boolean isFirst() {
        return trend.count() < 2;
    }

    /** Whether the run is so young that the trend is still taken for the plant's own. */
    boolean isEarly() {
        return trend.count() < Trend.WINDOW;
    }

    /** How far a signal will soon be above its setpoint, in tolerances; 0 for one that is not tracked. */
    double error(int signal) {
        return errorAfter(signal, SOON);
    }

    /** The same far ahead. */
    double heading(int signal) {
        return errorAfter(signal, FAR);
    }

    /** How far it moves until soon. */
    double drift(int signal) {
        return errorAfter(signal, SOON) - errorAfter(signal, 0);
    }

    /** The same if it went on as in its last step, noise and all. */
    double lastDrift(int signal) {
        return SOON * trend.lastStep(signal) / units[signal];
    }

    /** The size of all the errors that there will soon be. */
    double error() {
        for (int i = 0; i < work.length; i++) {
            work[i] = trend.ahead(i, SOON) - setpoint[i];
        }
        return size();
    }

    /** That, or the size of the drift if it is more; at least 1. */
    double urgency() {
        double error = error();
        for (int i = 0; i < work.length; i++) {
            work[i] = trend.ahead(i, SOON) - trend.ahead(i, 0);
        }
        return Math.max(1, Math.max(error, size()));
    }

    /** The latest. */
    double[] readings() {
        return latest;
    }

    /** The size of the difference of two sets of readings. */
    double distance(double[] one, double[] other) {
        Kernels.add(one, -1, other, work);
        return size();
    }

    /** How far the signals have come since before the test. */
    double sinceUntested() {
        return distance(latest, before);
    }

    /** The size of the errors that cannot be the test's own doing; at least 1. */
    double untestedUrgency() {
        return Math.max(1, distance(before, setpoint));
    }

    /**
     * Whether a signal is heading for a limit. A dead time carries it on after the test has turned, so half the room that it had
     * before the test is kept in hand, unless its setpoint lies there.
     */
    boolean nearsLimit() {
        for (int i = 0; i < before.length; i++) {
            double soon = trend.ahead(i, SOON);
            double side = Math.signum(soon - trend.ahead(i, 0));
            double limit =
                    (side > 0 ? settings.limits().stateMax() : settings.limits().stateMin()).get(i, 0);
            double from = settings.tracks(i) && side * (setpoint[i] - before[i]) > 0 ? setpoint[i] : before[i];
            if (side * (soon - limit) > 0 || side * (soon - (from + limit) / 2) > 0) {
                return true;
            }
        }
        return false;
    }

    private double errorAfter(int signal, double steps) {
        return settings.tracks(signal) ? (trend.ahead(signal, steps) - setpoint[signal]) / units[signal] : 0;
    }

    private double size() {
        return Math.sqrt(settings.cost().q().form(work, work));
    }

    @Override
    public void declare(Archive archive) {
        archive.part("trend", trend);
        archive.numbers("setpoint", setpoint);
        archive.numbers("latest", latest);
        archive.numbers("before", before);
    }
}
