package dev.dualctl.internal.alarm;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.supervise.CostForecast;

/**
 * Finds an input that has gone to its limit to no effect: the error stays far out on one side, and does not shrink. No law can do
 * more then, so this needs far less time than the {@link OffTargetDetector}. It goes by the model from before the input
 * reached its limit, since a failed supply may spoil the next ones, and make the law give up.
 */
final class SaturationDetector implements Stateful {
    private enum State {
        FREE,
        /** An input has reached its limit, and the error has been large since. */
        PUSHING,
        /** That has been to no effect, and the error has been large ever since. */
        IN_VAIN
    }

    /** A window is one settling time, which includes any dead time, and at least this many steps. */
    private static final int MIN_WINDOW = 10;

    /** The second window after a load may still be worse than the first. */
    private static final int STALLED_WINDOWS = 2;

    private final ErrorWindow window;

    private State state = State.FREE;
    private double windowSteps = Double.POSITIVE_INFINITY;
    private double largeCost;

    SaturationDetector(Matrix weight) {
        window = new ErrorWindow(weight);
    }

    void expect(CostForecast forecast) {
        if (state == State.FREE) {
            windowSteps = Math.max(MIN_WINDOW, forecast.settlingSteps());
            largeCost = Math.max(1, OffTargetDetector.EXCESS * forecast.stateCost());
        }
    }

    /** The setpoint has moved by this cost. After a large move, the input gets its time again. */
    void setpointMoved(double cost) {
        if (state == State.PUSHING && cost > 1) {
            window.close(false);
        }
    }

    /** Takes in a step's error and its cost. Allocates nothing. */
    void observe(double[] error, double cost, boolean saturated) {
        if (state == State.FREE && !(saturated && cost > largeCost && Double.isFinite(windowSteps))) {
            return;
        }
        state = state == State.FREE ? State.PUSHING : state;
        window.add(error, cost, saturated);
        if (window.steps() < windowSteps) {
            return;
        }
        boolean large = window.meanCost() > largeCost;
        boolean pushes = large && window.isMostlyOffset();
        window.close(pushes);
        if (window.stalled() >= STALLED_WINDOWS || (state == State.IN_VAIN && large)) {
            state = State.IN_VAIN;
        } else {
            state = pushes ? State.PUSHING : State.FREE;
        }
    }

    boolean isUnderWay() {
        return state != State.FREE;
    }

    boolean pushesInVain() {
        return state == State.IN_VAIN;
    }

    @Override
    public void declare(Archive archive) {
        archive.part("window", window);
        state = archive.constant("state", state);
        windowSteps = archive.number("windowSteps", windowSteps);
        largeCost = archive.number("largeCost", largeCost);
    }
}
