package dev.dualctl.internal.strategy.baseline;

import dev.dualctl.internal.design.DesignOptions;
import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.design.DesignResult;
import dev.dualctl.internal.design.PolicyDesign;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.strategy.Plan;
import dev.dualctl.internal.strategy.Planner;
import dev.dualctl.internal.strategy.PlanningContext;
import java.util.List;
import java.util.function.IntPredicate;

/** Section V-D of the paper as written: the identity for the Hessian, steps of 2 / (i + 2), and one sampled atom. */
public final class PaperPlanner implements Planner {
    /** The authors run 400, and report the same results with 100. */
    private static final int ITERATIONS = 100;

    /** The iterations end early only at a gap too small to show in a regret. */
    private static final double TOLERANCE = 1e-4;

    /** The budget is the cost of certainty equivalence with probing of variance 0.1 / (t + 1). */
    private static final double BUDGET_PROBE = 0.1;

    @Override
    public Plan plan(PlanningContext now, IntPredicate stop) {
        Policy comparison = Baselines.decayingProbe(now, now.lqr().gain(), now.stepsToGo(), BUDGET_PROBE, 1);
        double budget = PolicyDesign.objective(now.problem(noTerminalCost(now), List.of(), 0), comparison);
        DesignResult result = PolicyDesign.solve(
                problem(now, budget),
                DesignOptions.DEFAULTS
                        .withStepRule(DesignOptions.StepRule.OPEN_LOOP)
                        .withTolerance(TOLERANCE)
                        .withMaxIterations(ITERATIONS)
                        .withPolicySteps(1)
                        .withStop(stop));
        Policy policy = drawAtom(result, now)
                .until(
                        now.stepsToNextUpdate(),
                        Policy.Segment.quiet(1, now.lqr().gain()));
        return Plan.of(policy, result.gap(), result.iterations());
    }

    static DesignProblem problem(PlanningContext now, double budget) {
        return now.problem(noTerminalCost(now), now.futureLosses(surrogateHessian(now)), budget);
    }

    /** Tr_Σw(H) for H = I. */
    public static Matrix surrogateHessian(PlanningContext now) {
        return Matrix.identity(now.estimate().root().rows()).times(now.noise().trace());
    }

    public static Policy drawAtom(DesignResult result, PlanningContext now) {
        double left = now.random().uniform();
        for (DesignResult.Share share : result.mixture()) {
            left -= share.weight();
            if (left < 0) {
                return share.policy();
            }
        }
        return result.mixture().get(result.mixture().size() - 1).policy();
    }

    private static Matrix noTerminalCost(PlanningContext now) {
        return Matrix.zeros(now.system().states(), now.system().states());
    }
}
