package dev.dualctl.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.AdaptiveController;
import dev.dualctl.ControlRun;
import dev.dualctl.Measurement;
import dev.dualctl.internal.config.SimulatorFile;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Launched;
import dev.dualctl.testing.Outside;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LawCommandTest {
    @TempDir
    Path folder;

    /** A run on the simulator's plant of a file. */
    private Path learn(String controller, Path plantFile, int steps) {
        Plant plant = SimulatorFile.read(plantFile).plant(1);
        Path log = folder.resolve("log");
        ControlRun run = AdaptiveController.fromYaml(controller).loggingTo(log).newRun();
        for (int t = 0; t < steps; t++) {
            plant.step(run.step(Measurement.of(t, plant.state()).withSetpoint(10 + t / 100 % 2))
                    .input());
        }
        run.close();
        return log;
    }

    private Path lag(int delay) throws IOException {
        return Files.writeString(
                folder.resolve("plant.yaml"),
                "{outputs: 1, inputs: 1, transfer: {numerator: 2, denominator: [10, 1], delay: %d}, sampleTime: 1, sensorNoise: 0.01, operatingPoint: {output: 10, input: 3}}"
                        .formatted(delay));
    }

    @ParameterizedTest
    @CsvSource({"output, 4", "state, 0"})
    @Timeout(120)
    void theLawInCHoldsTheSimulatorsPlantAndDoesNotWindUp(String measured, int delay) throws IOException {
        Path file = lag(delay);
        Path log = learn(
                "{%ss: ['level */ ??/'], inputs: 1, setpoint: 10, cost: {%1$sTolerance: 0.2, inputTolerance: 1, moveTolerance: 1}, limits: {input: {min: 0, max: 5, safe: 3}}}"
                        .formatted(measured),
                file,
                600);
        assertThat(Cli.run("law", log, "--c", folder.resolve("law.c")).status()).isZero();
        try (Launched gcc = Launched.program(
                Outside.tool("gcc"),
                "-std=c99",
                "-pedantic",
                "-Wall",
                "-Wextra",
                "-Werror",
                "-I",
                folder,
                "-o",
                folder.resolve("driver"),
                "src/test/resources/law/driver.c")) {
            assertThat(gcc.finish()).isEqualTo(new Cli(0, "", ""));
        }
        Process driver = new ProcessBuilder(folder.resolve("driver").toString()).start();
        Plant plant = SimulatorFile.read(file).plant(2);
        try (BufferedWriter out = driver.outputWriter();
                BufferedReader in = driver.inputReader()) {
            for (int t = 0; t < 400; t++) {
                double reading = plant.state()[0];
                double setpoint = t < 50 ? 10 : t < 300 ? 30 : 11;
                out.write((t == 20 ? "nan" : Double.toString(reading)) + " " + setpoint + (t == 0 ? " 3\n" : "\n"));
                out.flush();
                double input = Double.parseDouble(in.readLine());
                assertThat(input).isBetween(0.0, 5.0);
                assertThat(t < 50 || t > 335 ? reading : setpoint)
                        .as("step %d", t)
                        .isCloseTo(setpoint, within(0.15));
                plant.step(new double[] {input});
            }
        } finally {
            driver.destroy();
        }
    }

    @Test
    void theJsonClosesAStableLoopWithNoOffsetAndHasAPidNearTheTextbooks() throws IOException {
        Path log = learn(
                "{outputs: 1, inputs: 1, setpoint: 10, cost: {outputTolerance: 0.2, inputTolerance: 1}, limits: {input: {safe: 3}}}",
                lag(4),
                800);
        Cli printed = Cli.run("law", log, "--json");
        JsonNode json = printed.json();
        assertThat(json.at("/law/A").size()).isLessThan(10);
        assertThat(json.at("/law/costRatio").asDouble()).isLessThanOrEqualTo(1.01);
        assertThat(json.at("/pidTuning/peakSensitivity").asDouble()).isBetween(1.2, 1.8);
        // Skogestad's rule gives a gain of 0.56 and an integral time of 10 for this plant.
        assertThat(json.at("/pid/kp").asDouble()).isBetween(0.4, 1.0);
        assertThat(json.at("/pidTuning/integralTime").asDouble()).isBetween(6.0, 16.0);
        assertThat(Cli.run("law", log).out())
                .contains("130 taps are reduced to", "dead times in steps of 4", "integral time");

        Files.writeString(folder.resolve("law.json"), printed.out());
        String script =
                "j = jsondecode(fileread('%s')); k = j.law; g = j.model; A = [g.A + g.B * k.D(1) * g.C, g.B * k.C; k.B(:, 1) * g.C, k.A]; printf('%%g %%g', max(abs(eig(A))), [g.C, 0 * k.C] * ((eye(rows(A)) - A) \\ [g.B * k.D(2); k.B(:, 2)]))";
        try (Launched octave =
                Launched.program(Outside.tool("octave-cli"), "--eval", script.formatted(folder.resolve("law.json")))) {
            String[] figures = octave.finish().out().split(" ", -1);
            assertThat(Double.parseDouble(figures[0])).isLessThan(1);
            assertThat(Double.parseDouble(figures[1])).isCloseTo(1, within(1e-3));
        }
    }

    @Test
    void aLogOfTheFirstReleaseGivesItsGainAndOneWithNoFeedbackIsRefused() throws IOException {
        JsonNode json = Cli.run("law", "replay-data/paper", "--json").json();
        JsonNode best = Cli.run("lqr", "simulators/paper.yaml", "--json").json();
        assertThat(json.at("/law/D/0/1").asDouble())
                .isCloseTo(-best.at("/K/0/1").asDouble(), within(0.15));
        assertThat(json.has("pid")).isFalse();
        Cli early = Cli.run("law", learn("{outputs: 1, inputs: 1, cost: {Q: 1, R: 1}}", lag(4), 2));
        assertThat(early.status()).isEqualTo(2);
        assertThat(early.err()).contains("no feedback yet");
    }
}
