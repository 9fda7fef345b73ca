package dev.dualctl.internal.actuate;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;

/**
 * Takes the inputs over from someone else. The first step repeats their last input. Then an input moves as much as theirs used
 * to, or by a growing share of the way to what the law wants, if that is more.
 */
final class BumplessTransfer implements Stateful {
    /** It takes this many steps, and their usual move is a mean over about as many. */
    private static final int STEPS = 20;

    private final double[] usualMove;
    private final double[] before;
    private int stepsLeft;
    private int watched;

    BumplessTransfer(int inputs) {
        usualMove = new double[inputs];
        before = new double[inputs];
    }

    /** Notes a step under manual control, with the input that was last applied. */
    void watch(double[] applied) {
        watched = followsManual() ? Math.min(STEPS, watched + 1) : 0;
        for (int j = 0; j < applied.length; j++) {
            usualMove[j] =
                    watched == 0 ? 0 : usualMove[j] + (Math.abs(applied[j] - before[j]) - usualMove[j]) / watched;
        }
        Kernels.copy(applied, before);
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

    /** Limits the moves of a step under automatic control. */
    void limit(double[] last, double[] wanted) {
        double share = (double) (STEPS - stepsLeft) / STEPS;
        for (int j = 0; j < wanted.length && isUnderWay(); j++) {
            double move = wanted[j] - last[j];
            double most = followsManual() ? 0 : Math.max(usualMove[j], share * share * Math.abs(move));
            wanted[j] = last[j] + Math.max(-most, Math.min(most, move));
        }
    }

    /** Ends a step under automatic control. */
    void advance() {
        stepsLeft = Math.max(0, stepsLeft - 1);
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("usualMove", usualMove);
        archive.numbers("before", before);
        stepsLeft = archive.count("stepsLeft", stepsLeft);
        watched = archive.count("watched", watched);
    }
}
