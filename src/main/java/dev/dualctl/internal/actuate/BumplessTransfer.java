package dev.dualctl.internal.actuate;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;

/**
 * Takes one input over from someone else. The first step repeats their last value. Then it moves as much as it used to under
 * them, or by a growing share of the way to what the law wants, if that is more.
 */
final class BumplessTransfer implements Stateful {
    /** It takes this many steps, and their usual move is a mean over about as many. */
    private static final int STEPS = 20;

    private double usualMove;
    private double before;
    private int stepsLeft;
    private int watched;

    /** Notes a step under manual control, with the value that was last applied. */
    void watch(double applied) {
        watched = followsManual() ? Math.min(STEPS, watched + 1) : 0;
        usualMove = watched == 0 ? 0 : usualMove + (Math.abs(applied - before) - usualMove) / watched;
        before = applied;
        stepsLeft = STEPS;
    }

    /** Another input is being taken over. This one moves at the same pace, or it would make up for a move that the other has yet to make. */
    void join() {
        usualMove = 0;
        stepsLeft = STEPS;
    }

    /** Whether the last step was under manual control. */
    boolean followsManual() {
        return stepsLeft == STEPS;
    }

    /** Whether manual control, or the transfer from it, is going on. */
    boolean isUnderWay() {
        return stepsLeft > 0;
    }

    /** What is left of a wanted value, in a step under automatic control. */
    double limited(double last, double wanted) {
        double share = (double) (STEPS - stepsLeft) / STEPS;
        double move = wanted - last;
        double most = followsManual() ? 0 : Math.max(usualMove, share * share * Math.abs(move));
        return isUnderWay() ? last + Math.max(-most, Math.min(most, move)) : wanted;
    }

    /** Ends such a step. */
    void advance() {
        stepsLeft = Math.max(0, stepsLeft - 1);
    }

    @Override
    public void declare(Archive archive) {
        usualMove = archive.number("usualMove", usualMove);
        before = archive.number("before", before);
        stepsLeft = archive.count("stepsLeft", stepsLeft);
        watched = archive.count("watched", watched);
    }
}
