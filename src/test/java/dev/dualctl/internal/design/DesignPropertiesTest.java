package dev.dualctl.internal.design;

import static dev.dualctl.internal.design.DesignOptions.DEFAULTS;
import static dev.dualctl.testing.Matrices.gaussian;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dualctl.internal.design.DesignProblem.Term;
import dev.dualctl.internal.design.DesignResult.Ending;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.lq.Policy.Segment;
import dev.dualctl.testing.DesignProblems;
import dev.dualctl.testing.DesignProblems.Redesign;
import dev.dualctl.testing.PlainEvaluation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random systems of up to 5 states and 3 inputs, with spectral radii from 0.3 to 1.5. */
class DesignPropertiesTest {
    private static final DesignOptions OPTIONS = DEFAULTS.withTolerance(1e-4);

    @Property(tries = 150, seed = "1")
    void thePolicyKeepsTheBudgetAndAchievesTheCertifiedObjective(@ForAll long seed) {
        Random random = new Random(seed);
        DesignProblem problem = inOtherUnits(problem(random), random);

        DesignResult result = PolicyDesign.solve(problem, OPTIONS);
        PlainEvaluation achieved = PlainEvaluation.of(problem, result.policy());

        assertThat(result.ending()).isEqualTo(Ending.CONVERGED);
        assertThat(result.gap()).isLessThanOrEqualTo(1e-4);
        assertThat(result.budgetUsed()).isLessThanOrEqualTo(problem.budget());
        assertThat(achieved.energy()).isLessThanOrEqualTo(problem.budget() * (1 + 1e-7));
        assertThat(achieved.objective()).isCloseTo(result.objective(), withinPercentage(1e-4));
    }

    /** Rivals run from small changes of the optimum, which are the hardest to stay below, to unrelated policies. */
    @Property(tries = 60, seed = "2")
    void noFeasiblePolicyBeatsTheBound(@ForAll long seed) {
        Random random = new Random(seed);
        DesignProblem problem = problem(random);
        double bound =
                PolicyDesign.solve(inOtherUnits(problem, random), OPTIONS).lowerBound();
        Policy nearlyBest = PolicyDesign.solve(problem.withBudget(problem.budget() * (1 - 1e-4)), OPTIONS)
                .policy();

        int feasible = 0;
        for (double change = 1e-8; change < 10; change *= 3) {
            PlainEvaluation rival = PlainEvaluation.of(problem, perturbed(nearlyBest, change, random));
            if (rival.energy() <= problem.budget()) {
                assertThat(rival.objective()).isGreaterThanOrEqualTo(bound);
                feasible++;
            }
        }
        assertThat(feasible).isPositive();
    }

    /** A loose tolerance makes the steady-state shortcut coarse, and long horizons make it count. */
    @Property(tries = 100, seed = "3")
    void aRedesignsBoundHoldsAgainstAFarFinerSolution(@ForAll long seed) {
        Random random = new Random(seed);
        LinearSystem system = system(random);
        int n = system.states();
        Cost cost = new Cost(semidefinite(random, n, n + 1), semidefinite(random, system.inputs(), 5));
        long toGo = (long) Math.pow(10, 6.7 * random.nextDouble());
        Redesign redesign = DesignProblems.redesign(random, system, cost, semidefinite(random, n, n + 1), 30, toGo);
        DesignProblem problem = redesign.problem().withBudget(Double.POSITIVE_INFINITY);

        DesignResult coarse = PolicyDesign.solve(inOtherUnits(problem, random), redesign.options());
        DesignResult fine = PolicyDesign.solve(problem, redesign.options().withTolerance(2e-4));

        double rounding = 1e-10 * fine.objective();
        assertThat(coarse.ending()).isEqualTo(Ending.CONVERGED);
        assertThat(coarse.iterations()).isLessThanOrEqualTo(20);
        assertThat(coarse.lowerBound()).isLessThanOrEqualTo(fine.objective() + rounding);
        assertThat(coarse.objective())
                .isCloseTo(
                        fine.objective(),
                        within(0.02
                                        * Math.abs(coarse.objective()
                                                - redesign.options().baseline())
                                + rounding));
    }

    private static LinearSystem system(Random random) {
        return DesignProblems.randomSystem(
                random, 1 + random.nextInt(5), 1 + random.nextInt(3), 0.3 + 1.2 * random.nextDouble());
    }

    /** Singular weights, no noise, an added cost and a first state each turn up in some of them. */
    private static DesignProblem problem(Random random) {
        LinearSystem system = system(random);
        int n = system.states();
        int d = n + system.inputs();
        int horizon = 1 + random.nextInt(random.nextBoolean() ? 8 : 60);
        List<Term> terms = new ArrayList<>();
        for (int until = 1 + random.nextInt(horizon); until <= horizon; until += 1 + random.nextInt(horizon)) {
            terms.add(new Term(until, semidefinite(random, d, 1 + random.nextInt(d + 1))));
        }
        DesignProblem problem = new DesignProblem(
                system,
                semidefinite(random, n, random.nextInt(4) == 0 ? random.nextInt(n) : n),
                semidefinite(random, n, random.nextInt(2)),
                horizon,
                terms,
                semidefinite(random, d, d + 2).times(Math.pow(10, 3 * random.nextDouble() - 2)),
                semidefinite(random, d, random.nextBoolean() ? 0 : d).times(0.01),
                Matrix.zeros(n, n),
                semidefinite(random, d, d + 2),
                Matrix.zeros(n, n),
                0);
        double min = PolicyDesign.solve(problem, OPTIONS).minBudget();
        return problem.withBudget(min + (1 + min) * Math.pow(10, 4 * random.nextDouble() - 2));
    }

    /** The same problem with each signal's unit changed by a factor between 1e-3 and 1e3. */
    private static DesignProblem inOtherUnits(DesignProblem problem, Random random) {
        int n = problem.system().states();
        double[] factors = random.doubles(n + problem.system().inputs(), -3, 3)
                .map(exponent -> Math.pow(10, exponent))
                .toArray();
        Matrix up = Matrix.diagonal(factors);
        Matrix down = Matrix.diagonal(Arrays.stream(factors).map(f -> 1 / f).toArray());
        return new DesignProblem(
                LinearSystem.of(
                        up.block(0, 0, n, n).times(problem.system().theta()).times(down)),
                up.block(0, 0, n, n).sandwich(problem.noise()),
                up.block(0, 0, n, n).sandwich(problem.initialMoment()),
                problem.horizon(),
                problem.terms().stream()
                        .map(term -> new Term(term.until(), up.sandwich(term.weight())))
                        .toList(),
                up.sandwich(problem.priorInformation()),
                down.sandwich(problem.costWeight()),
                down.block(0, 0, n, n).sandwich(problem.terminalCost()),
                down.sandwich(problem.budgetWeight()),
                down.block(0, 0, n, n).sandwich(problem.terminalBudget()),
                problem.budget());
    }

    private static Policy perturbed(Policy policy, double change, Random random) {
        List<Segment> runs = new ArrayList<>();
        for (Segment run : policy.segments()) {
            int m = run.gain().rows();
            Matrix gain = run.gain().plus(change, gaussian(random, m, run.gain().columns()));
            Matrix probe = run.probe().times(1 / (1 + change)).plus(change * change, semidefinite(random, m, 1));
            runs.add(new Segment(run.steps(), gain, probe));
        }
        return new Policy(runs);
    }

    private static Matrix semidefinite(Random random, int size, int rank) {
        return gaussian(random, size, rank).sandwich(Matrix.identity(rank));
    }
}
