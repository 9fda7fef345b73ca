package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import java.util.List;

/**
 * An experiment to plan. With z = (x, u) and Σ_τ = E Σ_{t<τ} z zᵀ, it minimises over causal policies
 *
 * <pre>Tr(costWeight Σ_H) + Σ_j Tr(weight_j (priorInformation + Σ_until_j)⁻¹) + Tr(terminalCost X_H)</pre>
 *
 * subject to Tr(budgetWeight Σ_H) + Tr(terminalBudget X_H) ≤ budget, where X_t = E x_t x_tᵀ.
 *
 * @param initialMoment X₀, which is x₀x₀ᵀ for a known first state
 * @param terms in rising order of {@code until}, none beyond the horizon
 */
public record DesignProblem(
        LinearSystem system,
        Matrix noise,
        Matrix initialMoment,
        long horizon,
        List<Term> terms,
        Matrix priorInformation,
        Matrix costWeight,
        Matrix terminalCost,
        Matrix budgetWeight,
        Matrix terminalBudget,
        double budget) {

    /** The price of what is still unknown after {@code until} steps. */
    public record Term(long until, Matrix weight) {}

    public DesignProblem {
        terms = List.copyOf(terms);
    }

    public DesignProblem withBudget(double budget) {
        return new DesignProblem(
                system,
                noise,
                initialMoment,
                horizon,
                terms,
                priorInformation,
                costWeight,
                terminalCost,
                budgetWeight,
                terminalBudget,
                budget);
    }
}
