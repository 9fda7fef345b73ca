package dev.dualctl.internal.strategy.identify;

import dev.dualctl.internal.design.DesignOptions;
import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.design.DesignResult;
import dev.dualctl.internal.design.PolicyDesign;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.strategy.Plan;
import dev.dualctl.internal.strategy.Planner;
import dev.dualctl.internal.strategy.PlanningContext;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Plans the rest of an identification episode on the energy that the meter has left. Every excitation sits on the same
 * minimum-energy feedback, which is all that remains once the budget is gone.
 */
public record IdentifyPlanner(Strategy.Identify strategy) implements Planner {

    /** An episode is planned for an estimate, so a closer solution would gain nothing. */
    private static final double TOLERANCE = 1e-3;

    private static final int MAX_ITERATIONS = 50;

    @Override
    public Plan plan(PlanningContext now, IntPredicate stop) {
        // The energy to expect includes what the error in the model adds, Tr(P Σw) zᵀΛ⁻¹z a step.
        Matrix weight = now.cost()
                .weight()
                .plus(now.lqr().averageCost(now.noise()), now.estimate().uncertainty());
        Cost energy = Cost.of(weight, now.system().states());
        Lqr calm = Lqr.solve(now.system(), energy).orElse(now.lqr());
        long steps = Math.min(now.stepsToNextUpdate(), now.stepsToGo()) - (strategy.reset() ? 1 : 0);
        if (now.allowance() <= 0 || steps == 0) {
            return Plan.feedback(calm.gain());
        }
        double spare = Math.max(0, now.allowance() - calm.costOver(steps, now.initialMoment(), now.noise()));
        Policy.Segment rest = Policy.Segment.quiet(1, calm.gain());
        return switch (strategy.excitation()) {
            case OPTIMAL -> optimal(problem(now, energy, calm, steps), rest, stop);
            case CERTAINTY_EQUIVALENCE -> Plan.feedback(now.lqr().gain());
            case WHITE_NOISE -> {
                Matrix shape = Symmetric.inverse(now.cost().r());
                double price = shape.dot(calm.inputPrice(now.system(), energy));
                yield Plan.of(
                        Policy.of(new Policy.Segment(steps, calm.gain(), shape.times(spare / steps / price)), rest));
            }
            case PERIODIC ->
                new Plan(
                        Policy.of(rest),
                        PeriodicInput.best(problem(now, energy, calm, steps), calm.gain(), spare),
                        0,
                        0);
        };
    }

    private static Plan optimal(DesignProblem problem, Policy.Segment rest, IntPredicate stop) {
        DesignResult result = PolicyDesign.solve(
                problem,
                DesignOptions.DEFAULTS
                        .withTolerance(TOLERANCE)
                        .withMaxIterations(MAX_ITERATIONS)
                        .withStop(stop));
        return Plan.of(result.policy().until(problem.horizon(), rest), result.gap(), result.iterations());
    }

    private DesignProblem problem(PlanningContext now, Cost energy, Lqr calm, long steps) {
        int n = now.system().states();
        Matrix weight = StackedState.weight(now.settings(), strategy.weight());
        return new DesignProblem(
                now.system(),
                now.noise(),
                now.initialMoment(),
                steps,
                List.of(new DesignProblem.Term(steps, weight)),
                now.information(),
                Matrix.zeros(weight.rows(), weight.rows()),
                Matrix.zeros(n, n),
                energy.weight(),
                strategy.reset() ? Matrix.zeros(n, n) : calm.costToGo(),
                now.allowance());
    }
}
