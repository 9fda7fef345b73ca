package dev.dualctl.internal.control;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;

/** The design that has been asked for, and whether it will still suit the plant when it comes. */
final class PendingDesign implements Stateful {
    /** A late design no longer suits a state that costs this many times more than it was planned for. */
    private static final double STALE_COST_RATIO = 25;

    /** Until a design has been timed, one is taken to need this many steps in real time. */
    private static final long UNKNOWN_DELAY = 1000;

    /** The usual cost of a step is a mean over about this many. */
    private static final int RECENT_STEPS = 100;

    private boolean isAwaited;
    private double stateCostAtRequest;
    private double usualCost;
    private long delay;

    PendingDesign(boolean realTime) {
        delay = realTime ? UNKNOWN_DELAY : 0;
    }

    boolean isAwaited() {
        return isAwaited;
    }

    /** How many steps the last one took. */
    long delay() {
        return delay;
    }

    void requested(double stateCost) {
        isAwaited = true;
        stateCostAtRequest = stateCost;
    }

    void arrived(long steps) {
        isAwaited = false;
        delay = steps;
    }

    void forget() {
        isAwaited = false;
    }

    boolean suits(double stateCost) {
        return stateCost <= STALE_COST_RATIO * Math.max(stateCostAtRequest, usualCost);
    }

    /** Takes in the cost of a step, which makes so many. */
    void spent(double cost, long steps) {
        usualCost += (cost - usualCost) / Math.min(steps, RECENT_STEPS);
    }

    @Override
    public void declare(Archive archive) {
        isAwaited = archive.flag("isAwaited", isAwaited);
        stateCostAtRequest = archive.number("stateCostAtRequest", stateCostAtRequest);
        usualCost = archive.number("usualCost", usualCost);
        delay = archive.count("delay", delay);
    }
}
