package dev.dualctl.internal.study.everyday;

/**
 * One run beside the fixed controller's.
 *
 * @param costRatio its cost over the fixed controller's, learning included
 * @param laterCostRatio the same from the setpoint's first move on
 * @param lost whether it ends far off a setpoint that the fixed controller holds
 */
public record Score(long seed, double costRatio, double laterCostRatio, boolean lost, int failedDesigns) {
    static Score of(long seed, Trace run, Trace fixed, int failedDesigns) {
        int later = Conditions.SETPOINT_PERIOD;
        return new Score(
                seed,
                run.costFrom(0) / fixed.costFrom(0),
                run.costFrom(later) / fixed.costFrom(later),
                run.finalError() > 2 + 2 * fixed.finalError(),
                failedDesigns);
    }
}
