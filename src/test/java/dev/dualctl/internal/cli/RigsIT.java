package dev.dualctl.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Columns;
import dev.dualctl.testing.Launched;
import dev.dualctl.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shipped controller files against their plants, through the command and a socket. Each run must replay. */
class RigsIT {
    @TempDir
    Path folder;

    private Columns run;

    @Test
    void aRealBoardsTableLeadsToAControllerThatHolds50And40Degrees() throws IOException {
        Path table = Outside.shared("data/tclab_mimo_units_header.txt");
        Cli.run(
                        "fit",
                        table,
                        "--outputs",
                        "4,5",
                        "--inputs",
                        "2,3",
                        "-o",
                        folder.resolve("heater-model.yaml"),
                        "--json")
                .json();

        control("heater-board", port -> Cli.run("simulate", "simulators/heater-board.yaml", "--connect", port));

        assertWithin("T1", 1200, 49.5, 50.5);
        assertWithin("T2", 1200, 39.5, 40.5);
        assertWithin("Q1", 0, 0, 100);
        assertWithin("Q2", 0, 0, 100);
    }

    @Test
    void theCartPoleStaysUpFromAPriorThatIsThirtyPercentOff() throws IOException {
        control("cart-pole", port -> Cli.run("simulate", "simulators/cart-pole.yaml", "--connect", port));

        assertWithin("angle", 0, -0.3, 0.3);
        assertWithin("angle", 500, -0.1, 0.1);
        assertWithin("position", 0, -2.4, 2.4);
    }

    @Test
    void theClientInCClosesTheLoop() throws IOException {
        Path program = folder.resolve("plant");
        Cli compiled = finish(
                Outside.tool("cc"), "-std=c99", "-Wall", "-Wextra", "-Werror", "-o", program, "simulators/plant.c");
        assertThat(compiled.status()).as(compiled.err()).isZero();

        control("paper-binary", port -> finish(program, "127.0.0.1", port));

        assertControlsThePapersPlant();
    }

    @Test
    void theClientInOctaveClosesTheLoop() throws IOException {
        Path octave = Outside.tool("octave-cli");
        Outside.require(
                finish(octave, "--eval", "pkg load instrument-control").status() == 0,
                "Octave lacks instrument-control");

        control(
                "paper-binary",
                port -> finish(
                        octave,
                        "--path",
                        "simulators",
                        "--eval",
                        "randn('state', 1); plant('127.0.0.1', " + port + ", 5000)"));

        assertControlsThePapersPlant();
    }

    @Test
    void gymnasiumsPendulumIsBalancedInEveryEpisode() throws IOException {
        Path python = pythonWith("gymnasium");
        control("gymnasium", port -> finish(python, "simulators/gymnasium_pendulum.py", "127.0.0.1:" + port));
        assertWithin("angle", 0, -0.3, 0.3);
        assertWithin("angle", 900, -0.02, 0.02);
    }

    @Test
    void anArmInMujocoFollowsItsPath() throws IOException {
        Path python = pythonWith("mujoco");
        control("arm", port -> finish(python, "simulators/mujoco_arm.py", "127.0.0.1:" + port));
        double[] angle = run.numbers(run.header().find("shoulder"));
        double[] wished = run.numbers(run.header().find("shoulder.setpoint"));
        assertThat(Arrays.copyOfRange(angle, 400, 800))
                .containsExactly(Arrays.copyOfRange(wished, 400, 800), within(0.01));
    }

    /** The one that DUALCTL_PYTHON names, or else the one on the PATH. */
    private static Path pythonWith(String module) {
        String named = System.getenv("DUALCTL_PYTHON");
        Path python = named == null ? Outside.tool("python3") : Path.of(named);
        Outside.require(finish(python, "-c", "import " + module).status() == 0, python + " lacks " + module);
        return python;
    }

    /** Runs a shipped controller file to its horizon, on a free port, and leaves the export in {@link #run}. */
    private void control(String name, IntFunction<Cli> plant) throws IOException {
        String text = Files.readString(Path.of("config", name + ".yaml")).replace(":7600", ":0");
        Path config = Files.writeString(folder.resolve("controller.yaml"), text);
        Path log = folder.resolve("log");
        JsonNode summary;
        try (Launched controller = Launched.dualctl("run", config, "--log", log, "--json")) {
            Cli played = plant.apply(controller.port());
            assertThat(played.status()).as(played.err()).isZero();
            summary = controller.finish().json();
        }
        JsonNode replay = Cli.run("replay", log, "--redesign", "--json").json();
        assertThat(replay.get("identical").asBoolean()).isTrue();
        assertThat(replay.get("steps")).isEqualTo(summary.get("steps"));
        run = Columns.read(Files.writeString(
                folder.resolve("run.csv"), Cli.run("export", log).out()));
    }

    private void assertControlsThePapersPlant() {
        JsonNode regret = Cli.run("regret", folder.resolve("log"), "--plant", "simulators/paper.yaml", "--json")
                .json();

        assertThat(regret.get("steps").asInt()).isEqualTo(5000);
        assertThat(regret.get("cost").asDouble() / 5000).isCloseTo(0.9106, withinPercentage(20));
    }

    private void assertWithin(String signal, int firstStep, double min, double max) {
        double[] values = run.numbers(run.header().find(signal));
        var range = Arrays.stream(values, firstStep, values.length).summaryStatistics();

        assertThat(range.getMin()).as("least %s", signal).isBetween(min, max);
        assertThat(range.getMax()).as("greatest %s", signal).isBetween(min, max);
    }

    private static Cli finish(Object... command) {
        try (Launched program = Launched.program(command)) {
            return program.finish();
        }
    }
}
