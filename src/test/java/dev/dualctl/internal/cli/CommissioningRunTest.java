package dev.dualctl.internal.cli;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.SimulatorFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.stream.Loopback;
import dev.dualctl.internal.stream.Run;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run with a measured disturbance, a PID, manual frames and limits, from each wire format to all that reads its log. */
class CommissioningRunTest {
    private static final String CONTROLLER = """
outputs: [room]
inputs: [heater]
disturbances: [outside]
cost: {outputTolerance: 0.5, inputTolerance: 10, moveTolerance: 10}
start: {pid: {kp: 4, ki: 0.1}}
limits: {input: {min: 0, max: 100, safe: 40, rate: 8}, output: {max: 22}}
horizon: 600
link: %s
""";

    private static final String PLANT = """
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

    /** Someone holds the heater at 45 from step 250 to step 300. */
    private static Plant sometimesManual(Plant plant) {
        return new Plant() {
            private int steps;
            private double last;

            @Override
            public double[] state() {
                return plant.state();
            }

            @Override
            public void measure(Sample sample) {
                plant.measure(sample);
                sample.manual = isManual(steps);
                sample.hasApplied = isManual(steps) || isManual(steps - 1);
                sample.applied[0] = isManual(steps - 1) ? 45 : last;
            }

            @Override
            public void step(double[] input) {
                last = isManual(steps++) ? 45 : input[0];
                plant.step(new double[] {last});
            }
        };
    }

    private static boolean isManual(int step) {
        return step >= 250 && step < 300;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{format: jsonl}",
                "{format: csv, frame: [t, x, applied, setpoint, manual]}",
                "{format: binary, frame: [manual, setpoint, x, applied]}"
            })
    void itReplaysAndEveryCommandReadsIt(String link) throws IOException {
        Path plant = Files.writeString(folder.resolve("plant.yaml"), PLANT);
        Path file = Files.writeString(folder.resolve("controller.yaml"), CONTROLLER.formatted(link));
        Path log = folder.resolve("log");
        ControllerFile config = ControllerFile.read(file);
        assertThat(ControllerFile.settingsOf(config.resolved())).isEqualTo(config.settings());
        try (LogFolder created = LogFolder.create(log);
                Run run = new Run(config.settings(), config.timing())) {
            run.logTo(created, config.resolved());
            Summary summary = Loopback.play(
                    run,
                    sometimesManual(SimulatorFile.read(plant).plant(1)),
                    config.link().wire());
            assertThat(summary.alarms())
                    .containsKey("setpoint-unreachable")
                    .doesNotContainKeys("bad-frame", "reverted", "off-target");
        }
        assertThat(Cli.run("replay", log, "--json").json().get("identical").asBoolean())
                .isTrue();
        assertThat(Cli.run("export", log).out())
                .startsWith("t,room,outside,heater,")
                .contains(",manual");
        if (!link.contains("jsonl")) {
            return;
        }
        assertThat(Cli.run("replay", log, "--redesign", "--json")
                        .json()
                        .get("identical")
                        .asBoolean())
                .isTrue();
        assertThat(Cli.run("report", log, "-o", folder.resolve("report.html")).status())
                .isZero();
        assertThat(Files.readString(folder.resolve("report.html"))).contains("someone else moves the inputs");
        assertThat(Cli.run("regret", log, "--plant", plant, "--json")
                        .json()
                        .get("steps")
                        .asInt())
                .isEqualTo(600);
        assertThat(Cli.run("replay", log, "--what-if", file, "--plant", plant).status())
                .isZero();
        JsonNode fit = Cli.run("fit", log, "--json", "-o", folder.resolve("model.yaml"))
                .json();
        assertClose(matrix(fit.at("/diagnostics/steadyGain")), matrix("0.2 0.5"), 0.1);
        ControllerFile withPrior =
                ControllerFile.read(Files.writeString(file, CONTROLLER.formatted(link) + "prior: model.yaml"));
        assertThat(withPrior.settings().outputPrior().orElseThrow().system().inputs())
                .isEqualTo(2);
        assertThat(ControllerFile.settingsOf(withPrior.resolved())).isEqualTo(withPrior.settings());
        assertThat(ClosedLoop.run(
                        new Controller(withPrior.settings(), ControlListener.NONE),
                        SimulatorFile.read(plant).plant(2),
                        100))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
disturbances: [u1]                      | u1 is taken
setpoint: [null, null]                  | at least one signal
wrap: [0, null]                         | each angle's period
start: {gain: [[1, 0]], pid: {kp: [[1, 0]]}} | either gain or pid
start: {pid: {}}                        | at least one of kp, ki and kd
disturbances: 1, strategy: thompson     | needs the whole state
disturbances: 14                        | at most 16 signals
""")
    void whatMakesNoSenseIsRefused(String keys, String cause) throws IOException {
        Path file = Files.writeString(
                folder.resolve("bad.yaml"), "{states: 2, inputs: 1, cost: {Q: 1, R: 1}, " + keys + "}");
        Cli.run("check", file).assertRefused(cause);
    }
}
