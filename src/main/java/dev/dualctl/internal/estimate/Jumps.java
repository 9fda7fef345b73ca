package dev.dualctl.internal.estimate;

import java.util.Arrays;

/**
 * Sets aside the rows around a reading that jumps far beyond all that its signal has done. A sensor that reports −999
 * for a moment would otherwise outweigh every sound row for good. If the jump was real, only a few rows are lost.
 */
final class Jumps {
    /** A jump is a step of this many times the root mean square of the steps before it. */
    private static final double JUMP = 50;

    private static final int LEAST_STEPS = 4;

    /** A signal that stays away for this many rows, and is not stuck on one value, has really moved. */
    private static final int MOST_ROWS_AWAY = 16;

    /** So has one that goes on to this many times its jump: a runaway, which must be learnt from at once. */
    private static final double RUNAWAY = 2;

    private final int lags;
    private final double[] squares;
    private final double[] steps;

    /** Where each signal was before its jump, and how far it went; NaN if it is not away. */
    private final double[] origin;

    private final double[] height;
    private final int[] rowsAway;
    private int spoiltRows;

    /** @param lags in how many later rows a reading appears as a regressor */
    Jumps(int signals, int lags) {
        this.lags = lags;
        squares = new double[signals];
        steps = new double[signals];
        origin = new double[signals];
        height = new double[signals];
        rowsAway = new int[signals];
        Arrays.fill(origin, Double.NaN);
    }

    /**
     * Whether to set aside a row (1, z, y), whose z begins with the signals as they were one step before y.
     *
     * @param foreseen whether the estimate in use explains the row, in which case it holds no new jump
     */
    boolean spoil(double[] row, boolean foreseen) {
        boolean away = false;
        for (int i = 0; i < origin.length; i++) {
            away |= isAway(i, row[1 + i], row[row.length - origin.length + i], foreseen);
        }
        spoiltRows = away ? lags + 1 : Math.max(0, spoiltRows - 1);
        return spoiltRows > 0;
    }

    private boolean isAway(int i, double before, double now, boolean foreseen) {
        double step = Math.abs(now - before);
        if (!Double.isNaN(origin[i])) {
            rowsAway[i] += step > 0 ? 1 : 0;
            double distance = Math.abs(now - origin[i]);
            if (rowsAway[i] >= MOST_ROWS_AWAY || distance > RUNAWAY * height[i]) {
                // The move is real, so its rows are sound. The steps may stay larger, and are counted anew.
                spoiltRows = 0;
                squares[i] = 0;
                steps[i] = 0;
            } else if (distance > height[i] / 2) {
                return true;
            }
            origin[i] = Double.NaN;
        } else if (!foreseen && steps[i] >= LEAST_STEPS && step * step * steps[i] > JUMP * JUMP * squares[i]) {
            origin[i] = before;
            height[i] = step;
            rowsAway[i] = 0;
            return true;
        } else if (step > 0) {
            squares[i] += step * step;
            steps[i]++;
        }
        return false;
    }
}
