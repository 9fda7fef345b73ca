package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;

/**
 * Keeps bad readings out of the estimate. A reading that jumps may be a fault of the sensor, or the plant itself, so the
 * rows wait for a few steps. If the reading comes back by itself, they are dropped, and so are all that still have it in
 * their past. Otherwise they are learnt after all.
 */
final class SpikeFilter {
    /** A jump is a residual of more than a tolerance, whose square is this many times its variance. */
    private static final double JUMP = 400;

    /** One of this many tolerances is no plant's doing, however long it lasts. */
    private static final double WILD = 100;

    private static final int MAX_WAIT = 4;

    /** The reading is back when this share of the jump is left. */
    private static final double BACK = 0.25;

    /** Rows are dropped for at most this many times the lags on end, and then learnt for as long as the lags. */
    private static final int MAX_DROPPED = 4;

    private final IncrementLayout layout;
    private final Matrix units;

    private int output;
    private double jump;
    private double left;
    private int waiting;
    private int toDrop;
    private int dropped;
    private int toTrust;

    SpikeFilter(IncrementLayout layout, Matrix units) {
        this.layout = layout;
        this.units = units;
    }

    /**
     * Returns how many of the latest rows, this one among them, pass now. Allocates nothing.
     *
     * @param wasCalm whether the rows before were no surprise; if they were, this one is no jump
     */
    int release(double[] row, Residuals residuals, boolean wasCalm) {
        if (toTrust > 0) {
            toTrust--;
            dropped = 0;
            return 1;
        }
        if (isWild(row, residuals) || (waiting > 0 && isBack(row, residuals))) {
            waiting = 0;
            toDrop = layout.lags() + 1;
        }
        if (toDrop > 0) {
            toDrop--;
            if (++dropped > MAX_DROPPED * layout.lags()) {
                toDrop = 0;
                toTrust = layout.lags();
            }
            return 0;
        }
        dropped = 0;
        if (waiting == 0 && !(wasCalm && jumps(residuals))) {
            return 1;
        }
        waiting = (waiting + 1) % (MAX_WAIT + 1);
        return waiting == 0 ? MAX_WAIT + 1 : 0;
    }

    /** Whether the last row was dropped, with any that were waiting. */
    boolean isDropping() {
        return dropped > 0;
    }

    /** Whether the last row was the first to be dropped for a spike. */
    boolean foundSpike() {
        return dropped == 1;
    }

    private boolean isWild(double[] row, Residuals residuals) {
        for (int i = 0; i < layout.controlled(); i++) {
            if (Math.abs(row[layout.output(i)]) > WILD * units.get(i, 0)
                    && (toDrop > 0 || residuals.normalised(i) > JUMP)) {
                return true;
            }
        }
        return false;
    }

    private boolean jumps(Residuals residuals) {
        for (output = 0; output < layout.controlled(); output++) {
            if (residuals.normalised(output) > JUMP && Math.abs(residuals.of(output)) > units.get(output, 0)) {
                jump = residuals.of(output);
                left = jump;
                return true;
            }
        }
        return false;
    }

    /** A reading that the inputs have brought back was no spike. */
    private boolean isBack(double[] row, Residuals residuals) {
        left += row[layout.output(output)];
        return Math.abs(left) < BACK * Math.abs(jump) && -residuals.commanded(output, row) / jump < 1 - 2 * BACK;
    }
}
