package dev.dualctl.internal.config;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every controller and plant file in config/ and simulators/, whenever it was added. */
class ShippedFilesTest {
    private static final Pattern ITS_PLANT = Pattern.compile("simulators/[\\w-]+\\.yaml");

    static List<Path> controllers() throws IOException {
        return yaml("config").stream()
                .filter(file -> Yaml.read(file).entries().keySet().containsAll(List.of("inputs", "cost")))
                .toList();
    }

    static List<Path> plants() throws IOException {
        return yaml("simulators").stream()
                .filter(file -> !Yaml.read(file).entries().containsKey("members"))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("controllers")
    void aControllerIsValidAndKeepsThePlantThatItNamesInHand(Path file) throws IOException {
        assertThat(Cli.run("check", file, "--json").json().get("valid").asBoolean())
                .isTrue();

        Matcher named = ITS_PLANT.matcher(Files.readString(file));
        if (named.find()) {
            Settings settings = ControllerFile.read(file).settings();
            Plant plant = SimulatorFile.read(Path.of(named.group())).plant(1);

            assertThat(ClosedLoop.run(new Controller(settings, ControlListener.NONE), plant, 300))
                    .isTrue();
            assertThat(Arrays.stream(plant.state())).allMatch(value -> Math.abs(value) < 100);
        }
    }

    @ParameterizedTest
    @MethodSource("plants")
    void aPlantAnswersToItsInputsAndRepeatsItselfForASeed(Path file) {
        SimulatorFile simulator = SimulatorFile.read(file);

        assertThat(after(simulator, 10)).isEqualTo(after(simulator, 10)).isNotEqualTo(after(simulator, 0));
        assertThat(Arrays.stream(after(simulator, 10))).allMatch(Double::isFinite);
    }

    @Test
    void theHeatersModelIsTheFitOfTheShippedExperiment() {
        JsonNode fit = Cli.run(
                        "fit", "replay-data/heater-experiment.csv", "--outputs", "T1,T2", "--inputs", "Q1,Q2", "--json")
                .json();
        Settings.OutputPrior prior = ControllerFile.read(Path.of("config/heater-board.yaml"))
                .settings()
                .outputPrior()
                .orElseThrow();

        assertClose(prior.system().a(), matrix(fit.get("A")), 1e-12);
        assertClose(prior.c(), matrix(fit.get("C")), 1e-12);
    }

    private static double[] after(SimulatorFile simulator, double input) {
        Plant plant = simulator.plant(1);
        double[] inputs = new double[simulator.inputs().size()];
        Arrays.fill(inputs, input);
        for (int t = 0; t < 100; t++) {
            plant.step(inputs);
        }
        return plant.state();
    }

    private static List<Path> yaml(String folder) throws IOException {
        try (Stream<Path> files = Files.walk(Path.of(folder))) {
            return files.filter(file -> file.toString().endsWith(".yaml"))
                    .sorted()
                    .toList();
        }
    }
}
