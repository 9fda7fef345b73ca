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
 * @param sensitivities where the model has known structure, the weights and the prior information are on its parameters, and Σ adds
 *     Σ_r G_r Σ G_rᵀ to that information, for these G. Otherwise there are none.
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
        double budget,
        List<Matrix> sensitivities) {
    /** The price of what is still unknown after {@code until} steps. */
    public record Term(long until, Matrix weight) {}

    public DesignProblem {
        terms = List.copyOf(terms);
        sensitivities = List.copyOf(sensitivities);
    }

    /** For a model with no known structure. */
    public DesignProblem(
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
        this(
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
                budget,
                List.of());
    }

    /** The same with the terms' weights on parameters, of which this much is known. */
    public DesignProblem onParameters(Matrix information, List<Matrix> ofParameters) {
        return new DesignProblem(
                system,
                noise,
                initialMoment,
                horizon,
                terms,
                information,
                costWeight,
                terminalCost,
                budgetWeight,
                terminalBudget,
                budget,
                ofParameters);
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
                budget,
                sensitivities);
    }
}
