package dev.dualctl.internal.strategy.test;

import java.util.function.IntPredicate;

/** Counts the iterations of all stages of a design as one series, so that stopping at the same count again gives the same design. */
final class Effort {
    private final IntPredicate stop;
    private int iterations;
    private boolean stopped;

    Effort(IntPredicate stop) {
        this.stop = stop;
    }

    /** Whether one more iteration may run, which is then counted. */
    boolean goesOn() {
        stopped = stopped || stop.test(iterations);
        iterations += stopped ? 0 : 1;
        return !stopped;
    }

    int iterations() {
        return iterations;
    }
}
