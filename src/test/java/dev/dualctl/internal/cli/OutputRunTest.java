package dev.dualctl.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.SimulatorFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.record.LogPlayer;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.stream.Loopback;
import dev.dualctl.internal.stream.Run;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A plant with outputs, from the socket to the log and all that reads it. */
class OutputRunTest {
    private static final String CONTROLLER = """
            outputs: [level]
            inputs: [valve]
            cost: {outputTolerance: 1, inputTolerance: 4}
            limits: {input: {min: 0, max: 10, safe: 5}}
            horizon: 700
            """;

    private static final String PLANT = """
            outputs: [level]
            inputs: [valve]
            transfer: {numerator: 2, denominator: [20, 1], delay: 7}
            sampleTime: 1
            operatingPoint: {output: 30, input: 5}
            sensorNoise: 0.02
            scenario: {setpoint: {0: 31, 150: 28, 450: 32}, load: {300: 0.3}}
            lqg: {loadWalk: 0.012}
            """;

    @TempDir
    static Path folder;

    private static Path log;
    private static Path plant;
    private static Summary summary;

    @BeforeAll
    static void record() throws IOException {
        plant = Files.writeString(folder.resolve("plant.yaml"), PLANT);
        log = folder.resolve("log");
        ControllerFile config = ControllerFile.parse(CONTROLLER, Path.of("test"));
        try (LogFolder created = LogFolder.create(log);
                Run run = new Run(config.settings(), config.timing())) {
            run.logTo(created, config.resolved());
            summary = Loopback.play(
                    run, SimulatorFile.read(plant).plant(1), config.link().wire());
        }
    }

    @Test
    void itReplaysWithEveryDesign() {
        assertThat(summary.alarms()).isEmpty();
        assertThat(Cli.run("replay", log, "--redesign", "--json")
                        .json()
                        .get("identical")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void aControllerThatIsRebuiltFromPartOfTheLogGoesOnWithTheSameBits() {
        LogPlayer player =
                new LogPlayer(ControllerFile.settingsOfLog(log), ControllerFile::settingsOf, ControlListener.NONE);
        Controller controller = player.controller();
        try (LogReader reader = LogReader.open(log)) {
            reader.forEach(entry -> {
                if (controller.steps() < 155) {
                    player.accept(entry);
                } else if (entry instanceof Entry.Step step) {
                    assertThat(controller.step(step.sample).input).isEqualTo(step.action.input);
                }
            });
        }
        assertThat(controller.steps()).isEqualTo(700);
    }

    @Test
    void itsRegretIsSmallAndItsCostIsThatOfTheRun() {
        JsonNode known = Cli.run("regret", log, "--plant", plant, "--json").json();
        double cost = known.get("cost").asDouble();
        assertThat(known.get("pairedRegret").asDouble()).isBetween(0.0, 0.25 * cost);
        assertThat(summary.cost()).isCloseTo(cost, withinPercentage(3));
        JsonNode estimated = Cli.run("regret", log, "--json").json();
        assertThat(estimated.get("pairedRegret").asDouble())
                .isCloseTo(known.get("pairedRegret").asDouble(), within(0.05 * cost));
    }

    @Test
    void whatIfRepeatsTheRunForItsOwnFileAndPricesAGentlerOne() throws IOException {
        Path same = Files.writeString(folder.resolve("same.yaml"), CONTROLLER);
        JsonNode repeated = Cli.run("replay", log, "--what-if", same, "--plant", plant, "--json")
                .json();
        assertThat(repeated.get("whatIf")).isEqualTo(repeated.get("logged"));
        Path gentler = Files.writeString(
                folder.resolve("gentler.yaml"), CONTROLLER.replace("inputTolerance: 4", "inputTolerance: 0.3"));
        JsonNode other = Cli.run("replay", log, "--what-if", gentler, "--plant", plant, "--json")
                .json();
        assertThat(other.at("/whatIf/cost").asDouble())
                .isGreaterThan(1.1 * other.at("/logged/cost").asDouble());
    }

    @Test
    void itsReportShowsTheDeadTime() throws IOException {
        Path report = folder.resolve("report.html");
        assertThat(Cli.run("report", log, "--plant", plant, "-o", report).status())
                .isZero();
        assertThat(Files.readString(report)).contains("Dead time, in steps", "over LQG");
    }

    @Test
    void itsFitIsThePlantAndServesAsAPrior() throws IOException {
        JsonNode fit = Cli.run("fit", log, "-o", folder.resolve("model.yaml"), "--json")
                .json();
        assertThat(fit.get("A")).hasSize(1);
        assertThat(fit.at("/delay/0").asInt()).isEqualTo(7);
        assertThat(fit.at("/diagnostics/steadyGain/0/0").asDouble()).isCloseTo(2, within(0.1));
        assertThat(fit.at("/diagnostics/timeConstants/0").asDouble()).isCloseTo(20, within(1.5));
        Settings settings = ControllerFile.parse(CONTROLLER + "prior: model.yaml", folder.resolve("next.yaml"))
                .settings();
        Plant next = SimulatorFile.read(plant).plant(2);
        ClosedLoop.run(new Controller(settings, ControlListener.NONE), next, 25);
        assertThat(next.state()[0]).isCloseTo(31, within(0.1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            states: 1                                     | either states or outputs
            strategy: thompson                            | needs the whole state
            noise: 0.1                                    | learnt from the data
            history: 1000                                 | from 2 to 256
            prior: {A: 0.9, B: 1, information: 3}         | error: 0.3
            prior: {A: 0.9, B: 1, delay: 60}              | history of at least 80
            prior: {A: 0.9, B: 1, error: 0}               | a share above 0
            prior: {A: [0.9, 0.5], B: [[1], [1]]}         | give C
            prior: {A: [1, 0.5], B: [[1], [1]], C: [0, 1]} | no output shows
            """)
    void aFileThatCannotWorkIsRefusedWithItsCause(String line, String cause) throws IOException {
        Cli.run("check", Files.writeString(folder.resolve("bad.yaml"), CONTROLLER + line))
                .assertRefused(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            denominator: [20, 1]   | denominator: 3       | more coefficients
            delay: 7               | delay: 4000          | less than
            sensorNoise: 0.02      | sensorNoise: -1      | not negative
            150: 28                | later: 28            | such as 750
            sampleTime: 1          | A: 1                 | found both
            """)
    void aPlantThatCannotBeIsRefusedWithItsCause(String right, String wrong, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("bad-plant.yaml"), PLANT.replace(right, wrong));
        Cli.run("regret", log, "--plant", file).assertRefused(cause);
    }
}
