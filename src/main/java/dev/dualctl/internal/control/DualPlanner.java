package dev.dualctl.internal.control;

import dev.dualctl.internal.design.DesignOptions;
import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.design.DesignProblem.Term;
import dev.dualctl.internal.design.DesignResult;
import dev.dualctl.internal.design.FrankWolfe;
import dev.dualctl.internal.estimate.Tune;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.lq.TaskHessian;
import java.util.List;
import java.util.function.IntPredicate;

final class DualPlanner implements Planner {
    private static final double TOLERANCE = Tune.get("tol", 0.02);
    private static final int MOST_ITERATIONS = (int) Tune.get("iters", 30);

    @Override
    public Plan plan(Situation now, IntPredicate stop) {
        Cost cost = now.cost();
        Lqr lqr = now.lqr();
        for (int i = 0; now.settings().uses(Ingredient.CAUTION) && i < Tune.get("rounds", 1); i++) {
            Cost cautious = Cost.of(
                    now.cost().weight().plus(Tune.get("caution", 1), now.priceOfError(lqr)),
                    now.system().states());
            var next = Lqr.solve(now.system(), cautious);
            if (next.isEmpty()) {
                break;
            }
            cost = cautious;
            lqr = next.get();
        }
        if (!now.settings().uses(Ingredient.PROBING) || Tune.get("noprobe", 0) > 0) {
            return Plan.feedback(lqr.gain());
        }
        Matrix hessian = !now.settings().uses(Ingredient.TASK_HESSIAN)
                ? PaperPlanner.surrogateHessian(now)
                : Tune.get("hcaut", 0) > 0
                        ? TaskHessian.partialTrace(now.system(), cost, lqr, now.noise())
                        : TaskHessian.partialTrace(now.system(), now.cost(), now.lqr(), now.noise());
        List<Term> terms = now.futureLosses(hessian.times(0.5 * Tune.get("w", 0.5)));
        if (terms.isEmpty()) {
            return Plan.feedback(lqr.gain());
        }
        Policy.Run steady = Policy.Run.quiet(now.stepsToGo(), lqr.gain());
        double unavoidable = lqr.costToGo().dot(now.initialMoment()) + now.stepsToGo() * lqr.averageCost(now.noise());
        double budget = FrankWolfe.objective(now.problem(cost.weight(), lqr.costToGo(), terms, 0), Policy.of(steady));
        DesignProblem problem = now.problem(cost.weight(), lqr.costToGo(), terms, budget);
        DesignResult result = FrankWolfe.solve(
                problem,
                DesignOptions.DEFAULTS
                        .withTolerance(TOLERANCE)
                        .withMostIterations(MOST_ITERATIONS)
                        .withBaseline(unavoidable)
                        .withPolicySteps(now.stepsToNextUpdate())
                        .withStop(stop));
        Policy policy =
                now.settings().uses(Ingredient.MARKOV_POLICY) ? result.policy() : PaperPlanner.drawAtom(result, now);
        return Plan.of(policy.until(now.stepsToNextUpdate(), steady), result.gap(), result.iterations());
    }
}
