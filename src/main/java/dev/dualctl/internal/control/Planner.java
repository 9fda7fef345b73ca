package dev.dualctl.internal.control;

import java.util.function.IntPredicate;

/** What a strategy does at an update. It has no state: the same situation gives the same plan. */
@FunctionalInterface
interface Planner {
    /** Plans up to the next update at least. The policy's last run is feedback that can hold for ever. */
    Plan plan(Situation situation, IntPredicate stop);
}
