package dev.dualctl.internal.strategy.start;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.settings.Settings;

/**
 * Finds an input that the model keeps at a limit while the error stays large, although it has hardly been anywhere else or its effect is not proved.
 * A load that came just after a test move can have given it the wrong sign, and at the limit nothing would ever show that. Such an input is tested
 * again, with a move that suits the error.
 */
final class RestingInput implements Stateful {
    /** It must have rested for this many steps, with an error of this many tolerances. */
    private static final int STEPS_AT_REST = 4;

    private static final double FAR = 3;

    /** One that has been tried gets this many at first, since a lag may hide its effect, and twice as many each time. */
    private static final int STEPS_UNPROVED = 16;

    /** A level counts as tried as far as the mean over about this many steps has come. */
    private static final double HOLD = 4;

    /** It has been tried enough if it has moved by this share of its tolerance for each tolerance of error, or by this share of its range. */
    private static final double ENOUGH = 0.25;

    /** The test lasts this many steps beyond the dead time. */
    private static final int TEST_STEPS = 8;

    /** Within this share of its tolerance an input is at its limit, since noise keeps moving it. */
    private static final double NEAR = 0.1;

    /** One that has held the plant from within its range for this many steps has been tried. */
    private static final int STEPS_OF_SERVICE = 64;

    private final double min;
    private final double max;
    private final double tolerance;
    private final boolean hasGivenSign;
    private double held;
    private double least;
    private double most;
    private long patience = STEPS_UNPROVED;
    private long stepsAtRest;
    private int stepsInDoubt;
    private int stepsOfService;

    RestingInput(Settings settings, int input, double tolerance) {
        this.tolerance = tolerance;
        min = settings.limits().inputMin().get(input, 0);
        max = settings.limits().inputMax().get(input, 0);
        hasGivenSign = !settings.startsCold()
                || settings.prior().isPresent()
                || !settings.signs().block(0, input, settings.stateCount(), 1).isZero();
        least = settings.initialInput()[input];
        most = least;
        held = least;
    }

    /** Notes where the input is, and returns how far it has been tried, in tolerances. */
    double follow(double level) {
        held += (level - held) / HOLD;
        least = Math.min(least, held);
        most = Math.max(most, held);
        return span();
    }

    private double span() {
        return (most - least) / tolerance;
    }

    /**
     * Takes in the rest of that step, and returns whether the doubt has begun or ended.
     *
     * @param error in tolerances
     * @param isLosing whether feedback moves the input, and the error does not shrink
     * @param leastSpan of all inputs. The one that has been tried least is doubted first.
     */
    boolean observe(double level, double error, boolean isLosing, int deadTime, boolean isProved, double leastSpan) {
        if (isInDoubt()) {
            return --stepsInDoubt == 0;
        }
        boolean rests = Math.min(level - min, max - level) < NEAR * tolerance;
        boolean isUntried = stepsOfService < STEPS_OF_SERVICE
                && span() <= leastSpan
                && most - least < ENOUGH * Math.min(max - min, error * tolerance);
        stepsOfService += !rests && error < 1 && stepsOfService < STEPS_OF_SERVICE ? 1 : 0;
        stepsAtRest = rests && isLosing && error > FAR && !hasGivenSign ? stepsAtRest + 1 : 0;
        if (stepsAtRest >= deadTime + (isUntried ? STEPS_AT_REST : patience) && (isUntried || !isProved)) {
            stepsInDoubt = TEST_STEPS + deadTime;
            stepsAtRest = 0;
            patience *= isUntried ? 1 : 2;
        }
        return isInDoubt();
    }

    boolean isInDoubt() {
        return stepsInDoubt > 0;
    }

    @Override
    public void declare(Archive archive) {
        held = archive.number("held", held);
        patience = archive.count("patience", patience);
        least = archive.number("least", least);
        most = archive.number("most", most);
        stepsAtRest = archive.count("stepsAtRest", stepsAtRest);
        stepsInDoubt = archive.count("stepsInDoubt", stepsInDoubt);
        stepsOfService = archive.count("stepsOfService", stepsOfService);
    }
}
