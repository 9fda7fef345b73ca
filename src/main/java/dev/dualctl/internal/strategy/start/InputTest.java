package dev.dualctl.internal.strategy.start;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.settings.Settings;

/**
 * One input's part in the step test. It watches, and then climbs stairs of doubling height, so that even a slow plant shows
 * soon and a strong one is never pushed far. Once it can grow no more, it becomes a square wave of growing length. Where the way
 * that helps is known, it is a relay.
 */
final class InputTest implements Stateful {
    /** Where the test has come to. */
    enum Phase {
        WATCHING,
        STAIRS,
        SQUARE_WAVE,
        /** It has been as far as it may go, each way, for longer than any dead time that can be learnt, and nothing has stirred. The wave goes on. */
        EXHAUSTED
    }

    /** The first step, as a share of the input's tolerance for each tolerance of error. */
    private static final double FIRST_SIZE = 0.125;

    /** The same for a step that is expected to help, which is nearer to what a regulator would do. */
    private static final double HELPFUL_SIZE = 0.5;

    /** The first stair lasts this many steps, and each later one this much longer. */
    private static final double FIRST_STAIR = 10;

    private static final double LONGER = 1.2;

    /** After this many steps with the input at its centre, the trend is the plant's own. */
    private static final int REST = 30;

    /** The test turns when the error has grown by this many tolerances on one stair. */
    private static final double GROWN = 0.5;

    /** A plant that moves by this many has come to life. */
    static final double WOKEN = 3;

    /** An input with no range may go this many tolerances for each tolerance of error. */
    private static final double MAX_TOLERANCES = 8;

    /** A half period of the square wave grows by √2 from the first of these to the second. */
    private static final int FIRST_HALF_PERIOD = 64;

    private static final int MAX_HALF_PERIOD = 1024;

    /** A wave that its budget keeps small shows an effect only slowly, so it is in vain after this many half periods, and not after two. */
    private static final int SMALL_HALF_PERIODS = 7;

    private final InputSign sign;
    private final boolean hasFeedback;
    private final double tolerance;
    private final double firstMove;
    private final double roomUp;
    private final double roomDown;

    private Phase phase = Phase.WATCHING;
    private double length;
    private double stepsLeft;
    private int halfPeriods;

    private double direction;
    private double growth = 1;
    private double size;
    private double ceiling = Double.POSITIVE_INFINITY;
    private double level;

    /** The error when this stair began; infinite if the test turned there, since a lag would make it turn again. */
    private double errorAtStair;

    private final double[] stairBegin;
    private double lastHelpfulSide;
    private long stepsAtRest = Long.MAX_VALUE / 2;
    private boolean wasNearLimit;

    /**
     * @param centre where the input is
     * @param watch the steps before its first move
     */
    InputTest(Settings settings, int input, double centre, int watch) {
        hasFeedback = settings.start().isPresent();
        tolerance = 1 / Math.sqrt(settings.cost().r().get(input, input));
        firstMove =
                settings.firstMove().isPresent() ? settings.firstMove().get().get(input, 0) : 0;
        roomUp = settings.limits().inputMax().get(input, 0) - centre;
        roomDown = centre - settings.limits().inputMin().get(input, 0);
        sign = new InputSign(settings, input, hasFeedback ? 0 : roomySide());
        // Stairs of different lengths tell the inputs' effects apart.
        length = FIRST_STAIR * (1 + input / 4.0);
        stepsLeft = watch;
        stairBegin = new double[settings.stateCount()];
    }

    /** Moves on by a step, with a move of at most {@code affordable}. */
    void advance(Bearing bearing, double affordable) {
        sign.observe(bearing, stepsAtRest >= REST);
        // A law that was given does the helping.
        double helpful = hasFeedback ? 0 : sign.helpfulSide(bearing);
        if (stepsLeft <= 0) {
            nextStage(bearing, helpful, affordable);
        }
        if (phase == Phase.WATCHING) {
            stepsLeft--;
            return;
        }
        boolean nearsLimit = bearing.nearsLimit();
        steer(helpful, nearsLimit);
        boolean waits = phase == Phase.STAIRS && helpful != 0 && room(bearing) < FIRST_SIZE * tolerance;
        if (!waits) {
            // An error that has come up since may be the test's own doing, so it calls for one tolerance at most.
            double urged = hasFeedback || firstMove > 0 ? 0 : tolerance * Math.min(1, FIRST_SIZE * bearing.urgency());
            size = Math.min(
                    ceiling, Math.max(Math.max(size, urged), growth * firstSize(bearing, helpful != 0 && growth == 1)));
            stepsLeft--;
        }
        boolean harms = sign.isGiven() && direction == -helpful && !nearsLimit;
        level = harms ? 0 : direction * Math.min(Math.min(size, affordable), room(bearing));
        stepsAtRest = level == 0 || waits ? stepsAtRest + 1 : 0;
    }

    /**
     * In place of {@link #advance}, while feedback on a first model moves the input. If that leaves it at the end of its range and the
     * plant drifts off, the presumption is made anew. Returns whether it has changed.
     */
    boolean follow(Bearing bearing, double levelOfFeedback) {
        stepsAtRest = roomySide() * levelOfFeedback < FIRST_SIZE * tolerance ? stepsAtRest + 1 : 0;
        return stepsAtRest >= REST && sign.presumeFromDrift(bearing);
    }

    /** How far the input is to be from its centre. */
    double level() {
        return level;
    }

    /** Whether the signals have moved by much since this stair began. */
    boolean hasStirred(double[] readings, Bearing bearing) {
        return bearing.distance(readings, stairBegin) > WOKEN;
    }

    Phase phase() {
        return phase;
    }

    InputSign sign() {
        return sign;
    }

    /** How far it has dared to go. */
    double size() {
        return Math.max(size, FIRST_SIZE * tolerance);
    }

    private void steer(double helpful, boolean nearsLimit) {
        if (nearsLimit && !wasNearLimit && level != 0) {
            direction = -Math.signum(level);
            ceiling = size;
        } else if (helpful != 0 && !nearsLimit && (phase == Phase.STAIRS || helpful == -lastHelpfulSide)) {
            direction = helpful;
        }
        lastHelpfulSide = helpful != 0 ? helpful : lastHelpfulSide;
        wasNearLimit = nearsLimit;
    }

    private double firstSize(Bearing bearing, boolean helps) {
        if (firstMove > 0) {
            return firstMove;
        }
        double modest = FIRST_SIZE * tolerance * (hasFeedback ? 1 : bearing.untestedUrgency());
        // The input that holds the setpoint is somewhere in the range, so its middle is the best guess.
        double bold = Math.min(HELPFUL_SIZE * (bearing.urgency() - 1) * tolerance, room(bearing) / 2);
        return helps ? Math.max(modest, bold) : modest;
    }

    private void nextStage(Bearing bearing, double helpful, double affordable) {
        boolean mayGrow = size < Math.min(Math.min(ceiling, affordable), room(bearing));
        boolean turns = false;
        if (phase == Phase.WATCHING) {
            phase = Phase.STAIRS;
            direction = roomySide() != 0 ? roomySide() : sign.firstSide(bearing);
        } else if (phase == Phase.STAIRS && mayGrow) {
            // A plant that drifts cannot be told from one that answers, unless the test turns.
            turns = bearing.error() > errorAtStair + GROWN && helpful == 0 && roomySide() == 0;
            growth *= turns ? 1 : 2;
            size *= turns ? 1 : 2;
            length *= LONGER;
        } else if (phase == Phase.STAIRS) {
            phase = Phase.SQUARE_WAVE;
            length = Math.max(length, FIRST_HALF_PERIOD);
        } else {
            halfPeriods += bearing.distance(bearing.readings(), stairBegin) > GROWN ? 0 : 1;
            phase = halfPeriods >= (size < affordable ? 2 : SMALL_HALF_PERIODS) ? Phase.EXHAUSTED : phase;
            turns = true;
            growth *= mayGrow ? 2 : 1;
            length = Math.min(MAX_HALF_PERIOD, length * Math.sqrt(2));
        }
        direction = turns ? -direction : direction;
        errorAtStair = turns ? Double.POSITIVE_INFINITY : bearing.error();
        stepsLeft = length;
        Kernels.copy(bearing.readings(), stairBegin);
    }

    /** +1 or −1 if the input has far more room on that side than on the other; otherwise 0. */
    private double roomySide() {
        return roomUp > 4 * roomDown ? 1 : roomDown > 4 * roomUp ? -1 : 0;
    }

    /** In the present direction. */
    private double room(Bearing bearing) {
        double room = direction > 0 ? roomUp : roomDown;
        return Double.isFinite(room) ? room : MAX_TOLERANCES * bearing.untestedUrgency() * tolerance;
    }

    @Override
    public void declare(Archive archive) {
        archive.part("sign", sign);
        phase = archive.constant("phase", phase);
        length = archive.number("length", length);
        stepsLeft = archive.number("stepsLeft", stepsLeft);
        halfPeriods = archive.count("halfPeriods", halfPeriods);
        direction = archive.number("direction", direction);
        growth = archive.number("growth", growth);
        size = archive.number("size", size);
        ceiling = archive.number("ceiling", ceiling);
        level = archive.number("level", level);
        errorAtStair = archive.number("errorAtStair", errorAtStair);
        archive.numbers("stairBegin", stairBegin);
        lastHelpfulSide = archive.number("lastHelpfulSide", lastHelpfulSide);
        stepsAtRest = archive.count("stepsAtRest", stepsAtRest);
        wasNearLimit = archive.flag("wasNearLimit", wasNearLimit);
    }
}
