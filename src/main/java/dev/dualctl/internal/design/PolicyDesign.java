package dev.dualctl.internal.design;

import dev.dualctl.internal.design.DesignOptions.StepRule;
import dev.dualctl.internal.design.DesignResult.Ending;
import dev.dualctl.internal.design.DesignResult.Share;
import dev.dualctl.internal.lq.Policy;
import java.util.List;

/** Solves a {@link DesignProblem}, by {@link FrankWolfe} over feedback policies. */
public final class PolicyDesign {
    /** A policy that strays from its mixture by more than this share is reported as it is. */
    private static final double NOTICEABLE = 1e-7;

    private final DesignProblem problem;
    private final DesignOptions options;
    private final Objective objective;
    private final MinimumEnergy base;
    private final Atom<Policy> minEnergy;

    private PolicyDesign(DesignProblem problem, DesignOptions options) {
        this.problem = problem;
        this.options = options;
        objective = Objective.of(problem);
        base = new MinimumEnergy(problem);
        minEnergy = base.atom();
    }

    /** Refuses, as bad input, a problem in which no policy has a finite energy or a finite objective. */
    public static DesignResult solve(DesignProblem problem, DesignOptions options) {
        return new PolicyDesign(problem, options).solve();
    }

    /**
     * The objective of any policy, within the budget or not; infinite if it leaves the information singular. A policy
     * that ends before the horizon goes on with its last run.
     */
    public static double objective(DesignProblem problem, Policy policy) {
        return Objective.of(problem).at(Point.of(problem, policy));
    }

    /** The objective of some other first steps, after which a mixture goes on as it was planned. */
    public static double objective(DesignProblem problem, Policy.Segment first, List<Share> mixture) {
        return Objective.of(problem)
                .at(Point.mix(
                        mixture.stream().mapToDouble(Share::weight).toArray(),
                        mixture.stream()
                                .map(share -> Point.of(problem, share.policy().beginningWith(first)))
                                .toArray(Point[]::new)));
    }

    private DesignResult solve() {
        ActiveSet<Policy> quiet = new ActiveSet<>(objective, minEnergy);
        if (!(problem.budget() * (1 - 2 * LinearOracle.MARGIN) > minEnergy.point().energy)) {
            return result(
                    quiet,
                    new FrankWolfe.Progress(Ending.BUDGET_TOO_SMALL, Double.POSITIVE_INFINITY, List.of(quiet.value())),
                    0);
        }
        DualBound dualBound = new DualBound(problem, minEnergy.point().energy);
        boolean literal = options.stepRule() == StepRule.OPEN_LOOP;
        ActiveSet<Policy> iterate = literal && Double.isFinite(quiet.value())
                ? quiet
                : new Dither(problem, objective, base, options.tolerance())
                        .start(dualBound, value -> FrankWolfe.WEIGHT_SLACK * options.goal(value));
        PolicyOracle oracle = new PolicyOracle(problem, base, dualBound, literal);
        FrankWolfe.Progress progress = FrankWolfe.minimise(iterate, oracle, dualBound.bound(), options);
        return result(iterate, progress, oracle.sweeps());
    }

    private DesignResult result(ActiveSet<Policy> iterate, FrankWolfe.Progress progress, int sweeps) {
        long steps = Math.min(options.policySteps(), problem.horizon());
        Policy policy = MarkovPolicy.of(problem, iterate, minEnergy.choice(), steps);
        Point point = steps == problem.horizon() ? achieved(policy, iterate) : iterate.point();
        double value = objective.at(point);
        double bound = Math.min(value, progress.bound());
        return new DesignResult(
                value,
                bound,
                options.gap(value, bound),
                point.energy,
                minEnergy.point().energy,
                progress.iterations(),
                progress.ending() == Ending.CONVERGED && value - bound > options.goal(value)
                        ? Ending.STALLED
                        : progress.ending(),
                progress.history(),
                sweeps,
                policy,
                iterate.mixture(Share::new));
    }

    /** The mixture's point, unless its policy misses that: with singular noise, huge gains can amplify rounding. */
    private Point achieved(Policy policy, ActiveSet<Policy> iterate) {
        Point actual = Point.of(problem, policy);
        Point planned = iterate.point();
        boolean misses = Math.abs(objective.at(actual) - iterate.value()) > NOTICEABLE * iterate.value()
                || Math.abs(actual.energy - planned.energy) > NOTICEABLE * planned.energy;
        return misses ? actual : planned;
    }
}
