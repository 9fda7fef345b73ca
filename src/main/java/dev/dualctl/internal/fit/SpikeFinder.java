package dev.dualctl.internal.fit;

import java.util.BitSet;

/** Finds where a signal leaves its usual range by a jump, and is back at its old level within a few samples. */
final class SpikeFinder {
    private static final int MAX_LENGTH = 3;

    /** The levels before and after differ by less than this share of the jump. */
    private static final double RETURN = 0.2;

    private final UsualValues usual;
    private final double minJump;
    private final boolean sticks;
    private final BitSet found = new BitSet();

    /** The latest samples, the newest first. */
    private final double[] values = new double[MAX_LENGTH + 2];

    // The first and the last index at which each stood.
    private final int[] firsts = new int[values.length];
    private final int[] lasts = new int[values.length];
    private long count;

    /** @param sticks whether a value that is repeated exactly counts as one sample, as that of a sensor which has failed does */
    SpikeFinder(UsualValues usual, double minJump, boolean sticks) {
        this.usual = usual;
        this.minJump = minJump;
        this.sticks = sticks;
    }

    void add(int index, double value) {
        if (sticks && count > 0 && value == values[0]) {
            lasts[0] = index;
            return;
        }
        for (int age = values.length - 1; age > 0; age--) {
            values[age] = values[age - 1];
            firsts[age] = firsts[age - 1];
            lasts[age] = lasts[age - 1];
        }
        values[0] = value;
        firsts[0] = index;
        lasts[0] = index;
        if (++count == 3) {
            // The first sample, like the last, has neighbours on one side only.
            test(2, 2, values[1], values[0]);
        }
        for (int length = 1;
                length <= MAX_LENGTH && length + 1 < count && Math.abs(value - values[1]) > minJump;
                length++) {
            test(1, length, values[length + 1], value);
        }
    }

    /** The indices of the samples in spikes, once all have been added. */
    BitSet finish() {
        if (count > 3) {
            test(0, 0, values[2], values[1]);
        }
        return found;
    }

    private void test(int newest, int oldest, double before, double after) {
        for (int age = newest; age <= oldest; age++) {
            double jump = Math.min(Math.abs(values[age] - before), Math.abs(values[age] - after));
            if (!(jump > minJump && Math.abs(after - before) < RETURN * jump && usual.distance(values[age]) > 0)) {
                return;
            }
        }
        found.set(firsts[oldest], lasts[newest] + 1);
    }
}
