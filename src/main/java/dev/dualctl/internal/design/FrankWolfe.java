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
    private final Oracle oracle;
    private final Atom leastEnergy;
    private final Certificate certificate;
    private final List<Double> history = new ArrayList<>();
    private int sweeps;

    private FrankWolfe(DesignProblem problem, DesignOptions options) {
        this.problem = problem;
        this.options = options;
        objective = new Objective(problem);
        base = new MinimumEnergy(problem);
        oracle = new Oracle(problem, base);
        leastEnergy = base.atom();
        certificate = new Certificate(problem, leastEnergy.point().energy);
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
        Mixture quiet = new Mixture(objective, leastEnergy);
        if (!(problem.budget() * (1 - 2 * Oracle.MARGIN) > leastEnergy.point().energy)) {
            history.add(quiet.value());
            return result(quiet, Ending.BUDGET_TOO_SMALL);
        }
        boolean literal = !isCorrective() && Double.isFinite(quiet.value());
        Mixture mixture = literal
                ? quiet
                : new Dither(problem, objective, base, options.tolerance())
                        .start(certificate, value -> WEIGHT_SLACK * goal(value));
        return result(mixture, iterate(mixture));
    }

    private Ending iterate(Mixture mixture) {
        Ending closed = options.tolerance() < ROUNDING ? Ending.STALLED : Ending.CONVERGED;
        double narrowest = Double.POSITIVE_INFINITY;
        int idle = 0;
        for (int done = 0; ; done++) {
            double value = mixture.value();
            history.add(value);
            if (value - certificate.bound() <= goal(value)) {
                return closed;
            }
            Oracle.Answer answer = askOracle(mixture);
            double gap = value - certificate.bound();
            idle = gap < narrowest - ROUNDING * value ? 0 : idle + 1;
            narrowest = Math.min(narrowest, gap);
            if (gap <= goal(value)) {
                return closed;
            } else if (done >= options.mostIterations()) {
                return Ending.ITERATION_LIMIT;
            } else if (isCorrective() && idle >= PATIENCE) {
                return Ending.STALLED;
            } else if (options.stop().test(done)) {
                return Ending.STOPPED;
            }
            move(mixture, answer, done, gap);
        }
    }

    /** Finds the next atom, and tightens the bound on the way. Only the paper's steps need an exact oracle. */
    private Oracle.Answer askOracle(Mixture mixture) {
        double value = mixture.value();
        double allowance = SHORTCUT_SHARE * goal(value);
        double accuracy = isCorrective() ? ORACLE_SLACK * (value - certificate.bound()) : allowance;
        Tangent tangent = isCorrective() ? certificate.steadied(mixture.tangent()) : mixture.tangent();
        double budget = certificate.usefulBudget(value);
        Oracle.Answer answer = oracle.minimise(tangent, mixture.point(), budget, accuracy, allowance);
        sweeps += answer.sweeps();
        certificate.improve(tangent, budget, answer);
        return answer;
    }

    private void move(Mixture mixture, Oracle.Answer answer, int done, double gap) {
        if (!isCorrective()) {
            mixture.step(answer.atom(), 2.0 / (done + 2));
            return;
        }
        mixture.add(answer.atom());
        // Where energy has a cost, the best design may want the new gains with less probing than the budget allows.
        answer.unprobed().map(base::atomOf).ifPresent(mixture::add);
        mixture.correct(WEIGHT_SLACK * gap);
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

    private DesignResult result(Mixture mixture, Ending ending) {
        long steps = Math.min(options.policySteps(), problem.horizon());
        Policy policy = MarkovPolicy.of(problem, mixture, leastEnergy.policy(), steps);
        Point point = steps == problem.horizon() ? achieved(policy, mixture) : mixture.point();
        double value = objective.at(point);
        double bound = ending == Ending.BUDGET_TOO_SMALL ? value : Math.min(value, certificate.bound());
        return new DesignResult(
                value,
                bound,
                value > bound ? (value - bound) / gapScale(value) : 0,
                point.energy,
                leastEnergy.point().energy,
                history.size() - 1,
                ending == Ending.CONVERGED && value - bound > goal(value) ? Ending.STALLED : ending,
                history,
                sweeps,
                policy,
                mixture.shares());
    }

    /** The mixture's point, unless its policy misses that: with singular noise, huge gains can amplify rounding. */
    private Point achieved(Policy policy, Mixture mixture) {
        Point actual = Point.of(problem, policy);
        Point planned = mixture.point();
        boolean misses = Math.abs(objective.at(actual) - mixture.value()) > NOTICEABLE * mixture.value()
                || Math.abs(actual.energy - planned.energy) > NOTICEABLE * planned.energy;
        return misses ? actual : planned;
    }
}
