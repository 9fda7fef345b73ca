package dev.dualctl.internal.design;

import dev.dualctl.internal.lq.Policy;
import java.util.List;

/**
 * A policy, and how far from the best it can be at most.
 *
 * @param lowerBound no policy within the budget has a lower objective
 * @param gap (objective − lowerBound) / (objective − baseline)
 * @param minBudget b₀, what the minimum-energy policy spends
 * @param history the objective at the start and after each iteration
 * @param sweeps how many Riccati recursions the oracle ran, in {@code iterations} + 1 calls
 * @param policy the Markov policy that has the mixture's moments at every step, as far as it was asked for
 * @param mixture the atoms; drawing one by weight and following it throughout has those moments only on average
 */
public record DesignResult(
        double objective,
        double lowerBound,
        double gap,
        double budgetUsed,
        double minBudget,
        int iterations,
        Ending ending,
        List<Double> history,
        int sweeps,
        Policy policy,
        List<Share> mixture) {

    /** Why the iterations ended. */
    public enum Ending {
        /** The gap is within the tolerance. */
        CONVERGED,
        ITERATION_LIMIT,
        /** The caller asked for it. */
        STOPPED,
        /** Rounding keeps the gap from closing further. */
        STALLED,
        /** The budget is at most b₀, and the policy is the minimum-energy one. */
        BUDGET_TOO_SMALL
    }

    /** An atom's policy and its weight in the mixture. */
    public record Share(double weight, Policy policy) {}

    public DesignResult {
        history = List.copyOf(history);
        mixture = List.copyOf(mixture);
    }
}
