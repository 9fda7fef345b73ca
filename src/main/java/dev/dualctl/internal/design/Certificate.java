package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;

/**
 * The best lower bound so far. For any Y, Tr(R Rᵀ A⁻¹) ≥ 2 Tr(YᵀR) − Tr(Y Yᵀ A), which is linear in A and so is what
 * the oracle minimises; Y = A⁻¹R at the iterate gives the Frank–Wolfe bound f − ⟨∇f, Σ⟩ + v(λ) − λβ. The same sweep
 * also bounds the problem for sY with s < 1, and far from the optimum the best s gives much more.
 */
final class Certificate {
    private static final int MOST_HALVINGS = 40;

    private final double budget;

    /** A κ ≥ 0 such that no policy's cost is below κ times its energy. */
    private final double costPerEnergy;

    private double bound;

    Certificate(DesignProblem problem, double leastEnergy) {
        budget = problem.budget();
        costPerEnergy = costPerEnergy(problem);
        bound = costPerEnergy * leastEnergy;
    }

    double bound() {
        return bound;
    }

    /** The budget, or less if every policy that spends more has an objective above {@code value}. */
    double usefulBudget(double value) {
        return costPerEnergy > 0 ? Math.min(budget, value / costPerEnergy) : budget;
    }

    /** Takes in what the oracle found, within the useful budget, for the gradient at a mixture. */
    void improve(Objective objective, Mixture mixture, Oracle.Answer answer) {
        double penalty = mixture.value() - mixture.point().cost;
        double ceiling = costPerEnergy * usefulBudget(mixture.value());
        double lowest =
                mixture.value() + objective.slope(mixture.point(), answer.atom().point()) - answer.error();
        // bound(s) = κβ + 2 s penalty − s² D, which is the Frank–Wolfe bound at s = 1 and holds for s² ≥ κ / (κ + λ)
        double d = ceiling + 2 * penalty - lowest;
        double least = costPerEnergy == 0 ? 0 : Math.sqrt(costPerEnergy / (costPerEnergy + answer.multiplier()));
        double s = Math.max(least, penalty / d);
        double candidate = d > 0 && s < 1 ? ceiling + 2 * s * penalty - s * s * d : lowest;
        bound = candidate > bound ? candidate : bound;
    }

    private static double costPerEnergy(DesignProblem problem) {
        Matrix cost = problem.costWeight();
        Matrix energy = problem.budgetWeight();
        if (cost.equals(energy) && problem.terminalCost().equals(problem.terminalBudget())) {
            return 1;
        }
        double ratio = Double.POSITIVE_INFINITY;
        for (int i = 0; i < cost.rows(); i++) {
            ratio = energy.get(i, i) > 0 ? Math.min(ratio, cost.get(i, i) / energy.get(i, i)) : ratio;
        }
        for (int halvings = 0; halvings < MOST_HALVINGS && ratio > 0; halvings++, ratio /= 2) {
            if (Symmetric.isPositiveSemidefinite(cost.plus(-ratio, energy))
                    && Symmetric.isPositiveSemidefinite(
                            problem.terminalCost().plus(-ratio, problem.terminalBudget()))) {
                return ratio;
            }
        }
        return 0;
    }
}
