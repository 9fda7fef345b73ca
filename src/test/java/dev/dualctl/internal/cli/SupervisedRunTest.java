package dev.dualctl.internal.cli;

import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.sim.LinearPlant;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.stream.Loopback;
import dev.dualctl.internal.stream.Run;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What becomes of a reversion and of a runaway, from the socket to the log and the report. */
class SupervisedRunTest {
    @TempDir
    Path folder;

    private Summary play(String yaml, Plant plant) {
        ControllerFile config = ControllerFile.parse(yaml, Path.of("test"));
        try (LogFolder log = LogFolder.create(folder.resolve("log"));
                Run run = new Run(config.settings(), config.timing())) {
            run.logTo(log, config.resolved());
            return Loopback.play(run, plant, config.link().wire());
        }
    }

    /** An unstable plant that takes each input a step late from step 200 on. */
    private static Plant fallingBehind() {
        LinearSystem system = new LinearSystem(matrix("1.05 0.3; 0 0.95"), matrix("0; 1"));
        Plant plant = new LinearPlant(new LinearModel(system, Matrix.identity(2).times(0.0025)), Matrix.zeros(2, 1), 2);
        return new Plant() {
            private double[] last = {0};
            private int steps;

            @Override
            public double[] state() {
                return plant.state();
            }

            @Override
            public void step(double[] input) {
                plant.step(steps++ < 200 ? input : last);
                last = input.clone();
            }
        };
    }

    @Test
    void aReversionIsLoggedReplaysAndShowsInTheReport() throws IOException {
        Summary summary = play(
                "{states: 2, inputs: 1, horizon: 600, history: 0, cost: {Q: 1, R: 0.1}, start: {gain: [[0.6, 0.6]]},"
                        + " link: {format: csv, frame: [t, x, applied]}}",
                fallingBehind());
        assertThat(summary.alarms()).containsKey("reverted");
        assertThat(summary.faults()).isEmpty();
        Path log = folder.resolve("log");
        List<Entry.Reverted> logged = new ArrayList<>();
        try (LogReader reader = LogReader.open(log)) {
            reader.forEach(entry -> {
                if (entry instanceof Entry.Reverted reverted) {
                    logged.add(reverted);
                }
            });
        }
        assertThat(logged).hasSize(summary.alarms().get("reverted").intValue());
        JsonNode replay = Cli.run("replay", log, "--redesign", "--json").json();
        assertThat(replay.get("identical").asBoolean()).isTrue();
        assertThat(Cli.run("report", log, "-o", folder.resolve("report.html")).status())
                .isZero();
        assertThat(Files.readString(folder.resolve("report.html"))).contains("a proven law took over", "taken back");
    }

    @Test
    void aRunawayIsAFault() {
        LinearModel model = new LinearModel(new LinearSystem(matrix("1.2"), matrix("1")), matrix("0.01"));
        Summary summary = play(
                "{states: 1, inputs: 1, horizon: 80, cost: {Q: 1, R: 1}, limits: {input: {min: -1, max: 1}}}",
                new LinearPlant(model, matrix("8"), 1));
        assertThat(summary.faults()).containsOnlyKeys("runaway");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {format: csv, frame: [t, applied]}  | expected x once
            {format: csv, frame: [x, t, t]}     | at most once
            {format: csv, frame: [x, time]}     | time
            {frame: [t, x]}                     | csv and binary only
            """)
    void aFrameThatCannotBeIsRefusedWithItsCause(String link, String cause) throws IOException {
        Path file = Files.writeString(
                folder.resolve("c.yaml"), "{states: 1, inputs: 1, cost: {Q: 1, R: 1}, link: " + link + "}");
        Cli.run("check", file).assertRefused("link.frame", cause);
    }
}
