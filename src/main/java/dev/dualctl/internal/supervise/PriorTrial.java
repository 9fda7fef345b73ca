package dev.dualctl.internal.supervise;

import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Settings;

/**
 * The first steps under a prior's regulator, when there is no cost to compare it with. It keeps them to itself, unless the
 * state grows and the model is sure that it is unstable. A dead time can fool the model then, so that verdict is open to
 * appeal: if the model has had the rows to learn and still predicts far worse than the regulator did, it is not believed.
 */
final class PriorTrial {
    /** The state grows from rest under any law. Until a step costs this many times the first error, waiting is cheap. */
    private static final double GROWTH = 30;

    /** An error of prediction that costs this many times the regulator's last step overturns the verdict. */
    private static final double APPEAL = 9;

    private final long steps;
    private final int rowsToLearn;
    private double firstErrorCost;
    private double lastCost;
    private double appealCost = Double.POSITIVE_INFINITY;
    private int rowsBeforeAppeal;

    /** @param steps how long it lasts; zero for a start gain, which has its own steps */
    PriorTrial(Settings settings, long steps) {
        this.steps = steps;
        rowsToLearn = StackedState.size(settings) + settings.inputCount() + 2;
    }

    long steps() {
        return steps;
    }

    /** Notes what a step cost, and what the error that it led to costs. */
    void add(double errorCost, double stageCost) {
        firstErrorCost = firstErrorCost > 0 ? firstErrorCost : errorCost;
        lastCost = Math.max(errorCost, stageCost);
    }

    boolean stateHasGrown() {
        return lastCost > GROWTH * firstErrorCost;
    }

    /** The regulator is dropped on the model's word. */
    void cutShort() {
        appealCost = APPEAL * lastCost;
        rowsBeforeAppeal = rowsToLearn;
    }

    /** Takes in the cost of each error of prediction. True once at most. */
    boolean appealSucceeds(double predictionError) {
        rowsBeforeAppeal = Math.max(-1, rowsBeforeAppeal - 1);
        boolean succeeds = rowsBeforeAppeal < 0 && predictionError > appealCost;
        appealCost = succeeds ? Double.POSITIVE_INFINITY : appealCost;
        return succeeds;
    }
}
