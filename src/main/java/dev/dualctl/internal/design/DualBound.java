package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import org.jspecify.annotations.Nullable;

/**
 * The best lower bound so far on the optimal value. The minimum of any tangent within the budget is such a bound: for
 * the tangent at the iterate, f − ⟨∇f, Σ⟩ + v(λ) − λβ. The same sweep also gives the bound of the tangent sY for s < 1,
 * and far from the optimum the best s gives much more.
 */
final class DualBound {
    private static final int MAX_HALVINGS = 40;

    /** The weight of the best tangent so far in the next one to try. */
    private static final double STEADINESS = 0.3;

    private final double budget;

    /** A κ ≥ 0 such that no policy's cost is below κ times its energy. */
    private final double costPerEnergy;

    private double bound;
    private @Nullable Tangent best;
    private double bestScale;

    DualBound(DesignProblem problem, double minEnergy) {
        budget = problem.budget();
        costPerEnergy = costPerEnergy(problem);
        bound = costPerEnergy * minEnergy;
    }

    double bound() {
        return bound;
    }

    /** The budget, or less if every policy that spends more has an objective above {@code value}. */
    double usefulBudget(double value) {
        return costPerEnergy > 0 ? Math.min(budget, value / costPerEnergy) : budget;
    }

    /** The iterate's tangent swings about the optimal one; drawn towards the best so far, it gives better bounds. */
    Tangent steadied(Tangent tangent) {
        return best == null ? tangent : tangent.blend(1 - STEADINESS, best, STEADINESS * bestScale);
    }

    /** Takes in what the oracle found for a tangent, within a budget that the optimum is known to keep. */
    void improve(Tangent tangent, double usefulBudget, LinearOracle.Answer answer) {
        Point point = answer.atom().point();
        double lowest = tangent.at(point) - answer.error() - tangent.rounding(point);
        // bound(s) = κβ + 2 s height − s² D, which is the lowest value at s = 1 and holds for s² ≥ κ / (κ + λ)
        double ceiling = costPerEnergy * usefulBudget;
        double d = ceiling + 2 * tangent.height() - lowest;
        double min = costPerEnergy == 0 ? 0 : Math.sqrt(costPerEnergy / (costPerEnergy + answer.multiplier()));
        double s = d > 0 ? Math.min(1, Math.max(min, tangent.height() / d)) : 1;
        double candidate = s < 1 ? ceiling + 2 * s * tangent.height() - s * s * d : lowest;
        if (candidate > bound) {
            bound = candidate;
            best = tangent;
            bestScale = s;
        }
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
        for (int halvings = 0; halvings < MAX_HALVINGS && ratio > 0; halvings++, ratio /= 2) {
            if (Symmetric.isPositiveSemidefinite(cost.plus(-ratio, energy))
                    && Symmetric.isPositiveSemidefinite(
                            problem.terminalCost().plus(-ratio, problem.terminalBudget()))) {
                return ratio;
            }
        }
        return 0;
    }
}
