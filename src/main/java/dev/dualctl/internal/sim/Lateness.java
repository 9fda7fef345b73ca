package dev.dualctl.internal.sim;

/**
 * Real time without a clock: how late designs and replies come in a simulated loop.
 *
 * @param designSteps the steps from the request for a design to its arrival
 * @param lateShare the share of replies that miss their step, which the plant then takes under the input that it has
 * @param longestBurst late replies come in bursts of 1 to this many, each length equally likely
 * @param reportsApplied whether the plant says which input it applied
 */
public record Lateness(long designSteps, double lateShare, int longestBurst, boolean reportsApplied) {
    /** Lock-step. */
    public static final Lateness NONE = new Lateness(0, 0, 1, false);
}
