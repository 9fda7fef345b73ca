package dev.dualctl.internal.supervise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs of the studies of flawed plants, on which a controller can do far worse than the one that it was given. */
class FlawedPlantsTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            an input too weak to be worth a test  | , weakness: [1, 10] | tails: [3, 4] | start: {steps: 20}       | 40059
            the same under a prior                |                     | tails: [3, 4] | prior: {information: 30} | 40073
            a dead time that refutes a good prior |                     | delay: [1, 3] | prior: {information: 30} | 40079
            """)
    void itCostsLittleMoreThanTheFixedController(
            String name, String weakness, String flaw, String given, int seed, @TempDir Path folder)
            throws IOException {
        Path study = Files.writeString(
                folder.resolve("study.yaml"),
                "{plants: [{name: flawed, random: {mostStates: 4, radius: [0.5, 1.1]%s}, flaws: {%s}}], strategies: [dual], %s, noise: estimated, steps: 2000, seeds: %d-%d}"
                        .formatted(weakness == null ? "" : weakness, flaw, given, seed, seed));
        Path runs = folder.resolve("runs.csv");
        assertThat(Cli.run("study", study, "--csv", runs).status()).isZero();
        List<String> lines = Files.readAllLines(runs);
        int cost = List.of(lines.get(0).split(",", -1)).indexOf("costOverFixed");
        assertThat(Double.parseDouble(lines.get(1).split(",", -1)[cost])).isLessThan(1.55);
    }
}
