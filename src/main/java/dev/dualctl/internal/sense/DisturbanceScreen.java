package dev.dualctl.internal.sense;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;

/**
 * Keeps a wild reading of a measured disturbance, such as a logger's −999, from being fed forward or learnt from. The last
 * value stands in for it. A reading that stays wild is believed. It allocates nothing.
 */
final class DisturbanceScreen implements Stateful {
    /** A reading is wild if it jumps by this many times the range so far, once that rests on some samples. */
    private static final double WILD = 10;

    private static final int MIN_SAMPLES = 20;
    private static final int MAX_HELD = 2;

    private final int first;
    private final double[] passed;
    private final double[] min;
    private final double[] max;
    private final int[] held;
    private long samples;
    private int newlyHeld = -1;

    DisturbanceScreen(IncrementLayout layout) {
        first = layout.controlled();
        passed = new double[layout.outputs()];
        min = new double[passed.length];
        max = new double[passed.length];
        held = new int[passed.length];
    }

    /** Returns the outputs with that done. The array is the same at every step. */
    double[] pass(double[] outputs) {
        System.arraycopy(outputs, 0, passed, 0, first);
        newlyHeld = -1;
        for (int i = first; i < passed.length; i++) {
            boolean wild = samples >= MIN_SAMPLES
                    && max[i] > min[i]
                    && Math.abs(outputs[i] - passed[i]) > WILD * (max[i] - min[i]);
            held[i] = wild && held[i] < MAX_HELD ? held[i] + 1 : 0;
            newlyHeld = held[i] == 1 ? i : newlyHeld;
            passed[i] = held[i] > 0 ? passed[i] : outputs[i];
            min[i] = samples == 0 ? passed[i] : Math.min(min[i], passed[i]);
            max[i] = samples == 0 ? passed[i] : Math.max(max[i], passed[i]);
        }
        samples++;
        return passed;
    }

    int newlyHeld() {
        return newlyHeld;
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("passed", passed);
        archive.numbers("min", min);
        archive.numbers("max", max);
        archive.counts("held", held);
        samples = archive.count("samples", samples);
    }
}
