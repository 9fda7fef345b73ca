package dev.dualctl.internal.design;

import static dev.dualctl.internal.design.DesignOptions.DEFAULTS;
import static dev.dualctl.testing.DesignProblems.figure1a;
import static dev.dualctl.testing.DesignProblems.paperPlant;
import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import dev.dualctl.internal.design.DesignOptions.StepRule;
import dev.dualctl.internal.design.DesignResult.Ending;
import dev.dualctl.internal.design.DesignResult.Share;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.testing.DesignProblems;
import dev.dualctl.testing.DesignProblems.Redesign;
import dev.dualctl.testing.PlainEvaluation;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FrankWolfeTest {
    private static final Cost COST = new Cost(Matrix.identity(2), Matrix.identity(1));

    /** The optimum of Figure 1a's problem with a budget of 100, from a semidefinite program. */
    private static final double OPTIMUM = 0.0798468377;

    @ParameterizedTest
    @ValueSource(doubles = {20, 50, 100, 200, 500, 1000})
    void figure1aIsCertifiedInFewIterationsOfFewSweeps(double budget) {
        DesignResult result = PolicyDesign.solve(figure1a(budget), DEFAULTS.withTolerance(1e-4));

        assertThat(result.ending()).isEqualTo(Ending.CONVERGED);
        assertThat(result.iterations()).isLessThanOrEqualTo(20);
        assertThat(result.sweeps()).isLessThanOrEqualTo(12 * (result.iterations() + 1));
    }

    @ParameterizedTest
    @EnumSource
    void stoppingAtAnyIterationLeavesAFeasiblePolicyAndATrueGap(StepRule rule) {
        for (int count = 0; count < 8; count++) {
            int last = count;
            DesignResult result = PolicyDesign.solve(
                    figure1a(100), DEFAULTS.withStepRule(rule).withStop(done -> done == last));
            PlainEvaluation achieved = PlainEvaluation.of(figure1a(100), result.policy());

            assertThat(result.ending()).isEqualTo(Ending.STOPPED);
            assertThat(result.history()).hasSize(count + 1).endsWith(result.objective());
            assertThat(achieved.energy()).isLessThanOrEqualTo(100 * (1 + 1e-9));
            assertThat(achieved.objective()).isCloseTo(result.objective(), withinPercentage(1e-6));
            assertThat(result.lowerBound()).isPositive().isLessThan(OPTIMUM);
            assertThat(result.gap()).isCloseTo(1 - result.lowerBound() / result.objective(), within(1e-12));
        }
    }

    @Test
    void stoppingAtTheCountThatARunReachedGivesTheSameBits() {
        Redesign redesign = redesign(5000);
        DesignResult first = PolicyDesign.solve(redesign.problem(), redesign.options());

        assertThat(first.iterations()).isPositive();
        assertThat(PolicyDesign.solve(redesign.problem(), redesign.options().withStop(i -> i >= first.iterations())))
                .isEqualTo(first);
    }

    @Test
    void thePapersAtomsHaveItsWeightsAndOnAverageSpendTheBudget() {
        DesignResult result = PolicyDesign.solve(
                figure1a(100), DEFAULTS.withStepRule(StepRule.OPEN_LOOP).withMaxIterations(10));

        assertThat(result.mixture()).hasSize(10);
        for (int k = 0; k < 10; k++) {
            Share share = result.mixture().get(k);
            assertThat(share.weight()).isCloseTo(2.0 * (k + 1) / (10 * 11), within(1e-15));
            assertThat(PlainEvaluation.of(figure1a(100), share.policy()).energy())
                    .isCloseTo(100, within(1e-4));
        }
    }

    @Test
    void aBudgetBelowTheLeastGivesTheMinimumEnergyFeedback() {
        DesignProblem problem = redesign(200).problem().withBudget(1);
        Lqr lqr = Lqr.solve(paperPlant(), COST).orElseThrow();

        DesignResult result = PolicyDesign.solve(problem, DEFAULTS);

        assertThat(result.ending()).isEqualTo(Ending.BUDGET_TOO_SMALL);
        assertThat(result.minBudget())
                .isCloseTo(redesign(200).options().baseline(), withinPercentage(1e-9))
                .isEqualTo(result.budgetUsed());
        assertThat(result.policy().steps()).isEqualTo(200);
        for (Policy.Segment run : result.policy().segments()) {
            assertClose(run.gain(), lqr.gain(), 1e-9);
            assertThat(run.probe().isZero()).isTrue();
        }
    }

    @Test
    void aFirstStateOfZeroIsMetWithFeedbackAndNotWithAnOpenLoop() {
        DesignProblem problem = figure1a(100);
        Matrix steady = Lqr.solve(problem.system(), Cost.of(problem.budgetWeight(), 2))
                .orElseThrow()
                .gain();

        assertClose(
                PolicyDesign.solve(problem, DEFAULTS).policy().segments().get(0).gain(), steady, 1e-6);
    }

    @Test
    void theFirstStepsOfAPolicyAreTheSameWhenNoMoreAreAskedFor() {
        Policy whole = PolicyDesign.solve(figure1a(100), DEFAULTS).policy();
        Policy head =
                PolicyDesign.solve(figure1a(100), DEFAULTS.withPolicySteps(5)).policy();

        assertThat(head.segments()).isEqualTo(whole.segments().subList(0, 5));
    }

    @Test
    void aRedesignNeedsNoBudgetOfItsOwn() {
        Redesign redesign = redesign(5000);
        DesignResult given = PolicyDesign.solve(redesign.problem(), redesign.options());

        DesignResult free =
                PolicyDesign.solve(redesign.problem().withBudget(Double.POSITIVE_INFINITY), redesign.options());

        assertThat(free.ending()).isEqualTo(Ending.CONVERGED);
        assertThat(free.objective()).isCloseTo(given.objective(), withinPercentage(1e-6));
    }

    @Test
    void fiveMillionStepsTakeAtMostFiveTimesTheRunsOfFiveThousand() {
        DesignResult near =
                PolicyDesign.solve(redesign(5000).problem(), redesign(5000).options());
        DesignResult far = PolicyDesign.solve(
                redesign(5_000_000).problem(), redesign(5_000_000).options());

        assertThat(far.ending()).isEqualTo(Ending.CONVERGED);
        assertThat(longestAtom(far)).isLessThanOrEqualTo(5 * longestAtom(near));
    }

    @Test
    void aPlantWithHistoryStatesAndSoSingularNoiseIsDesignedFor() {
        LinearSystem lagged = new LinearSystem(matrix("1.5 -0.56 0.2; 1 0 0; 0 0 0"), matrix("0.1; 0; 1"));
        Matrix first = Matrix.diagonal(1, 0, 0);
        Redesign redesign =
                DesignProblems.redesign(new Random(1), lagged, new Cost(first, matrix("0.1")), first, 50, 2000);

        DesignResult result =
                PolicyDesign.solve(redesign.problem(), redesign.options().withPolicySteps(2000));

        assertThat(result.ending()).isEqualTo(Ending.CONVERGED);
        assertThat(PlainEvaluation.of(redesign.problem(), result.policy()).objective())
                .isCloseTo(result.objective(), withinPercentage(1e-6));
    }

    @Test
    void aToleranceBeyondRoundingEndsAsStalled() {
        DesignResult result = PolicyDesign.solve(figure1a(100), DEFAULTS.withTolerance(0));

        assertThat(result.ending()).isEqualTo(Ending.STALLED);
        assertThat(result.gap()).isLessThan(1e-8);
        assertThat(result.objective()).isCloseTo(OPTIMUM, within(1e-9));
    }

    @Test
    void sweepsAllocateNothing() {
        DesignProblem problem = redesign(5000).problem();
        double[][] weights = new double[problem.terms().size() + 1][];
        Arrays.fill(weights, problem.costWeight().toArray());
        double[] terminal = new double[4];
        GainSettling exact = GainSettling.exact();
        RiccatiSweep sweep = new RiccatiSweep(problem);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long fewest = Long.MAX_VALUE;
        for (int i = 0; i < 10; i++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            sweep.run(weights, terminal, exact);
            sweep.energy();
            fewest = Math.min(fewest, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(fewest).isZero();
    }

    private static Redesign redesign(long toGo) {
        return DesignProblems.redesign(new Random(1), paperPlant(), COST, Matrix.diagonal(0.09, 0.09), 20, toGo);
    }

    private static int longestAtom(DesignResult result) {
        return result.mixture().stream()
                .mapToInt(share -> share.policy().segments().size())
                .max()
                .orElseThrow();
    }
}
