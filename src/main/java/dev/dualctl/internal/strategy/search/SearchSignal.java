package dev.dualctl.internal.strategy.search;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;
import java.util.function.IntPredicate;

/**
 * The probe that looks for a plant that has not answered: a square wave on each input that has shown no effect. Its
 * size doubles with each period and its length grows by √2, so it leaves a dead zone and outlasts a dead time, a slow
 * lag or a coarse sensor. This is one half period of it.
 *
 * @param half counts the half periods from 0
 * @param length the steps of this one
 * @param lastPeriod the size of each input's wave in the period before, as a column; zero if there was none
 */
public record SearchSignal(int half, double length, Matrix lastPeriod) {

    /** A half period grows from this many steps, which a quick plant answers, up to the next. */
    private static final int FIRST_LENGTH = 4;

    private static final int MAX_LENGTH = 1024;

    /** An input with no range may go this many times as far as costs 1, or as costs what the miss does. */
    private static final double MAX_TOLERANCES = 8;

    static SearchSignal first(int inputs) {
        return new SearchSignal(0, FIRST_LENGTH, Matrix.zeros(inputs, 1));
    }

    boolean endsPeriod() {
        return half % 2 == 1;
    }

    /** The next half period, after one at this level. */
    SearchSignal next(double[] level, boolean longer) {
        if (!endsPeriod()) {
            return new SearchSignal(half + 1, length, lastPeriod);
        }
        return new SearchSignal(
                half + 1,
                longer ? Math.min(MAX_LENGTH, Math.sqrt(2) * length) : length,
                Matrix.of(level.length, 1, (i, j) -> Math.abs(level[i])));
    }

    /**
     * A column for each step of a period, beginning with this half. In real time it repeats until the next design.
     *
     * @param maxCost the most that the inputs may cost in a step
     */
    public Matrix wave(Settings settings, Estimate estimate, Matrix miss, double maxCost, IntPredicate searched) {
        int m = settings.inputCount();
        Matrix first = ModelFreeProbe.above(settings, estimate.noise(), miss);
        Noise signs = new Noise(settings.seed(), Noise.Stream.SEARCH).at(half / 2);
        Matrix level = Matrix.of(m, 1, (i, j) -> {
            double price = m * settings.cost().r().get(i, i);
            double range = settings.limits().inputRange(i);
            double reach = Double.isFinite(range)
                    ? range
                    : MAX_TOLERANCES * Math.sqrt(Math.max(1, settings.cost().ofState(miss)) / price);
            double size = Math.max(Math.sqrt(first.get(i, i)), 2 * lastPeriod.get(i, 0));
            double sign = (endsPeriod() ? -1 : 1) * signs.sign();
            return searched.test(i) ? sign * Math.min(size, Math.min(reach, Math.sqrt(maxCost / price))) : 0;
        });
        int steps = (int) Math.round(length);
        return Matrix.of(m, 2 * steps, (i, j) -> j < steps ? level.get(i, 0) : -level.get(i, 0));
    }
}
