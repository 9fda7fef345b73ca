package dev.dualctl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.CoupledLags;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Setpoints that move, through the library's plain steps. */
class PathTest {
    private static final String LOOP =
            "{outputs: [y], inputs: [u], setpoint: 0, cost: {outputTolerance: 0.1, inputTolerance: 1}, limits: {input: {min: -9, max: 9}}%s}";

    @TempDir
    Path folder;

    /** The errors of a lag behind a dead time of 4, after it has been learnt on 400 steps. */
    private static double[] errors(IntToDoubleFunction path, int preview) {
        CoupledLags plant = new CoupledLags(1, 4);
        IntToDoubleFunction whole = t -> t < 400 ? t / 100 % 2 * (t < 300 ? 2 : 0) : path.applyAsDouble(t - 400);
        ControlRun run = AdaptiveController.fromYaml(LOOP.formatted("")).newRun();
        for (int t = 0; t < 600; t++) {
            double[][] ahead = IntStream.rangeClosed(t + 1, t + preview)
                    .mapToObj(k -> new double[] {whole.applyAsDouble(k)})
                    .toArray(double[][]::new);
            plant.apply(run.step(plant.measurements(1)
                    .blockLast()
                    .withSetpoint(whole.applyAsDouble(t))
                    .withPreview(ahead)));
        }
        run.close();
        return IntStream.range(400, 600)
                .mapToDouble(t -> plant.rows.get(t)[0] - whole.applyAsDouble(t))
                .toArray();
    }

    private static double squares(double[] errors) {
        return Arrays.stream(errors).map(error -> error * error).sum();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 60})
    void aSteadyRampIsFollowedWithLessLagThanHalfAStepOfIt(int preview) {
        assertThat(Arrays.stream(errors(t -> 0.02 * t, preview), 100, 200)
                        .average()
                        .orElseThrow())
                .isCloseTo(0, within(0.01));
    }

    @Test
    void aSetpointThatJittersMovesThePlantNoMoreThanItMovesItself() {
        double[] jitter = new Random(1).doubles(200, -0.1, 0.1).toArray();
        double[] errors = errors(t -> jitter[t], 0);
        assertThat(IntStream.range(0, errors.length).mapToDouble(t -> Math.abs(errors[t] + jitter[t])))
                .allMatch(output -> output < 0.12);
    }

    @Test
    void aPreviewOfAStepSavesMostOfItsError() {
        IntToDoubleFunction step = t -> t < 100 ? 0 : 1;
        assertThat(squares(errors(step, 60))).isLessThan(0.2 * squares(errors(step, 0)));
    }

    @Test
    void aMassFollowsASinusoidWithItsSpeedAndItsRegretIsTakenAgainstThat() throws IOException {
        String model = "A: [[1, 0.1], [0, 1]], B: [[0.005], [0.1]]";
        Path log = folder.resolve("log");
        Random noise = new Random(1);
        double[] x = {0, 1};
        double worst = 0;
        ControlRun run = AdaptiveController.fromYaml(
                        "{states: 2, inputs: 1, cost: {Q: [100, 1], R: 0.1}, setpoint: 0, prior: {" + model
                                + ", error: 0.2}}")
                .loggingTo(log)
                .newRun();
        for (int t = 0; t < 500; t++) {
            double input = run.step(Measurement.of(t, x).withSetpoint(2 * Math.sin(0.05 * t), Math.cos(0.05 * t)))
                    .input()[0];
            worst = t < 200 ? 0 : Math.max(worst, Math.abs(x[0] - 2 * Math.sin(0.05 * t)));
            x = new double[] {
                x[0] + 0.1 * x[1] + 0.005 * input + 0.001 * noise.nextGaussian(),
                x[1] + 0.1 * input + 0.005 * noise.nextGaussian()
            };
        }
        assertThat(run.snapshot().orElseThrow().law().steadyState(3, 1).orElseThrow())
                .containsExactly(new double[] {3, 0, 0}, within(0.05));
        run.close();
        assertThat(worst).isLessThan(0.02);
        Path plant = Files.writeString(folder.resolve("plant.yaml"), "{" + model + "}");
        JsonNode regret = Cli.run("regret", log, "--plant", plant, "--json").json();
        // About the nearest resting point, the speeds alone would cost 250.
        assertThat(regret.get("cost").asDouble()).isLessThan(60);
        assertThat(regret.get("pairedRegret").asDouble()).isBetween(-3.0, 10.0);
        assertThat(Cli.run("replay", log, "--redesign", "--json")
                        .json()
                        .get("identical")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void aRecipeIsFollowedAcrossAResumptionAndItsRegretIsTakenAgainstIt() throws IOException {
        AdaptiveController controller = AdaptiveController.fromYaml(LOOP.formatted(
                ", recipe: {repeat: true, stages: [{hold: 50}, {ramp: 50, to: 2}, {hold: 50}, {ramp: 50, to: 0}]}"));
        CoupledLags plant = new CoupledLags(1, 4);
        Path log = folder.resolve("log");
        plant.run(controller.loggingTo(log), 470);
        plant.run(controller.resumingFrom(log), 130);
        for (int t = 400; t < 600; t++) {
            assertThat(plant.rows.get(t)[0])
                    .as("step %d", t)
                    .isCloseTo(t < 550 ? Math.max(0, Math.min(2, (t - 450) / 25.0)) : (600 - t) / 25.0, within(0.08));
        }
        assertThat(Cli.run("replay", log, "--redesign", "--json")
                        .json()
                        .get("identical")
                        .asBoolean())
                .isTrue();
        assertThat(Cli.run("regret", log, "--json").json().get("pairedRegret").asDouble())
                .isFinite();
    }

    @Test
    void aWrongRecipeOrPreviewIsRefusedByName() {
        assertThatThrownBy(() -> AdaptiveController.fromYaml(LOOP.formatted(", recipe: {stages: [{ramp: 5}]}")))
                .hasMessageContaining("expected {ramp: STEPS, to: SETPOINT}");
        assertThatThrownBy(() -> AdaptiveController.fromYaml(LOOP.formatted(", recipe: {stages: [{hold: 5min}]}")))
                .hasMessageContaining("needs timing.period");
        ControlRun run =
                AdaptiveController.fromYaml(LOOP.formatted(", horizon: 1")).newRun();
        assertThat(run.step(Measurement.of(0, 0).withPreview(new double[] {1, 2}))
                        .error())
                .hasValue("expected 1 numbers in each setpoint of preview, found 2");
        assertThat(run.step(Measurement.of(1, 0)).error()).isEmpty();
        assertThatThrownBy(() -> run.step(Measurement.of(2, 0))).hasMessage("the run has ended");
    }
}
