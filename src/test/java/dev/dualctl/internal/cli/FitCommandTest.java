package dev.dualctl.internal.cli;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitCommandTest {
    private final Random random = new Random(1);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tclab_mimo_units_header.txt     | 4,5   | 2,3   | 598  | 0.9946 | 0.9973 |
            tclab_sine_test_5min_period.csv | T1,T2 | Q1    | 900  | 0.9961 | 0.9961 |
            tclab_sine_test_5min_period.csv | T1,T2 | Q1,Q2 | 900  | 0.9961 | 0.9961 | Q2 is always 0
            tclab_step_test.csv             | T1,T2 | Q1    | 900  |        |        | Q1 is constant at 50
            MultivariableCylinders.csv      | 4,5   | 2,3   | 2389 | 0.1668 | 0.2766 |
            maglev_chirp.txt                | 2,5   | 6     | 3486 | 0.5017 | 0.9997 |
            """)
    void measuredLogsFitAsTheyWerePublished(
            String name, String states, String inputs, int samples, Double min, Double max, String warning) {
        Cli result = Cli.run("fit", Outside.shared("data/" + name), "--states", states, "--inputs", inputs, "--json");

        assertThat(result.json().get("samples").asInt()).isEqualTo(samples);
        if (min != null) {
            assertThat(result.json().at("/diagnostics/moduli/0").asDouble()).isCloseTo(min, within(5e-5));
            assertThat(result.json().at("/diagnostics/moduli/1").asDouble()).isCloseTo(max, within(5e-5));
        }
        // Real sensors are noisy and lag, which a model of states is right to point out.
        assertThat(result.json().get("warnings"))
                .filteredOn(text -> !text.asText().contains("--outputs"))
                .hasSize(warning == null ? 0 : 1);
        assertThat(result.err()).contains(warning == null ? "" : warning);
    }

    @Test
    void agreesWithAnotherLibrarysRegression() throws IOException {
        List<double[]> rows = record(0.1, x -> new double[] {random.nextGaussian(), random.nextGaussian()});
        JsonNode fit = fit(rows).json();

        for (int i = 0; i < 2; i++) {
            int state = i;
            OLSMultipleLinearRegression reference = new OLSMultipleLinearRegression();
            reference.newSampleData(
                    rows.stream().skip(1).mapToDouble(row -> row[state]).toArray(),
                    rows.subList(0, rows.size() - 1).toArray(double[][]::new));
            assertClose(coefficients(fit, i), Matrix.column(reference.estimateRegressionParameters()), 1e-10);
            assertClose(
                    coefficients(fit.get("standardErrors"), i),
                    Matrix.column(reference.estimateRegressionParametersStandardErrors()),
                    1e-10);
            assertThat(fit.get("noise").get(i).get(i).asDouble())
                    .isCloseTo(reference.estimateErrorVariance(), within(1e-12));
        }
    }

    @Test
    void pascalsBesideMicronsChangeNeitherTheDynamicsNorTheWarnings() throws IOException {
        List<double[]> rows = record(0.1, x -> new double[] {random.nextGaussian(), random.nextGaussian()});
        JsonNode plain = fit(rows).json();
        rows.replaceAll(row -> new double[] {1e9 + 1e6 * row[0], 1e-9 * row[1], row[2], 1e-6 * row[3]});
        JsonNode scaled = fit(rows).json();

        assertThat(scaled.get("warnings")).isEmpty();
        assertThat(scaled.at("/A/1/1").asDouble()).isCloseTo(plain.at("/A/1/1").asDouble(), within(1e-9));
    }

    @Test
    void heldOutRowsExposeAPlantThatChanged() throws IOException {
        List<double[]> rows = record(0, x -> new double[] {random.nextGaussian(), random.nextGaussian()});
        assertThat(fit(rows).json().at("/diagnostics/simulatedFit/0").asDouble())
                .isCloseTo(100, within(1e-6));

        rows.subList(300, 400).forEach(row -> row[2] = -row[2]);
        assertThat(fit(rows).json().at("/diagnostics/simulatedFit/0").asDouble())
                .isNegative();
    }

    @Test
    void warnsOfInputsThatMoveTogether() throws IOException {
        JsonNode fit = fit(record(
                        0.1,
                        x -> random.doubles(1)
                                .flatMap(u -> DoubleStream.of(u, 3 * u + 1))
                                .toArray()))
                .json();

        assertThat(fit.at("/warnings/0").asText()).startsWith("v moves only together with u,");
        assertThat(fit.at("/standardErrors/B/0/1").isNull()).isTrue();
    }

    @Test
    void warnsOfFeedbackWithoutProbingEvenWhenTheFileRoundsIt() throws IOException {
        Cli result = fit(record(0.1, x -> new double[] {Math.rint(-0.3e5 * x[0]) / 1e5, random.nextGaussian()}));

        assertThat(result.err()).hasLineCount(1).contains("u moves only together with a, as under feedback");
    }

    @Test
    void warnsOfAnInputThatDrownsInNoise() throws IOException {
        Cli result = fit(record(1, x -> new double[] {random.nextGaussian(), 1e-4 * random.nextGaussian()}));

        assertThat(result.err()).hasLineCount(1).contains("v has no effect that stands out");
    }

    @Test
    void itsOutputServesAsAPlantAndAsAPrior() throws IOException {
        Path yaml = folder.resolve("model.yaml");
        Cli result = fit(record(0.1, x -> new double[] {random.nextGaussian(), 7}), "-o", yaml);
        Path json = Files.writeString(folder.resolve("model.json"), result.out());

        assertThat(PlantFile.read(yaml)).isEqualTo(PlantFile.read(json));
        for (String prior : List.of("model.yaml", "model.json", result.out())) {
            String controller = "{states: 2, inputs: 2, cost: {Q: 1, R: 1}, prior: " + prior + "}";
            Settings.Prior read = ControllerFile.parse(controller, folder.resolve("c.yaml"))
                    .settings()
                    .prior()
                    .orElseThrow();
            assertThat(read.system().a()).isEqualTo(matrix(result.json().get("A")));
            assertThat(read.information().get(4, 4)).isCloseTo(399, within(1e-9));
        }
    }

    @Test
    void neverWritesOverTheData() throws IOException {
        fit(record(0.1, x -> new double[] {1, 2}), "-o", folder.resolve("data.csv"))
                .assertRefused("data.csv: exists");

        assertThat(folder.resolve("data.csv")).content().startsWith("a,b,u,v");
    }

    @Test
    void tooFewRowsAreRefused() throws IOException {
        fit(record(0.1, x -> new double[] {1, 2}).subList(0, 4)).assertRefused("at least 6 pairs", "found 3");
    }

    /** Rows (a, b, u, v) of a stable plant with an offset. */
    private List<double[]> record(double noise, Function<double[], double[]> input) {
        List<double[]> rows = new ArrayList<>();
        double[] x = {0.5, 1.5};
        for (int t = 0; t < 400; t++) {
            double[] u = input.apply(x);
            rows.add(new double[] {x[0], x[1], u[0], u[1]});
            x = new double[] {
                0.8 * x[0] + 0.1 * x[1] + u[0] + 0.3 + noise * random.nextGaussian(),
                0.5 * x[1] + 0.2 * u[0] - u[1] + noise * random.nextGaussian()
            };
        }
        return rows;
    }

    private Cli fit(List<double[]> rows, Object... options) throws IOException {
        StringBuilder text = new StringBuilder("a,b,u,v\n");
        rows.forEach(row -> text.append(row[0] + "," + row[1] + "," + row[2] + "," + row[3] + "\n"));
        Path file = Files.writeString(folder.resolve("data.csv"), text);
        List<Object> args = new ArrayList<>(List.of("fit", file, "--states", "a,b", "--inputs", "u,v", "--json"));
        args.addAll(List.of(options));
        return Cli.run(args.toArray());
    }

    private static Matrix coefficients(JsonNode fit, int state) {
        Matrix slopes = matrix(fit.get("A")).beside(matrix(fit.get("B"))).block(state, 0, 1, 4);
        return Matrix.column(fit.get("offset").get(state).asDouble()).above(slopes.transpose());
    }
}
