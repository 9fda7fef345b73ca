package dev.dualctl.internal.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.archive.SavedState;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.SimulatorFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.Plant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckpointTest {
    private static final int STEPS_PER_RESTORATION = 3;

    /** Fields that each step fills before it reads them, or that follow from others. */
    private static final Set<String> WORKSPACE = Set.of(
            "Controller.listener",
            "Controller.lockStep",
            "Observation.believed",
            "StateHistory.transition",
            "Increments.row",
            "Increments.hasRow",
            "DisturbanceScreen.newlyHeld",
            "Actuator.evaluator",
            "Actuator.target",
            "Actuator.deviation",
            "Actuator.inputDeviation",
            "Actuator.wanted",
            "Actuator.last",
            "Target.bounds",
            "SetpointPath.ahead",
            "SetpointPath.next",
            "SetpointPath.move",
            "SetpointPath.jerk",
            "PathFollower.tracker",
            "PathFollower.isPlanned",
            "Target.program",
            "Target.lower",
            "Target.upper",
            "Target.move",
            "Target.inputShift",
            "Target.addition",
            "PredictiveStep.asked",
            "ReachAlarm.error",
            "ReachAlarm.miss",
            "Screen.predictions",
            "Bearing.work",
            "StallWatch.error",
            "SetpointMoves.move",
            "PerformanceMonitor.otherTarget",
            "PerformanceMonitor.deviation",
            "PerformanceMonitor.departure",
            "PerformanceMonitor.miss",
            "PerformanceMonitor.predictionError",
            "OffTargetDetector.bend",
            "ControlAlarms.error",
            "ManualWatch.difference",
            "ManualWatch.listener",
            "StandingAlarms.listener",
            "ModelAlarms.screenings",
            "LeastSquares.incoming",
            "LaggedRegression.longRow",
            "DataScreen.heldRow",
            "ChangeDetector.regressor",
            "ChangeDetector.whiteRegressor",
            "ChangeDetector.residual",
            "ChangeDetector.whiteResidual",
            "ChangeDetector.leverage",
            "ChangeDetector.size",
            "IdleInput.held",
            "IdleInput.detector",
            "HiddenStateDetector.error",
            "Residuals.residuals",
            "Residuals.leverage",
            "ModelPrior.predictors",
            "Actuator.predictive",
            // Rings are restored from their first slot on.
            "RowBuffer.rows",
            "RowBuffer.count",
            "RecentRows.rows",
            "RecentRows.weights",
            "RecentRows.count",
            "SmallMoves.rows",
            "SmallMoves.costs",
            "SmallMoves.count",
            "LateReplies.sent",
            "LateReplies.replies");

    private static final String ROOM = """
            outputs: [room]
            inputs: [heater]
            disturbances: [outside]
            loads: 1
            transfer: [[{numerator: 0.2, denominator: [30, 1], delay: 3}, {numerator: 0.5, denominator: [30, 1], delay: 6}]]
            sampleTime: 1
            operatingPoint: {output: 20, input: 40}
            sensorNoise: 0.02
            scenario: {setpoint: {0: 21, 200: 19, 400: 23}, load: {every: 70, min: -2, max: 2}}
            """;

    @TempDir
    Path folder;

    private boolean isCutOff;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            paper          | paper        | 300 |
            paper          | paper        | 200 | strategy: thompson
            paper          | paper        | 200 | forgetting: 0.99
            identify       | paper        | 150 |
            cart-pole      | cart-pole    | 200 |
            heater-board   | heater-board | 200 |
            servo          | servo        | 400 |
            """)
    void aRestoredControllerGoesOnWithTheSameBits(String controller, String plant, int steps, String keys)
            throws IOException {
        Path file = Path.of("config", controller + ".yaml");
        String text =
                Files.readString(file).replaceAll("(?m)^strategy: dual.*", "") + "\n" + (keys == null ? "" : keys);
        assertSameBits(
                ControllerFile.parse(text, file).settings(),
                Path.of("simulators", plant + ".yaml"),
                steps,
                sample -> {});
    }

    @Test
    void soDoesOneWithAPidADisturbanceLimitsAndASpellOfManualControl() throws IOException {
        Settings settings = settings("""
                outputs: [room]
                inputs: [heater]
                disturbances: [outside]
                cost: {outputTolerance: 0.5, inputTolerance: 10, moveTolerance: 10}
                start: {pid: {kp: 4, ki: 0.1}}
                limits: {input: {min: 0, max: 100, safe: 40, rate: 8}, output: {max: 22}}
                """);
        assertSameBits(settings, Files.writeString(folder.resolve("room.yaml"), ROOM), 450, sample -> {
            sample.manual = sample.t >= 250 && sample.t < 290;
            sample.hasApplied = sample.manual;
            sample.applied[0] = 45;
        });
    }

    @Test
    void soDoesOneThatFindsHiddenStatesAndThenMeetsAnotherPlant() throws IOException {
        Path plant = Files.writeString(folder.resolve("slow.yaml"), """
                outputs: 1
                inputs: 1
                transfer: [[{numerator: 2, denominator: [8, 1], delay: 4}]]
                sampleTime: 1
                sensorNoise: 0.01
                scenario: {setpoint: {0: 1, 150: -1, 300: 1, 450: -1}}
                """);
        Controller last = assertSameBits(
                settings("{states: 1, inputs: 1, cost: {Q: 100, R: 1}, limits: {input: {min: -3, max: 3}}}"),
                plant,
                600,
                sample -> sample.state[0] *= sample.t < 400 ? 1 : -3);
        assertThat(last.predictor()).isPresent();
    }

    @ParameterizedTest
    @ValueSource(strings = {"states", "outputs"})
    void soDoesOneThatMeetsWrongReadingsAndAPowerCut(String measured) throws IOException {
        Path plant = Files.writeString(
                folder.resolve("heater.yaml"),
                "{outputs: 1, inputs: 1, transfer: [[{numerator: 1, denominator: [20, 1]}]], sampleTime: 1, sensorNoise: 0.02, scenario: {setpoint: {0: 50, 100: 45, 520: 70}}}");
        double[] frozen = {0};
        assertSameBits(
                settings(
                        "{" + measured + ": 1, inputs: 1, cost: {Q: 4, R: 0.01}, limits: {input: {min: 0, max: 100}}}"),
                plant,
                600,
                sample -> {
                    frozen[0] = sample.t >= 260 && sample.t < 290 ? frozen[0] : sample.state[0];
                    sample.state[0] =
                            sample.t >= 220 && sample.t < 230 ? -127 : sample.t == 240 ? Double.NaN : frozen[0];
                    Arrays.fill(sample.applied, 0);
                    isCutOff = sample.t >= 400 && sample.t < 440;
                });
    }

    @Test
    void aNameThatIsMissingKeepsItsFirstValueAndOneOfAnotherSizeIsRefused() {
        Settings settings = settings("{states: 1, inputs: 1, cost: {Q: 1, R: 1}}");
        SavedState little = new SavedState(Map.of("cost", 7.0, "of a later release", "unused"));
        assertThat(little.restoreTo(new Controller(settings, ControlListener.NONE))
                        .cost())
                .isEqualTo(7);
        SavedState larger = SavedState.of(
                new Controller(settings("{states: 2, inputs: 1, cost: {Q: 1, R: 1}}"), ControlListener.NONE));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> larger.restoreTo(new Controller(settings, ControlListener.NONE)));
    }

    /** So a name cannot be changed or given another size unnoticed, which would lose what old logs have learnt. */
    @ParameterizedTest
    @ValueSource(strings = {"changed", "tuned"})
    void allThatARecordedCheckpointHoldsIsStillTakenUp(String name) {
        try (LogReader log = LogReader.open(Path.of("replay-data", name))) {
            List<String> checked = new ArrayList<>();
            log.forEach(entry -> {
                if (entry instanceof Entry.Checkpoint checkpoint) {
                    SavedState recorded = checkpoint.state().get().orElseThrow();
                    Controller restored = recorded.restoreTo(
                            new Controller(ControllerFile.settingsOf(log.configuration()), ControlListener.NONE));
                    assertThat(leaves("", SavedState.of(restored))).containsAllEntriesOf(leaves("", recorded));
                    checked.addAll(leaves("", recorded).keySet());
                }
            });
            assertThat(checked).hasSizeGreaterThan(200);
        }
    }

    private static Map<String, Object> leaves(String path, SavedState state) {
        Map<String, Object> leaves = new HashMap<>();
        state.values()
                .forEach((name, value) -> leaves.putAll(
                        value instanceof SavedState part
                                ? leaves(path + name + ".", part)
                                : Map.of(path + name, value)));
        return leaves;
    }

    /** Runs one controller throughout, and beside it one that is restored again and again. */
    private Controller assertSameBits(Settings settings, Path plantFile, int steps, Consumer<Sample> edit) {
        List<Notice> expected = new ArrayList<>();
        List<Notice> heard = new ArrayList<>();
        Controller original = new Controller(settings, into(expected));
        ControlListener listener = into(heard);
        Controller restored = new Controller(settings, listener);

        Plant plant = SimulatorFile.read(plantFile).plant(1);
        Sample sample = original.newSample();
        for (int t = 0; t < steps; t++) {
            if (t % STEPS_PER_RESTORATION == 0) {
                restored = SavedState.of(restored).restoreTo(new Controller(settings, listener));
                assertThat(Differences.between(original, restored, WORKSPACE))
                        .as("fields that nothing declares, at step %d", t)
                        .isEmpty();
            }
            plant.measure(sample.reset(t));
            edit.accept(sample);
            double[] input = original.step(sample).input;
            assertThat(restored.step(sample).input).as("step %d", t).isEqualTo(input);
            plant.step(sample.manual || isCutOff ? sample.applied : input);
        }
        assertThat(heard).isEqualTo(expected);
        assertThat(restored.cost()).isEqualTo(original.cost());
        return restored;
    }

    private static Settings settings(String text) {
        return ControllerFile.parse(text, Path.of("test")).settings();
    }

    private static ControlListener into(List<Notice> notices) {
        return new ControlListener() {
            @Override
            public void notice(Notice notice) {
                notices.add(notice);
            }
        };
    }
}
