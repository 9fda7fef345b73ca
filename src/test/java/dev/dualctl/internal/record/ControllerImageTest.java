package dev.dualctl.internal.record;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.SimulatorFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.Plant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControllerImageTest {
    private static final int STEPS_PER_IMAGE = 23;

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

    @Test
    void anImageWithOtherPartsOrAForeignClassIsNotUsed() {
        Settings settings = settings("{states: 1, inputs: 1, cost: {Q: 1, R: 1}}");
        byte[] image =
                new ControllerImage(settings, ControlListener.NONE).of(new Controller(settings, ControlListener.NONE));
        assertThat(restore(image, settings, ControlListener.NONE)).isPresent();
        for (String[] change : new String[][] {
            {"recentCost:", "recentCast:"}, {"dev.dualctl.internal.sense.", "dev.dualctl.internal.table."}
        }) {
            byte[] other =
                    new String(image, ISO_8859_1).replace(change[0], change[1]).getBytes(ISO_8859_1);
            assertThat(restore(other, settings, ControlListener.NONE)).isEmpty();
        }
        assertThat(new ClassLayout("java.lang.ProcessBuilder", "").inThisRelease())
                .isEmpty();
    }

    /** Runs one controller throughout, and beside it one that is replaced by its image again and again. */
    private static Controller assertSameBits(Settings settings, Path plantFile, int steps, Consumer<Sample> edit) {
        List<Notice> expected = new ArrayList<>();
        List<Notice> heard = new ArrayList<>();
        Controller original = new Controller(settings, into(expected));
        ControlListener listener = into(heard);
        Controller restored = new Controller(settings, listener);
        ControllerImage image = new ControllerImage(settings, listener);
        Plant plant = SimulatorFile.read(plantFile).plant(1);
        Sample sample = original.newSample();
        for (int t = 0; t < steps; t++) {
            if (t % STEPS_PER_IMAGE == 0) {
                restored = restore(image.of(restored), settings, listener).orElseThrow();
            }
            plant.measure(sample.reset(t));
            edit.accept(sample);
            double[] input = original.step(sample).input;
            assertThat(restored.step(sample).input).as("step %d", t).isEqualTo(input);
            plant.step(sample.manual ? sample.applied : input);
        }
        assertThat(heard).isEqualTo(expected);
        assertThat(restored.cost()).isEqualTo(original.cost());
        return restored;
    }

    private static Optional<Controller> restore(byte[] image, Settings settings, ControlListener listener) {
        return ControllerImage.restore(
                new Entry.Checkpoint(0, 0, 0, 0, 0, Instant.EPOCH, Optional.empty(), () -> image), settings, listener);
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
