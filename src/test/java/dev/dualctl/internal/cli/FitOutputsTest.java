package dev.dualctl.internal.cli;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.config.SimulatorFile;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fits to an open-loop experiment on the quadruple tank, whose steady gains have a negative determinant. */
class FitOutputsTest {
    @TempDir
    Path folder;

    private Path experiment(int samples, int hold) throws IOException {
        Plant tanks =
                SimulatorFile.read(Path.of("simulators/quadruple-tank.yaml")).plant(1);
        Random random = new Random(1);
        StringBuilder table = new StringBuilder("h1,h2,v1,v2\n");
        double[] volts = {3.15, 3.15};
        for (int t = 0; t < samples; t++) {
            for (int j = 0; j < 2; j++) {
                volts[j] = t > 0 && random.nextInt(hold) == 0 ? 3.15 + (volts[j] > 3.15 ? -0.3 : 0.3) : volts[j];
            }
            table.append(tanks.state()[0] + "," + tanks.state()[1] + "," + volts[0] + "," + volts[1] + "\n");
            tanks.step(volts);
        }
        return Files.writeString(folder.resolve("tanks.csv"), table);
    }

    @Test
    void theSteadyGainsAreThoseOfThePaper() throws IOException {
        JsonNode fit = Cli.run("fit", experiment(1400, 60), "--outputs", "h1,h2", "--inputs", "v1,v2", "--json")
                .json();
        // Johansson's gains at P+, in cm/V.
        assertClose(matrix(fit.at("/diagnostics/steadyGain")), matrix("3.0 4.9; 5.1 3.2"), 0.15);
        assertThat(fit.get("A").size()).isBetween(3, 6);
        assertThat(fit.get("warnings")).isEmpty();
    }

    @Test
    void aFitOfTheLevelsAsStatesSaysThatTheyAreNot() throws IOException {
        JsonNode fit = Cli.run("fit", experiment(1400, 60), "--states", "h1,h2", "--inputs", "v1,v2", "--json")
                .json();
        assertThat(fit.get("warnings").toString()).contains("--outputs");
    }

    @Test
    void tooShortAnExperimentIsNotTrusted() throws IOException {
        JsonNode fit = Cli.run("fit", experiment(150, 6), "--outputs", "h1,h2", "--inputs", "v1,v2", "--json")
                .json();
        assertThat(fit.get("warnings")).isNotEmpty();
    }

    @Test
    void inputsThatNeverMoveAreRefused() throws IOException {
        Cli.run("fit", experiment(100, Integer.MAX_VALUE), "--outputs", "h1,h2", "--inputs", "v1,v2")
                .assertRefused("no input shows an effect");
    }
}
