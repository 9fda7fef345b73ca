package dev.dualctl.internal.strategy.start;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;

/**
 * How far feedback may take one input while its model is in doubt: a first model, one that the plant has just surprised, or one
 * that is taken to new ground. It is a margin on each side of a range that is trusted. A margin doubles whenever the input has stayed at its
 * edge for a while, which it does if it needs the room and does not if it swings.
 */
final class InputBound implements Stateful {
    private static final int STEPS_TO_WIDEN = 8;

    /** The bound is given up after this many steps. */
    private static final int LIFE = 128;

    /** An input beyond this share of the margin is at the edge, where a probe or a rate may keep it from. */
    private static final double EDGE = 0.6;

    private double low;
    private double high;
    private double marginDown = Double.POSITIVE_INFINITY;
    private double marginUp = Double.POSITIVE_INFINITY;
    private int age;

    /** Negative at the lower edge. */
    private int stepsAtEdge;

    void begin(double newLow, double newHigh, double margin) {
        low = newLow;
        high = newHigh;
        marginDown = margin;
        marginUp = margin;
        age = 0;
        stepsAtEdge = 0;
    }

    /** Takes in an input on a first model, and returns whether the bound has widened. Both margins grow alike, to at least {@code least}. */
    boolean followFirstModel(double input, double least) {
        boolean widens = isHeld(input, STEPS_TO_WIDEN) || least > 2 * marginUp;
        if (widens) {
            marginUp = Math.max(2 * marginUp, least);
            marginDown = marginUp;
            stepsAtEdge = 0;
        }
        return expires() || widens;
    }

    /**
     * The same on a model that had worked. Only the side that is needed grows, so that a swing back stays small.
     *
     * @param isLosing whether the error grows. If it still does a dead time after the input reached the edge, the plant may have become unstable, and cannot wait.
     */
    boolean follow(double input, boolean isLosing, int deadTime) {
        boolean widens = isHeld(input, isLosing ? Math.min(STEPS_TO_WIDEN, deadTime + 1) : STEPS_TO_WIDEN);
        marginUp *= widens && input > high ? 2 : 1;
        marginDown *= widens && input < low ? 2 : 1;
        return expires() || widens;
    }

    boolean isBounded() {
        return Double.isFinite(marginUp);
    }

    /** For a side of +1 or −1. */
    double edge(int side) {
        return side > 0 ? high + marginUp : low - marginDown;
    }

    /** Counts a step, and returns whether it makes so many in a row at one edge. */
    private boolean isHeld(double input, int steps) {
        int side = input >= high + EDGE * marginUp ? 1 : input <= low - EDGE * marginDown ? -1 : 0;
        stepsAtEdge = side * stepsAtEdge > 0 ? stepsAtEdge + side : side;
        boolean isHeld = Math.abs(stepsAtEdge) >= steps;
        stepsAtEdge = isHeld ? 0 : stepsAtEdge;
        return isHeld;
    }

    private boolean expires() {
        boolean expires = isBounded() && ++age > LIFE;
        if (expires) {
            begin(low, high, Double.POSITIVE_INFINITY);
        }
        return expires;
    }

    @Override
    public void declare(Archive archive) {
        low = archive.number("low", low);
        high = archive.number("high", high);
        marginDown = archive.number("marginDown", marginDown);
        marginUp = archive.number("marginUp", marginUp);
        age = archive.count("age", age);
        stepsAtEdge = archive.count("stepsAtEdge", stepsAtEdge);
    }
}
