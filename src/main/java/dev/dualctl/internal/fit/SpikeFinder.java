package dev.dualctl.internal.fit;

import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** Finds where a signal leaves its usual range by a jump, and is back at its old level within a few samples. */
final class SpikeFinder {
    private static final int MAX_LENGTH = 3;

    /** The levels before and after differ by less than this share of the jump. */
    private static final double RETURN = 0.2;

    private final UsualValues usual;
    private final double minJump;
    private final LongConsumer found;

    /** The latest samples, the newest first. */
    private final double[] values = new double[MAX_LENGTH + 2];

    private final long[] indices = new long[values.length];
    private long count;

    /** @param found is told the index of each sample of a spike */
    SpikeFinder(UsualValues usual, double minJump, LongConsumer found) {
        this.usual = usual;
        this.minJump = minJump;
        this.found = found;
    }

    void add(long index, double value) {
        for (int age = values.length - 1; age > 0; age--) {
            values[age] = values[age - 1];
            indices[age] = indices[age - 1];
        }
        values[0] = value;
        indices[0] = index;
        if (++count == 3) {
            // The first sample has neighbours on one side only.
            test(2, 2, values[1], values[0]);
        }
        for (int length = 1;
                length <= MAX_LENGTH && length + 1 < count && Math.abs(value - values[1]) > minJump;
                length++) {
            test(1, length, values[length + 1], value);
        }
    }

    /** So has the last. */
    void finish() {
        if (count > 3) {
            test(0, 0, values[2], values[1]);
        }
    }

    private void test(int newest, int oldest, double before, double after) {
        for (int age = newest; age <= oldest; age++) {
            double jump = Math.min(Math.abs(values[age] - before), Math.abs(values[age] - after));
            if (!(jump > minJump && Math.abs(after - before) < RETURN * jump && usual.distance(values[age]) > 0)) {
                return;
            }
        }
        IntStream.rangeClosed(newest, oldest).forEach(age -> found.accept(indices[age]));
    }
}
