package dev.dualctl.internal.estimate.monitor;

import java.util.Arrays;

/** Finds a reading that jumps far beyond all the earlier steps of its signal, and follows where it goes from there. */
final class JumpDetector {
    /** Where the signal that jumped is now. */
    enum Position {
        /** Less than halfway to where it jumped. */
        BACK,
        AWAY,
        /** More than twice as far: a runaway, and no sensor fault. */
        RUNNING_ON
    }

    /** A jump is a step of this many times the root mean square of the steps before it. */
    private static final double JUMP = 50;

    /** Fewer steps than this say too little about their usual size. */
    private static final int MIN_STEPS = 4;

    private final double[] squares;
    private final double[] steps;
    private int signal;
    private double origin;
    private double height;

    JumpDetector(int signals) {
        squares = new double[signals];
        steps = new double[signals];
    }

    /** Whether a signal jumps in a row (1, z, y), whose z begins with the signals as they were one step before y. */
    boolean jumps(double[] row) {
        for (int i = 0; i < steps.length; i++) {
            double step = Math.abs(reading(row, i) - row[1 + i]);
            if (steps[i] >= MIN_STEPS && step * step * steps[i] > JUMP * JUMP * squares[i]) {
                signal = i;
                origin = row[1 + i];
                height = step;
                return true;
            }
        }
        return false;
    }

    /** Counts the row's steps among the usual ones. */
    void count(double[] row) {
        for (int i = 0; i < steps.length; i++) {
            double step = reading(row, i) - row[1 + i];
            squares[i] += step * step;
            steps[i] += step == 0 ? 0 : 1;
        }
    }

    Position position(double[] row) {
        double distance = Math.abs(reading(row, signal) - origin);
        return distance > 2 * height ? Position.RUNNING_ON : distance > height / 2 ? Position.AWAY : Position.BACK;
    }

    /** The jump was real. Steps may stay larger now, so their usual size is learnt anew. */
    void forgetSteps() {
        Arrays.fill(squares, 0);
        Arrays.fill(steps, 0);
    }

    private double reading(double[] row, int index) {
        return row[row.length - steps.length + index];
    }
}
