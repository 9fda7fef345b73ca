package dev.dualctl.internal.alarm;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;

/**
 * Finds a state that keeps growing. It counts how often the error has doubled beyond its largest so far, with no
 * recovery between. One jump, however large, counts once.
 */
final class RunawayDetector implements Stateful {
    /** A thousandfold. Learning an unstable plant from nothing takes less. */
    private static final int DOUBLINGS = 10;

    /** A doubling counts this many times when an input is at its limit, since no law can then do more. */
    private static final int SATURATED = 2;

    /** Growth has ended when the next doubling takes more than this many steps. */
    private static final int PATIENCE = 50;

    /** The cost is the square of the error. */
    private static final double DOUBLED_COST = 4;

    /** It may also take this many times as long as all the doublings before it. */
    private static final int SLOWDOWN = 3;

    private double mark;
    private double recentPeak;
    private int doublings;
    private long stepsGrowing;
    private long stepsSinceDoubling;

    /** The setpoint has moved, which is no growth. */
    void setpointMoved(double cost) {
        mark = Math.max(mark, cost);
    }

    /** Takes in a step's eᵀQ e. */
    void observe(double cost, boolean saturated) {
        recentPeak = Math.max(recentPeak, cost);
        stepsSinceDoubling++;
        if (cost > DOUBLED_COST * mark) {
            stepsGrowing += doublings > 0 ? stepsSinceDoubling : 0;
            doublings += saturated ? SATURATED : 1;
            mark = cost;
        } else if (stepsSinceDoubling > PATIENCE + SLOWDOWN * stepsGrowing) {
            stepsGrowing = 0;
            doublings = 0;
            mark = recentPeak;
        } else {
            return;
        }
        stepsSinceDoubling = 0;
        recentPeak = 0;
    }

    /** The loop has only begun, and the state is finding its size. */
    void excuse() {
        doublings = 0;
        stepsGrowing = 0;
    }

    boolean runsAway() {
        return doublings >= DOUBLINGS;
    }

    @Override
    public void declare(Archive archive) {
        mark = archive.number("mark", mark);
        recentPeak = archive.number("recentPeak", recentPeak);
        doublings = archive.count("doublings", doublings);
        stepsGrowing = archive.count("stepsGrowing", stepsGrowing);
        stepsSinceDoubling = archive.count("stepsSinceDoubling", stepsSinceDoubling);
    }
}
