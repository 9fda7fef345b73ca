package dev.dualctl.internal.settings;

import dev.dualctl.internal.linalg.Matrix;

/**
 * A setpoint that goes through ramps and holds, counted in the steps of the run.
 *
 * @param corners a row for each: its step, and the setpoint there. The first is at step 0, and two at one step make a jump.
 * @param repeats whether it begins again after the last, and does not stay there
 */
public record Recipe(Matrix corners, boolean repeats) {
    /** Sets the entries of {@code into} from {@code offset} on to the setpoint at a step. Allocates nothing. */
    public void at(long step, double[] into, int offset) {
        int last = corners.rows() - 1;
        double end = corners.get(last, 0);
        double time = repeats ? step % end : Math.min((double) step, end);
        int before = 0;
        while (before < last && corners.get(before + 1, 0) <= time) {
            before++;
        }
        int after = Math.min(last, before + 1);
        double share = after == before
                ? 0
                : (time - corners.get(before, 0)) / (corners.get(after, 0) - corners.get(before, 0));
        for (int i = 1; i < corners.columns(); i++) {
            into[offset + i - 1] = corners.get(before, i) + share * (corners.get(after, i) - corners.get(before, i));
        }
    }
}
