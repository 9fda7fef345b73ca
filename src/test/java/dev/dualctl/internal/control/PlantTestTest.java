package dev.dualctl.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.SimulatorFile;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.strategy.test.TestProgress;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code strategy: identify} with the limits as its budget. */
class PlantTestTest {
    private static final String LOOP = """
            {outputs: 1, inputs: 1, cost: {Q: 1, R: 0.05}, strategy: identify, horizon: 700,
             limits: {input: {min: -3, max: 3%s}, output: {min: -1, max: 2}}%s}""";

    @ParameterizedTest
    @ValueSource(strings = {"", ", start: {pid: {kp: 0.5, ki: 0.05}}", ", prior: {A: [[0.87]], B: [[0.15]], delay: 3}"})
    void itFillsTheLimitsAndKeepsThemFromAnyStart(String start) {
        ProcessLoop loop = new ProcessLoop(Bench.of(LOOP, "", start));
        loop.run(700);
        assertThat(loop.lastOutputs(700).getMin()).isBetween(-1.03, -0.7);
        assertThat(loop.lastOutputs(700).getMax()).isBetween(1.7, 2.03);
        assertThat(loop.bench.reversions).isEmpty();
    }

    @Test
    void itBeginsGentlyAndKeepsARate() {
        ProcessLoop loop = new ProcessLoop(Bench.of(LOOP, ", rate: 0.1", ", start: {move: 0.05}"));
        loop.run(700);
        assertThat(loop.applied.subList(0, 10)).allMatch(input -> Math.abs(input) <= 0.05);
        assertThat(IntStream.range(1, 700)
                        .mapToDouble(t -> Math.abs(loop.applied.get(t) - loop.applied.get(t - 1)))
                        .max()
                        .orElseThrow())
                .isBetween(0.08, 0.1);
        assertThat(loop.outputs).allMatch(y -> y > -1.03 && y < 2.03);
        assertThat(loop.lastOutputs(700).getMax() - loop.lastOutputs(700).getMin())
                .as("of a room of 3")
                .isGreaterThan(2);
    }

    @Test
    void itsForecastOfTheErrorComesTrue() {
        ProcessLoop loop = new ProcessLoop(Bench.of(LOOP, "", ""));
        loop.run(700);
        List<TestProgress> told = progress(loop.bench);
        TestProgress halfway = told.get(told.size() / 2);
        TestProgress last = told.get(told.size() - 1);
        assertThat(last.error()).isLessThan(halfway.error());
        assertThat(last.errorAtHorizon()).isCloseTo(halfway.errorAtHorizon(), withinPercentage(50));
        assertThat(loop.bench.noticeKinds()).contains("test-progress");
    }

    @Test
    void itEndsAtTheErrorThatWasAskedFor() {
        Bench bench = Bench.of("""
                {states: 2, inputs: 1, cost: {Q: 1, R: 1}, start: {gain: [[0.5, 1.2]]}, strategy: identify, horizon: 5000,
                 identify: {error: 0.02}, limits: {input: {min: -8, max: 8}, state: {min: -8, max: 8}}}""").run(5000);
        assertThat(bench.controller.steps()).isBetween(100L, 1000L);
        assertThat(bench.noticeKinds()).contains("test-ended");
        assertThat(bench.costRatio(Bench.PAPER)).isLessThan(1.005);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void anInvertedPendulumWithAWeakMotorStaysUp(int seed) {
        Settings shipped = ControllerFile.read(Path.of("config/cart-pole.yaml")).settings();
        Bench bench = new Bench(shipped.toBuilder()
                .strategy(new Strategy.PlantTest(0))
                .limits(Bench.inputLimits(4, -5, 5, Double.POSITIVE_INFINITY))
                .horizon(1500)
                .seed(seed));
        assertThat(ClosedLoop.run(
                        bench.controller,
                        SimulatorFile.read(Path.of("simulators/cart-pole.yaml")).plant(seed),
                        1500))
                .isTrue();
        assertThat(bench.states).allMatch(x -> Math.abs(x[2]) < 0.3).anyMatch(x -> Math.abs(x[0]) > 0.5);
    }

    @Test
    void controlAfterATestHoldsTheSetpointWithTheTestsModel() {
        ProcessLoop loop = new ProcessLoop(Bench.of(LOOP, "", ""));
        loop.run(600);
        loop.bench.changeTo(
                loop.bench.settings.toBuilder().strategy(new Strategy.Dual()).horizon(2000));
        loop.run(60);
        assertThat(loop.run(200)).isLessThan(0.02);
        assertThat(loop.bench.controller.predictor().orElseThrow().samples()).isGreaterThan(800);
    }

    private static List<TestProgress> progress(Bench bench) {
        return bench.designs.stream()
                .flatMap(design -> design.progress().stream())
                .toList();
    }
}
