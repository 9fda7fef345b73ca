package dev.dualctl.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code design} with limits in place of a budget. */
class OpenLoopDesignTest {
    private static final String PROBLEM = """
            A: [[0.9]]
            B: [[0.2]]
            C: [[1]]
            delay: 3
            horizon: 400
            limits: {input: {min: -5, max: 5, rate: 2}, output: {min: -2, max: 4}}
            """;

    @TempDir
    Path folder;

    @Test
    void theSignalFillsTheLimitsOfThePlantThatItIsPlayedOn() throws IOException {
        Path csv = folder.resolve("signal.csv");
        assertThat(design(PROBLEM, "--csv", csv).status()).isZero();
        List<double[]> rows = Files.readAllLines(csv).stream()
                .skip(1)
                .map(line -> Arrays.stream(line.split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
        assertThat(rows).hasSize(400);
        double output = 0;
        double least = 0;
        double most = 0;
        for (int t = 0; t < rows.size(); t++) {
            assertThat(rows.get(t)[1]).isBetween(-5.0, 5.0).isCloseTo(t == 0 ? 0 : rows.get(t - 1)[1], within(2.0));
            assertThat(rows.get(t)[2]).isCloseTo(output, within(1e-9));
            output = 0.9 * output + (t < 3 ? 0 : 0.2 * rows.get(t - 3)[1]);
            least = Math.min(least, output);
            most = Math.max(most, output);
        }
        assertThat(least).isGreaterThanOrEqualTo(-2);
        assertThat(most).isLessThanOrEqualTo(4);
        assertThat(most - least).as("of a room of 6").isGreaterThan(4.5);
    }

    @Test
    void aFittedModelWithOutputsIsTaken() {
        JsonNode result =
                Cli.run("design", "config/open-loop-test.yaml", "--json").json();
        assertThat(result.get("signal")).hasSize(1000);
        assertThat(result.get("gap").asDouble()).isBetween(0.0, 0.6);
        assertThat(result.get("outputs").get(0).get("most").asDouble()).isBetween(50.0, 55.0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A: [[0.9]]   | A: [[1.01]]               | does not settle by itself
            min: -5,     | ''                        | a min and a max for every input
            min: -2      | min: 1                    | not inside its limits
            delay: 3     | budget: 3                 | either that or limits
            """)
    void aProblemThatCannotBePlayedIsRefused(String from, String to, String cause) throws IOException {
        design(PROBLEM.replace(from, to), "--json").assertRefused(cause);
    }

    private Cli design(String problem, Object... flags) throws IOException {
        Path file = Files.writeString(folder.resolve("problem.yaml"), problem);
        return Cli.run(
                Stream.concat(Stream.of("design", file), Stream.of(flags)).toArray());
    }
}
