package dev.dualctl.internal.design;

import dev.dualctl.internal.design.DesignOptions.StepRule;
import dev.dualctl.internal.design.DesignResult.Ending;
import dev.dualctl.internal.lq.Policy;
import java.util.ArrayList;
import java.util.List;

/**
 * Solves a {@link DesignProblem}. Each iteration linearises the objective at a mixture of policies, asks the oracle for
 * the policy that is best under that gradient, tightens the lower bound, and moves the mixture. The result is a function
 * of the arguments alone, with the same bits on every JVM.
 */
public final class FrankWolfe {
    /** The share of the present gap that the oracle may leave unexplored. */
    private static final double ORACLE_SLACK = 0.25;

    /** The share of the present gap that the weights may leave unexplored. */
    private static final double WEIGHT_SLACK = 0.1;

    /** The share of the tolerance that is set aside for the steady-state shortcut. */
    private static final double SHORTCUT_SHARE = 0.05;

    /** Differences below this share of the objective are rounding. */
    private static final double ROUNDING = 1e-11;

    /** A policy that strays from its mixture by more than this share is reported as it is. */
    private static final double NOTICEABLE = 1e-7;

    /** Fully corrective steps have stalled when this many in a row leave the gap as it was. */
    private static final int PATIENCE = 10;

    private final DesignProblem problem;
    private final DesignOptions options;
    private final Objective objective;
    private final MinimumEnergy base;
    private final LinearOracle oracle;
    private final Atom minEnergy;
    private final DualBound dualBound;
    private final List<Double> history = new ArrayList<>();
    private int sweeps;

    private FrankWolfe(DesignProblem problem, DesignOptions options) {
        this.problem = problem;
        this.options = options;
        objective = new Objective(problem);
        base = new MinimumEnergy(problem);
        oracle = new LinearOracle(problem, base);
        minEnergy = base.atom();
        dualBound = new DualBound(problem, minEnergy.point().energy);
    }

    /** Refuses, as bad input, a problem in which no policy has a finite energy or a finite objective. */
    public static DesignResult solve(DesignProblem problem, DesignOptions options) {
        return new FrankWolfe(problem, options).solve();
    }

    /**
     * The objective of any policy, within the budget or not; infinite if it leaves the information singular. A policy
     * that ends before the horizon goes on with its last run.
     */
    public static double objective(DesignProblem problem, Policy policy) {
        return new Objective(problem).at(Point.of(problem, policy));
    }

    private DesignResult solve() {
        ActiveSet quiet = new ActiveSet(objective, minEnergy);
        if (!(problem.budget() * (1 - 2 * LinearOracle.MARGIN) > minEnergy.point().energy)) {
            history.add(quiet.value());
            return result(quiet, Ending.BUDGET_TOO_SMALL);
        }
        boolean literal = !isCorrective() && Double.isFinite(quiet.value());
        ActiveSet activeSet = literal
                ? quiet
                : new Dither(problem, objective, base, options.tolerance())
                        .start(dualBound, value -> WEIGHT_SLACK * goal(value));
        return result(activeSet, iterate(activeSet));
    }

    private Ending iterate(ActiveSet activeSet) {
        Ending closed = options.tolerance() < ROUNDING ? Ending.STALLED : Ending.CONVERGED;
        double narrowest = Double.POSITIVE_INFINITY;
        int idle = 0;
        for (int done = 0; ; done++) {
            double value = activeSet.value();
            history.add(value);
            if (value - dualBound.bound() <= goal(value)) {
                return closed;
            }
            LinearOracle.Answer answer = askOracle(activeSet);
            double gap = value - dualBound.bound();
            idle = gap < narrowest - ROUNDING * value ? 0 : idle + 1;
            narrowest = Math.min(narrowest, gap);
            if (gap <= goal(value)) {
                return closed;
            } else if (done >= options.maxIterations()) {
                return Ending.ITERATION_LIMIT;
            } else if (isCorrective() && idle >= PATIENCE) {
                return Ending.STALLED;
            } else if (options.stop().test(done)) {
                return Ending.STOPPED;
            }
            move(activeSet, answer, done, gap);
        }
    }

    /** Finds the next atom, and tightens the bound on the way. Only the paper's steps need an exact oracle. */
    private LinearOracle.Answer askOracle(ActiveSet activeSet) {
        double value = activeSet.value();
        double allowance = SHORTCUT_SHARE * goal(value);
        double accuracy = isCorrective() ? ORACLE_SLACK * (value - dualBound.bound()) : allowance;
        Tangent tangent = isCorrective() ? dualBound.steadied(activeSet.tangent()) : activeSet.tangent();
        double budget = dualBound.usefulBudget(value);
        LinearOracle.Answer answer = oracle.minimise(tangent, activeSet.point(), budget, accuracy, allowance);
        sweeps += answer.sweeps();
        dualBound.improve(tangent, budget, answer);
        return answer;
    }

    private void move(ActiveSet activeSet, LinearOracle.Answer answer, int done, double gap) {
        if (!isCorrective()) {
            activeSet.step(answer.atom(), 2.0 / (done + 2));
            return;
        }
        activeSet.add(answer.atom());
        // Where energy has a cost, the best design may want the new gains with less probing than the budget allows.
        answer.unprobed().map(base::atomOf).ifPresent(activeSet::add);
        activeSet.correct(WEIGHT_SLACK * gap);
    }

    private boolean isCorrective() {
        return options.stepRule() == StepRule.FULLY_CORRECTIVE;
    }

    /** The gap that is small enough, or that is all rounding. Rounding can also take an objective below zero. */
    private double goal(double value) {
        return Math.max(options.tolerance() * gapScale(value), ROUNDING * Math.abs(value));
    }

    /** What the gap is relative to: the objective less the baseline, unless that is lost in the objective's rounding. */
    private double gapScale(double value) {
        return Math.max(value - options.baseline(), value * Math.min(1, ROUNDING / options.tolerance()));
    }

    private DesignResult result(ActiveSet activeSet, Ending ending) {
        long steps = Math.min(options.policySteps(), problem.horizon());
        Policy policy = MarkovPolicy.of(problem, activeSet, minEnergy.policy(), steps);
        Point point = steps == problem.horizon() ? achieved(policy, activeSet) : activeSet.point();
        double value = objective.at(point);
        double bound = ending == Ending.BUDGET_TOO_SMALL ? value : Math.min(value, dualBound.bound());
        return new DesignResult(
                value,
                bound,
                value > bound ? (value - bound) / gapScale(value) : 0,
                point.energy,
                minEnergy.point().energy,
                history.size() - 1,
                ending == Ending.CONVERGED && value - bound > goal(value) ? Ending.STALLED : ending,
                history,
                sweeps,
                policy,
                activeSet.shares());
    }

    /** The mixture's point, unless its policy misses that: with singular noise, huge gains can amplify rounding. */
    private Point achieved(Policy policy, ActiveSet activeSet) {
        Point actual = Point.of(problem, policy);
        Point planned = activeSet.point();
        boolean misses = Math.abs(objective.at(actual) - activeSet.value()) > NOTICEABLE * activeSet.value()
                || Math.abs(actual.energy - planned.energy) > NOTICEABLE * planned.energy;
        return misses ? actual : planned;
    }
}
