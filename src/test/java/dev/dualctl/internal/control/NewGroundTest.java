package dev.dualctl.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A setpoint that takes the plant to where its model no longer holds. */
class NewGroundTest {
    /** The reading's slope grows from 1 to about 10 on the way, as on a titration curve. */
    @ParameterizedTest
    @ValueSource(strings = {"", ", start: {pid: {kp: 0.2, ki: 0.02}}"})
    void aGainThatGrowsTenfoldDoesNotSwingTheValveFromEndToEnd(String start) {
        ProcessLoop loop = new ProcessLoop(Bench.of(
                "{outputs: 1, inputs: 1, cost: {outputTolerance: 0.1, inputTolerance: 0.2, moveTolerance: 0.1},"
                        + " limits: {input: {min: -8, max: 8}}%s}",
                start));
        loop.delay = 2;
        loop.sensor = level -> level + 4 * Math.max(0, level - 1) * Math.max(0, level - 1);
        loop.follow(0, 0.3, 0, -0.3);
        int before = loop.applied.size();
        loop.follow(6, 6);
        assertThat(loop.applied.subList(before, loop.applied.size())).allMatch(input -> Math.abs(input) < 8);
        assertThat(loop.lastOutputs(50).getAverage()).isCloseTo(2, within(0.02));
    }

    /** It is unstable at its second setpoint, and on the way back its concentration lags far behind. */
    @Test
    void theReactorNeverIgnites(@TempDir Path folder) throws IOException {
        Path study = Files.writeString(
                folder.resolve("study.yaml"),
                "{plants: ['%s'], strategies: [dual], seeds: 1-10}"
                        .formatted(Path.of("simulators/reactor.yaml").toAbsolutePath()));
        Path runs = folder.resolve("runs.csv");
        Cli.run("study", study, "--csv", runs);
        List<String> lines = Files.readAllLines(runs);
        int cost = List.of(lines.get(0).split(",")).indexOf("costOverLqg");
        assertThat(lines.subList(1, lines.size()))
                .hasSize(10)
                .allMatch(line -> Double.parseDouble(line.split(",", -1)[cost]) < 1.5);
    }

    /** A plan for an output's limit may correct the law, but not to beyond the bound on its inputs. */
    @Test
    void aPlanForTheLimitsKeepsToTheBound() {
        ProcessLoop loop =
                new ProcessLoop(Bench.of("{outputs: 1, inputs: 1, cost: {outputTolerance: 0.1, inputTolerance: 0.5},"
                        + " limits: {input: {min: -50, max: 50}, output: {max: 20}}}"));
        loop.follow(0, 0.3, 0);
        loop.setpoint = 10;
        int stepsAtTheBound = 0;
        for (int step = 0; step < 60; step++) {
            loop.run(1);
            IncrementalLaw law =
                    (IncrementalLaw) loop.bench.controller.actuator().law();
            double beyond = loop.applied.get(loop.applied.size() - 1)
                    - loop.bench.controller.lastAnswer().probe[0]
                    - law.reach().get(0, 1);
            assertThat(law.constraints().isEmpty()).isFalse();
            assertThat(beyond).isLessThan(1e-9);
            stepsAtTheBound += beyond > -1e-9 ? 1 : 0;
        }
        assertThat(stepsAtTheBound).isGreaterThan(8);
        loop.run(60);
        assertThat(loop.output).isCloseTo(10, within(0.1));
    }
}
