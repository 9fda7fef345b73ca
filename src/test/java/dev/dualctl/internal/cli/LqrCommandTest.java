package dev.dualctl.internal.cli;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Matrices;
import dev.dualctl.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LqrCommandTest {
    @TempDir
    Path folder;

    @TestFactory
    Stream<DynamicTest> findsTheStabilisingRootOfEveryPublishedCaseOrRefusesIt() {
        return Outside.reference("riccati-cases").properties().stream()
                .map(entry -> dynamicTest(entry.getKey(), () -> {
                    JsonNode example = entry.getValue();
                    Cli result = lqr(((ObjectNode) example.deepCopy())
                            .retain("A", "B", "cost")
                            .toString());
                    if (example.get("P").isNull()) {
                        result.assertRefused("plant.yaml");
                        return;
                    }
                    double tolerance = entry.getKey().equals("darex_14") ? 1e-5 : 1e-7;
                    assertClose(matrix(result.json().get("P")), matrix(example.get("P")), tolerance);
                    assertThat(Linear.spectralRadius(Matrices.system(example)
                                    .closedLoop(matrix(result.json().get("K")))))
                            .isLessThan(1);
                }));
    }

    @TestFactory
    Stream<DynamicTest> theShippedPlantsHaveThePublishedOptimum() {
        return Outside.reference("plants").properties().stream()
                .map(entry -> dynamicTest(entry.getKey(), () -> {
                    Path file = Path.of("simulators", entry.getKey() + ".yaml");
                    JsonNode result = Cli.run("lqr", file, "--json").json();
                    JsonNode plant = entry.getValue();

                    assertClose(matrix(result.get("K")), matrix(plant.get("optimalGain")), 1e-8);
                    assertClose(PlantFile.read(file).startGain().orElseThrow(), matrix(plant.get("startGain")), 1e-14);
                    assertThat(result.get("optimalCost").asDouble())
                            .isCloseTo(plant.get("optimalCost").asDouble(), withinPercentage(1e-6));
                }));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [0.5 0 0; 0 1.2 0; 0 0 2]      | [0; 0; 1]       | 1.2 in state b
            [1 1 0; 0 1 0; 0 0 0.5]        | [0; 0; 0]       | 1 in states a, b
            [2 0 0; 0 2 0; 0 0 3]          | [1e6; 1e-6; 1]  | 2 in states a, b
            [0.9 1 1; 0 0 -1.5; 0 1.5 0]   | [1; 0; 0]       | 1.5 in states b, c
            """)
    void anUnstabilisablePairIsRefusedWithTheStatesAtFault(String a, String b, String fault) throws IOException {
        Cli result = lqr("{states: [a, b, c], A: '%s', B: '%s', cost: {Q: 1, R: 1}}".formatted(a, b));

        result.assertRefused("not stabilisable");
        assertThat(result.err().strip()).endsWith("modulus " + fault);
    }

    @Test
    void printsTheGainWithTheSignalsNames() {
        assertThat(Cli.run("lqr", "simulators/paper.yaml").out())
                .containsPattern("position +velocity\\s+force +0.683137 +1.41539")
                .contains("Optimal cost per step: 0.910566");
    }

    @Test
    void anIntegratorThatTheCostIgnoresIsLeftToDriftAndNamed() {
        Cli result = Cli.run("lqr", "src/test/resources/tables/free-integrator.yaml", "--json");
        assertClose(matrix(result.json().get("K")), matrix("0 0.625781"), 1e-6);
        assertThat(result.err()).contains("angle is left to drift");
    }

    /** The last has an unstable mode that the cost ignores too, which is mirrored into the unit circle: K = a − 1/a. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
  [1 1; 0 1]     | [0; 1] | [0, 1]          | 0 0.618034   | ["x1"]
  [0 1; -1 0]    | [0; 1] | 0               | 0 0          | ["x1","x2"]
  [1 0; 0 1]     | [1; 0] | '[1 -1; -1 1]'  | 0.618034 -0.618034 | ["x1","x2"]
  [1.9 -0.9; 1 0] | [1; 0] | '[1 -1; -1 1]'  | 0.537667 -0.537667 | ["x1","x2"]
  [1 0; 0 2]     | [1; 1] | 0               | 0 1.5        | ["x1"]
  """)
    void soAreOtherModesOnTheUnitCircle(String a, String b, String q, String gain, String drifting) throws IOException {
        JsonNode result = lqr("{A: '%s', B: '%s', cost: {Q: %s, R: 1}}"
                        .formatted(a, b, q.contains(";") ? "'" + q + "'" : q))
                .json();
        assertClose(matrix(result.get("K")), matrix(gain), 1e-6);
        assertThat(result.get("drifting")).hasToString(drifting);
    }

    @Test
    void aPlantWithNoCostIsRefused() throws IOException {
        lqr("{A: 2, B: 1}").assertRefused("needs the key cost");
    }

    private Cli lqr(String plant) throws IOException {
        return Cli.run("lqr", Files.writeString(folder.resolve("plant.yaml"), plant), "--json");
    }
}
