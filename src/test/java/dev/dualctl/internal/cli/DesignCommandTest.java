package dev.dualctl.internal.cli;

import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.DesignProblems;
import dev.dualctl.testing.Outside;
import dev.dualctl.testing.PlainEvaluation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DesignCommandTest {
    private static final String FIGURE = "config/figure-1a.yaml";
    private static final String MULTI_HORIZON = "config/multi-horizon.yaml";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "figure-1a-budget-20",
                "figure-1a-budget-100",
                "figure-1a-budget-1000",
                "paper-text-budget-100",
                "degenerate-multiplier",
                "slack-budget",
                "multi-horizon",
                "dual-control-step",
                "two-inputs",
                "singular-weight"
            })
    void aReferenceCaseIsSolvedAndItsPolicyAchievesTheOptimum(String name) throws IOException {
        JsonNode reference = Outside.reference("design-cases").get(name);
        double optimum = reference.get("optimum").asDouble();
        DesignProblem problem = DesignProblems.of(reference.get("problem"));

        JsonNode result = Cli.run("design", file(reference.get("problem").toString()), "--json")
                .json();
        Policy policy = policy(result.get("policy"));
        PlainEvaluation exact = PlainEvaluation.of(problem, policy);
        PlainEvaluation simulated = PlainEvaluation.simulated(problem, policy, 5000, new Random(1));

        assertThat(result.get("objective").asDouble()).isCloseTo(optimum, withinPercentage(1e-4));
        assertThat(result.get("lowerBound").asDouble()).isBetween(optimum * (1 - 1.1e-6), optimum);
        assertThat(result.get("budgetUsed").asDouble()).isLessThanOrEqualTo(problem.budget());
        assertThat(result.get("iterations").asInt()).isLessThan(100);
        assertThat(exact.objective()).isCloseTo(result.get("objective").asDouble(), withinPercentage(1e-7));
        assertThat(exact.energy()).isCloseTo(result.get("budgetUsed").asDouble(), withinPercentage(1e-7));
        // The mean square of 5,000 draws of one normal number has a deviation of 2 %.
        assertThat(simulated.objective()).isCloseTo(optimum, withinPercentage(6));
        assertThat(simulated.energy()).isCloseTo(exact.energy(), withinPercentage(6));
    }

    @ParameterizedTest
    @CsvSource({"20, 1e-3", "50, 1e-3", "100, 1e-3", "200, 1e-3", "500, 1e-3", "1000, 1e-2"})
    void thePapersRuleRetracesFigure1a(String budget, double tolerance) {
        JsonNode curve = Outside.reference("figure-1a").get(budget);

        Cli run = Cli.run("design", FIGURE, "--steps", "open-loop", "--iterations", 50, "--budget", budget, "--json");
        JsonNode result = run.json();

        assertThat(run.err()).isEmpty();
        assertThat(result.get("history")).hasSize(51);
        for (int i = 0; i <= 50; i++) {
            assertThat(result.get("history").get(i).asDouble())
                    .isCloseTo(curve.get(i).asDouble(), withinPercentage(100 * tolerance));
        }
        assertThat(result.get("mixtureWeights").get(49).asDouble()).isCloseTo(2.0 / 51, within(1e-15));
        assertThat(policy(result.get("atoms").get(49)).steps()).isEqualTo(100);
    }

    @Test
    void theTextGivesTheObjectiveAndTheFirstSteps() {
        assertThat(Cli.run("design", MULTI_HORIZON).out()).contains("Objective    1.28252", "t = 0", "more steps");
    }

    @Test
    void theSampledRunFollowsThePolicyAndItsSeed() throws IOException {
        Path csv = folder.resolve("inputs.csv");
        JsonNode policy =
                Cli.run("design", MULTI_HORIZON, "--csv", csv, "--json").json().get("policy");
        List<String> lines = Files.readAllLines(csv);

        assertThat(lines).hasSize(61).first().isEqualTo("t,x1,x2,u1,probe1");
        for (int t = 0; t < 60; t++) {
            double[] row = Arrays.stream(lines.get(t + 1).split(","))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            double[] gain = matrix(policy.get("gains").get(t)).toArray();
            assertThat(row[3]).isCloseTo(row[4] - gain[0] * row[1] - gain[1] * row[2], within(1e-12));
            assertThat(row[4] * row[4])
                    .isCloseTo(
                            Math.max(
                                    0,
                                    matrix(policy.get("probeCovariances").get(t))
                                            .get(0, 0)),
                            within(1e-12));
        }
        Cli.run("design", MULTI_HORIZON, "--csv", csv);
        assertThat(Files.readAllLines(csv)).isEqualTo(lines);
        Cli.run("design", MULTI_HORIZON, "--csv", csv, "--seed", 2);
        assertThat(Files.readAllLines(csv)).hasSize(61).isNotEqualTo(lines);
    }

    @Test
    void aSampleNeverReplacesOtherData() throws IOException {
        Path data = Files.writeString(folder.resolve("measured.csv"), "t,x1,x2,u1\n0,1,2,3\n");

        Cli.run("design", MULTI_HORIZON, "--csv", data).assertRefused("measured.csv", "exists");
        Cli.run("design", MULTI_HORIZON, "--csv", folder).assertRefused("--csv", "cannot write");
        assertThat(data).content().endsWith("0,1,2,3\n");
    }

    /** The least energy for x⁺ = x + u from x = 1 over two steps is min 1 + u² + (1 + u)² = 1.5. */
    @Test
    void anInfeasibleBudgetIsRefusedWithTheLeastOne() throws IOException {
        Path file = file("{A: 1, B: 1, x0: [1], horizon: 2, terms: [{weight: 1}],\n budget: 1.4}");

        Cli.run("design", file).assertRefused("problem.yaml:2: budget", "more than 1.5,", "found 1.4");
        Cli.run("design", file, "--budget", 1.5).assertRefused("more than 1.5,");
        assertThat(Cli.run("design", file, "--budget", 1.5001).status()).isZero();
    }

    @Test
    void aFittedModelServesAsThePriorWithItsOffsetMarginalised() throws IOException {
        Files.writeString(
                folder.resolve("model.yaml"),
                "{A: 0.5, B: 1, offset: [3], noise: 0.1, information: [[5, 1, 2], [1, 3, 2], [2, 2, 4]]}");
        String rest = "horizon: 10, terms: [{weight: 1}], budget: 20}";

        Cli fitted = Cli.run("design", file("{prior: model.yaml, " + rest), "--json");
        Cli typed = Cli.run("design", file("{A: 0.5, B: 1, noise: 0.1, priorInformation: [4, 2], " + rest), "--json");

        assertThat(fitted.json()).isEqualTo(typed.json());
    }

    @Test
    void aGapAboveTheToleranceIsAWarning() {
        Cli run = Cli.run("design", FIGURE, "--tolerance", 0, "--json");

        assertThat(run.json().get("ending").asText()).isEqualTo("stalled");
        assertThat(run.err()).startsWith("warning: the gap is");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    horizon: 5, terms: [{weight: 1}], budgett: 9                        | budgett
                    horizon: 5, terms: [{weight: 1}]                                    | budget
                    horizon: 0, terms: [{weight: 1}], budget: 9                         | horizon
                    horizon: 1e9, terms: [{weight: 1}], budget: 9                       | 7500000
                    horizon: 5, terms: [], budget: 9                                    | 1 to 200 terms
                    horizon: 5, terms: [{until: 6, weight: 1}], budget: 9               | until
                    horizon: 5, terms: [{weight: [1, -1]}], budget: 9                   | semidefinite
                    horizon: 5, terms: [{weight: [1, 1, 1]}], budget: 9                 | 2×2
                    horizon: 5, terms: [{weight: 1}], budget: 9, budgetWeight: [1, 0]   | every input
                    horizon: 5, terms: [{weight: 1}], budget: 9, prior: {A: 1, B: 1}    | found both
                    horizon: 5, terms: [{until: 1, weight: 1}], budget: 9               | priorInformation
                    """)
    void aFaultyProblemIsRefusedInOneLine(String keys, String cause) throws IOException {
        Cli.run("design", file("{A: 0.5, B: 1, " + keys + "}")).assertRefused("problem.yaml", cause);
    }

    @Test
    void aPlantWhoseStateMustOverflowIsRefused() throws IOException {
        Cli.run("design", file("{A: [2, 1], B: [[0], [1]], noise: 1, horizon: 5000, terms: [{weight: 1}], budget: 9}"))
                .assertRefused("problem.yaml", "overflow");
    }

    @Test
    void aToleranceThatWasAskedForAndMissedGetsAWarning() {
        Cli run = Cli.run("design", FIGURE, "--iterations", 1, "--tolerance", "1e-6");

        assertThat(run.status()).isZero();
        assertThat(run.err()).contains("above the tolerance", "--iterations");
    }

    @ParameterizedTest
    @CsvSource({
        "--tolerance, -1, tolerance",
        "--iterations, -1, iterations",
        "--steps, 5, open-loop",
        "--budget, NaN, finite"
    })
    void aFaultyFlagIsRefused(String flag, String value, String cause) {
        Cli.run("design", FIGURE, flag, value).assertRefused(cause);
    }

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("problem.yaml"), text);
    }

    private static Policy policy(JsonNode steps) {
        return new Policy(IntStream.range(0, steps.get("gains").size())
                .mapToObj(t -> new Policy.Segment(
                        1,
                        matrix(steps.get("gains").get(t)),
                        matrix(steps.get("probeCovariances").get(t))))
                .toList());
    }
}
