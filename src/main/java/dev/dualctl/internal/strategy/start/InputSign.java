package dev.dualctl.internal.strategy.start;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;

/**
 * Which way an input would help. The user may have given its sign. Otherwise, an input at the end of its range can only go one way,
 * and the setpoint is presumably within its reach. So that way is presumed to oppose where the signal of its own number is heading by
 * itself. The presumption is reversed if the test sends that signal the other way ever faster.
 */
final class InputSign implements Stateful {
    /** By this many tolerances of drift, beyond twice its own. */
    private static final double REFUTING_DRIFT = 2;

    /** Noise may make one step look like a drift of this many tolerances. */
    private static final double UNSEEN_DRIFT = 8;

    private final double[] given;
    private final boolean isGiven;
    private final int paired;
    private final double roomySide;

    private double presumed;

    private double largestDrift;
    private double ownDrift;

    /** @param roomySide +1 or −1 if the input can only go that way; otherwise 0 */
    InputSign(Settings settings, int input, double roomySide) {
        this.roomySide = roomySide;
        Matrix signs = settings.signs().block(0, input, settings.stateCount(), 1);
        given = signs.toArray();
        isGiven = !signs.isZero();
        paired = input % settings.controlled().size();
    }

    /**
     * Moves on by a step.
     *
     * @param isOwn whether the trend is the plant's own
     */
    void observe(Bearing bearing, boolean isOwn) {
        double drift = bearing.drift(paired);
        double heading = bearing.heading(paired);
        double expected = presumed * roomySide;
        // The first samples may show a drift that the watch was too short for. A quick one would have shown, and is the
        // test's doing.
        largestDrift = Math.max(largestDrift, Math.abs(bearing.lastDrift(paired)));
        boolean refines = bearing.isEarly() && largestDrift <= UNSEEN_DRIFT;
        if (refines || (isOwn && (bearing.isEarly() || expected == 0 || drift * heading >= 0))) {
            presumed = !isGiven && Math.abs(heading) > 1 ? -Math.signum(heading) * roomySide : 0;
            ownDrift = drift;
        } else if (bearing.isEarly()) {
            ownDrift = expected * drift < expected * ownDrift ? drift : ownDrift;
        } else if (!isOwn
                && expected * drift < Math.min(0, 2 * expected * ownDrift) - REFUTING_DRIFT
                && expected * heading < 0) {
            presumed = -presumed;
        }
    }

    /** Presumes from a plant that is drifting off by itself. Returns whether that is news. */
    boolean presumeFromDrift(Bearing bearing) {
        double drift = bearing.drift(paired);
        boolean isNews = !isGiven
                && Math.abs(drift) > 1
                && drift * bearing.error(paired) > 0
                && presumed * roomySide * drift >= 0
                && roomySide != 0;
        presumed = isNews ? -Math.signum(drift) * roomySide : presumed;
        return isNews;
    }

    /** +1 or −1 for the way that helps, if there is an error of more than a tolerance to help with; otherwise 0. */
    double helpfulSide(Bearing bearing) {
        double pull = -presumed * bearing.error(paired);
        for (int i = 0; i < given.length; i++) {
            pull -= given[i] * bearing.error(i);
        }
        return Math.abs(pull) > 1 ? Math.signum(pull) : 0;
    }

    /** The way to go if nothing says otherwise: as if the gain were positive. */
    double firstSide(Bearing bearing) {
        return bearing.error(paired) <= 0 ? 1 : -1;
    }

    boolean isGiven() {
        return isGiven;
    }

    /** The sign that is presumed of its effect on a signal, or 0. */
    double presumed(int signal) {
        return signal == paired ? presumed : 0;
    }

    @Override
    public void declare(Archive archive) {
        presumed = archive.number("presumed", presumed);
        largestDrift = archive.number("largestDrift", largestDrift);
        ownDrift = archive.number("ownDrift", ownDrift);
    }
}
