package dev.dualctl.internal.strategy;

import java.util.function.IntPredicate;

/** What a strategy does at an update. It has no state: the same situation gives the same plan. */
@FunctionalInterface
public interface Planner {
    /** Plans up to the next update at least. The policy's last segment is feedback that can hold for ever. */
    Plan plan(PlanningContext context, IntPredicate stop);
}
