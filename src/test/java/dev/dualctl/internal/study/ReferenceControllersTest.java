package dev.dualctl.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dualctl.internal.config.StudyFile;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.rig.Lqg;
import dev.dualctl.internal.sim.rig.Pid;
import dev.dualctl.internal.sim.rig.ReferenceController;
import dev.dualctl.internal.sim.rig.Rig;
import dev.dualctl.internal.sim.rig.Sensors;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReferenceControllersTest {
    @TempDir
    Path folder;

    @Test
    void lqgAndPidCostWhatTheReferenceSaysOnEveryProcessLoop() throws IOException {
        JsonNode reference =
                new ObjectMapper().readTree(Outside.shared("field/loops.json").toFile());
        Path file = Files.writeString(folder.resolve("study.yaml"), """
                plants:
                  - family: '%s'
                    with: {scenario: {steps: 400, setpoint: 1, load: {200: 0.5}}}
                strategies: [lqg, pid]
                seeds: 1
                """.formatted(
                        Path.of("simulators/process-loops.yaml").toAbsolutePath()));
        List<Study.Subject> loops = StudyFile.read(file).subjects();
        assertThat(loops).hasSize(133).hasSize(reference.size());
        for (int i = 0; i < loops.size(); i++) {
            RigSubject loop = (RigSubject) loops.get(i);
            JsonNode check = reference.get(i).get("check");
            Settings told = loop.settings();
            assertThat(cost(loop, new Lqg(loop.rig(), told.cost(), told.limits(), loop.walks())))
                    .as("LQG on %s", loop.name())
                    .isCloseTo(check.get("lqg").asDouble(), withinPercentage(1e-4));
            assertThat(cost(loop, new Pid(loop.pid().orElseThrow(), loop.rig(), told.limits())))
                    .as("PID on %s", loop.name())
                    .isCloseTo(check.get("pid").asDouble(), withinPercentage(1e-4));
        }
    }

    /** The controller is designed for the sensor's noise, and reads none. */
    private static double cost(RigSubject loop, ReferenceController controller) {
        Rig rig = loop.rig();
        Sensors exact = new Sensors(rig.sensors().c(), rig.sensors().offset(), Matrix.column(0), Matrix.column(0));
        ScoredRig plant = new ScoredRig(
                new Rig(rig.dynamics(), exact, rig.x0(), rig.input0(), rig.noise(), rig.schedule(), false),
                loop.settings(),
                400,
                1);
        while (plant.steps() < 400) {
            double[] input = controller.input(plant.state(), plant.setpoint().orElseThrow());
            controller.applied(input);
            plant.step(input);
        }
        return plant.cost(0, 400);
    }

    @Test
    void aStudyOfRigsHoldsEachRunAgainstLqgOnTheSameNoise() throws IOException {
        Path file = Files.writeString(folder.resolve("study.yaml"), """
                plants: ['%s', '%s']
                strategies: [dual, lqg]
                steps: 900
                seeds: 1
                """.formatted(
                        Path.of("simulators/servo.yaml").toAbsolutePath(),
                        Path.of("simulators/pendulum.yaml").toAbsolutePath()));
        JsonNode results = Cli.run("study", file, "--json").json().get("results");
        for (JsonNode result : results) {
            double ratio = result.at("/costOverLqg/max").asDouble();
            assertThat(result.get("diverged").asInt()).isZero();
            if (result.get("strategy").asText().equals("lqg")) {
                assertThat(ratio).isEqualTo(1);
            } else {
                assertThat(ratio).isNotEqualTo(1).isBetween(0.9, 2.0);
            }
        }
        assertThat(results).hasSize(4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            servo | strategies: [pid]                       | has none
            servo | strategies: [thompson]                  | needs the whole state
            paper | strategies: [lqg], steps: 5             | plants with outputs
            servo | strategies: [dual], start: {steps: 5}   | state is measured
            """)
    void whatDoesNotSuitThePlantsIsRefused(String plant, String keys, String cause) throws IOException {
        Path file = Files.writeString(
                folder.resolve("study.yaml"),
                "{plants: ['%s'], seeds: 1, %s}"
                        .formatted(Path.of("simulators", plant + ".yaml").toAbsolutePath(), keys));
        Cli.run("study", file).assertRefused(cause);
    }
}
