package dev.dualctl.internal.strategy.output;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;

/**
 * The input that finds a plant about which nothing is known. It is an engineer's step test: a small step from the safe
 * input, doubled every few steps until the plant answers, so that even a slow plant shows soon and a strong one is never
 * pushed far. Once it can grow no more, it becomes a square wave of growing length. The inputs begin one after another.
 *
 * @param begin the step at which the first input moves
 * @param centre how far from the safe input it begins, as a column: where someone else has left the inputs
 * @param direction +1 or −1 for each input, as a column
 * @param firstErrorCost what the outputs' error cost before the test
 */
public record StepTest(Settings settings, long begin, Matrix centre, Matrix direction, double firstErrorCost) {
    /** The first step, as a share of the input's tolerance, times the error in tolerances if that is more than 1. */
    private static final double FIRST_SIZE = 0.125;

    /** Each stair is this many times as high as the last. */
    private static final double GROWTH = 2;

    /** The first stair lasts this many steps, and each later one this much longer. */
    private static final double FIRST_STAIR = 10;

    private static final double LONGER = 1.2;

    /** Feedback may go this many times as far as the test. */
    private static final double TRUST = 2;

    /** The steps from one input's beginning to the next one's, so that their effects can be told apart. */
    private static final double STAGGER = 5;

    /** An input with no range may go this many times as far as costs 1, or as costs what the error does. */
    private static final double MAX_TOLERANCES = 8;

    /** A half period of the square wave grows by √2 from the longest dead time to this. */
    private static final int MAX_HALF_PERIOD = 1024;

    /** Each input goes to where it has far more room, or else as if its gain to the output of its own number were positive. */
    public static StepTest of(Settings settings, long begin, Matrix centre, Matrix error) {
        Limits limits = settings.limits();
        double[] safe = Matrix.column(limits.safe()).plus(centre).toArray();
        return new StepTest(
                settings,
                begin,
                centre,
                Matrix.of(safe.length, 1, (j, unused) -> {
                    double up = limits.inputMax().get(j, 0) - safe[j];
                    double down = safe[j] - limits.inputMin().get(j, 0);
                    boolean rises = up > 4 * down || (down <= 4 * up && error.get(j % error.rows(), 0) <= 0);
                    return rises ? 1 : -1;
                }),
                settings.cost().ofState(error));
    }

    /** How far an input is from the safe one at a step, when the outputs' error costs {@code errorCost}. */
    public double level(int input, long step, double errorCost) {
        return centre.get(input, 0) + at(input, step, errorCost).level;
    }

    /**
     * How far feedback may take an input at a step. The first models rest on a few samples, and may have the wrong sign, so
     * they get only a few times what the test would have dared by now.
     */
    public double trustedLevel(int input, long step, double errorCost) {
        Position position = at(input, Math.max(step, begin + (long) (input * STAGGER)), errorCost);
        return position.halfPeriods < 0 ? TRUST * Math.abs(position.level) : Double.POSITIVE_INFINITY;
    }

    /** Whether an input has been as far as it may go, each way, for longer than any dead time that can be learnt. */
    public boolean isExhausted(int input, long step, double errorCost) {
        return at(input, step, errorCost).halfPeriods >= 2;
    }

    /** @param halfPeriods how many of the square wave are over; negative before it */
    private record Position(double level, int halfPeriods) {}

    private Position at(int input, long step, double errorCost) {
        double tolerance = 1 / Math.sqrt(settings.cost().r().get(input, input));
        double urgency = Math.sqrt(Math.max(1, errorCost));
        double sign = direction.get(input, 0);
        double time = step - begin - input * STAGGER;
        if (time < 0) {
            return new Position(0, -1);
        }
        double safe = settings.limits().clamp(input, settings.limits().safe()[input] + centre.get(input, 0));
        double far = MAX_TOLERANCES * urgency * tolerance;
        double ahead = reach(input, safe, sign, far);
        double stair = FIRST_STAIR * (1 + input / 4.0);
        for (double size = FIRST_SIZE * urgency * tolerance; size < ahead; size *= GROWTH) {
            if (time < stair) {
                return new Position(sign * size, -1);
            }
            time -= stair;
            stair *= LONGER;
        }
        int halves = 0;
        double length = settings.lags() * (1 + input / 4.0);
        for (; time >= length && length < MAX_HALF_PERIOD; length *= Math.sqrt(2)) {
            time -= length;
            halves++;
        }
        halves += (int) (time / length % 1e9);
        return new Position(halves % 2 == 0 ? sign * ahead : -sign * reach(input, safe, -sign, far), halves);
    }

    private double reach(int input, double safe, double sign, double far) {
        Limits limits = settings.limits();
        double room = sign > 0
                ? limits.inputMax().get(input, 0) - safe
                : safe - limits.inputMin().get(input, 0);
        return Double.isFinite(room) ? room : far;
    }
}
