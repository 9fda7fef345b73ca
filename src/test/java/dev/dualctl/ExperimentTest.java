package dev.dualctl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.testing.DesignProblems;
import dev.dualctl.testing.PlainEvaluation;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExperimentTest {
    @Test
    void theStepsOfFigure1aAchieveItsOptimum() {
        Experiment experiment = figure1a().design(100);
        Policy policy = new Policy(IntStream.range(0, 100)
                .mapToObj(t ->
                        new Policy.Segment(1, Matrix.of(experiment.gain(t)), Matrix.of(experiment.probeCovariance(t))))
                .toList());
        PlainEvaluation achieved = PlainEvaluation.of(DesignProblems.figure1a(100), policy);

        assertThat(achieved.objective()).isCloseTo(0.0798468377, withinPercentage(1e-4));
        assertThat(achieved.energy()).isCloseTo(experiment.budgetUsed(), withinPercentage(1e-6));
        assertThat(experiment.history()).endsWith(experiment.objective());
        assertThatIndexOutOfBoundsException().isThrownBy(() -> experiment.gain(100));
    }

    /** The optimum is from a semidefinite program. */
    @Test
    void everyKeyOfAProblemFileCanBeSet() {
        Experiment experiment = Experiment.on(new double[][] {{1.2, 1}, {0, 1}}, new double[][] {{0}, {1}}, 60)
                .noise(diagonal(0.09, 0.09))
                .x0(1, -0.5)
                .term(40, diagonal(20, 20, 20))
                .term(6, diagonal(14, 14, 14))
                .term(20, diagonal(20, 20, 20))
                .priorInformation(diagonal(2, 1, 0.2))
                .costWeight(diagonal(1, 1, 1))
                .tolerance(1e-3)
                .design(110);

        assertThat(110.392888).isBetween(experiment.lowerBound(), experiment.objective());
        assertThat(experiment.lowerBound()).isGreaterThanOrEqualTo(experiment.objective() * (1 - 1e-3));
    }

    @Test
    void aFaultIsRefusedByItsKey() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> figure1a().design(1))
                .withMessageStartingWith("budget: infeasible: expected more than 16.45");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> figure1a().noise(diagonal(1, 1, 1)).design(100))
                .withMessage("noise: expected a 2×2 matrix, found 3×3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> figure1a().x0(Double.NaN, 0).design(100))
                .withMessageStartingWith("x0");
    }

    @Test
    void aProblemAtTheLimitsOfSizeIsAccepted() {
        Noise random = new Noise(1, Noise.Stream.SCENARIO);
        Matrix root = Matrix.normal(random, 96, 96);
        double[][] weight = root.times(root.transpose()).toRows();
        Experiment.Problem problem = Experiment.on(
                        Matrix.normal(random, 64, 64).times(0.03).toRows(),
                        Matrix.normal(random, 64, 32).toRows(),
                        4)
                .priorInformation(weight)
                .tolerance(0.9);
        // Written out, these weights are 18 MB of text, which is more than a problem file may be.
        IntStream.range(0, 100).forEach(term -> problem.term(1 + term % 4, weight));

        assertThat(problem.design(10).budgetUsed()).isCloseTo(10, withinPercentage(1));
    }

    @Test
    void argumentsAreCheckedAsTheKeysOfAFileAre() {
        double[][] one = {{1}};
        Map.of(
                        "A: expected at most 64 states", Experiment.on(new double[65][65], new double[65][1], 5),
                        "B: expected rows of one length",
                                Experiment.on(diagonal(1, 1), new double[][] {{1}, {1, 2}}, 5),
                        "terms: expected 1 to 200 terms", Experiment.on(one, one, 5),
                        "horizon: expected a whole number from 1",
                                Experiment.on(one, one, 0).term(1, diagonal(1, 1)),
                        "terms.until: expected a whole number from 1 to 100",
                                figure1a().term(101, diagonal(1, 1, 1)),
                        "terms.weight: expected a positive semidefinite",
                                figure1a().term(5, diagonal(1, -1, 1)),
                        "budgetWeight: expected a weight on every input",
                                figure1a().budgetWeight(diagonal(1, 1, 0)))
                .forEach((message, problem) -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> problem.design(100))
                        .withMessageStartingWith(message));
    }

    @Test
    void anInterruptEndsTheSearchWithAnExperimentWithinTheBudget() {
        Thread.currentThread().interrupt();
        Experiment experiment = figure1a().design(100);

        assertThat(Thread.interrupted()).isTrue();
        assertThat(experiment.history()).hasSize(1);
        assertThat(experiment.budgetUsed()).isLessThanOrEqualTo(100);
    }

    private static Experiment.Problem figure1a() {
        return Experiment.on(new double[][] {{1, 0.15}, {0, 0.92}}, new double[][] {{0.1}, {0.4}}, 100)
                .noise(diagonal(0.02, 0.02))
                .term(100, diagonal(2, 1, 0.5))
                .budgetWeight(diagonal(1, 1, 0.3));
    }

    private static double[][] diagonal(double... entries) {
        return Matrix.diagonal(entries).toRows();
    }
}
