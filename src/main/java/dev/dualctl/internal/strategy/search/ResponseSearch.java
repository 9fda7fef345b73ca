package dev.dualctl.internal.strategy.search;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Times the {@link SearchSignal}, for as long as the designs go on using it, and says when it has been in vain. */
public final class ResponseSearch {
    /** The inputs must have stayed at their largest for this many steps each way. */
    private static final int MIN_LENGTH = 30;

    /** Short of the inputs' ranges, the search must have cost as much as the state does in this many steps. */
    private static final double MIN_EFFORT = 100;

    /** A level that has grown by less than this, where it would have doubled, is as large as it may be. */
    private static final double STALLED_GROWTH = 1.5;

    private final Settings settings;
    private final double[] level;

    private SearchSignal signal;
    private boolean active;
    private long halfEnd;
    private double levelCost;
    private double lastPeriodsCost;
    private double effort;
    private double stateCost;
    private long steps;
    private boolean stoodStill;
    private boolean stirred;
    private boolean inVain;

    public ResponseSearch(Settings settings) {
        this.settings = settings;
        signal = SearchSignal.first(settings.inputCount());
        level = new double[settings.inputCount()];
    }

    /** The signal for the next design to use, if it finds the need. */
    public SearchSignal signal() {
        return signal;
    }

    /** A design has arrived whose law has this periodic input, which may have no columns. */
    public void adopted(Matrix probe, long step) {
        active = probe.columns() > 0 && !(settings.strategy() instanceof Strategy.Identify);
        if (!active) {
            signal = SearchSignal.first(level.length);
            halfEnd = 0;
            effort = 0;
            steps = 0;
            inVain = false;
            return;
        }
        Arrays.setAll(level, i -> probe.get(i, 0));
        levelCost = settings.cost().r().form(level, level);
        halfEnd = halfEnd == 0 ? step + Math.round(signal.length()) : halfEnd;
    }

    /** Takes in a step, and returns whether the next half period is due. */
    public boolean advance(long step, double costOfState, boolean standsStill) {
        if (!active || halfEnd == 0) {
            return false;
        }
        effort += levelCost;
        stateCost += (costOfState - stateCost) / ++steps;
        stirred |= stoodStill && !standsStill;
        stoodStill = standsStill;
        if (step < halfEnd) {
            return false;
        }
        if (signal.endsPeriod()) {
            boolean largest = levelCost < STALLED_GROWTH * STALLED_GROWTH * lastPeriodsCost;
            inVain |= largest
                    && !stirred
                    && signal.length() >= MIN_LENGTH
                    && (spansRanges() || effort >= MIN_EFFORT * stateCost);
            lastPeriodsCost = levelCost;
            stirred = false;
        }
        // A longer wave finds more only where it is as large as can be. Otherwise it just looks like a load.
        signal = signal.next(level, signal.length() < MIN_LENGTH || standsStill || spansRanges());
        halfEnd = 0;
        return true;
    }

    public boolean isActive() {
        return active;
    }

    /** Whether the searched inputs have moved as far as they may, and nothing has answered. */
    public boolean inVain() {
        return inVain;
    }

    /** Their names. */
    public List<String> inputs() {
        return IntStream.range(0, level.length)
                .filter(i -> level[i] != 0)
                .mapToObj(settings.inputs()::get)
                .toList();
    }

    private boolean spansRanges() {
        return IntStream.range(0, level.length)
                .allMatch(i ->
                        level[i] == 0 || Math.abs(level[i]) >= settings.limits().inputRange(i));
    }
}
