package dev.dualctl.internal.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as engineers have them. The reference values of the first test are NumPy's; write.py made the other binary files. */
class FitFilesTest {
    private static final Path TABLES = Path.of("src/test/resources/tables");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tank.lvm         | level | pump  | 0.89989 | 0.50156 | 5e-6 |
            wild-value.csv   | temp  | power | 0.9002  | 0.2002  | 5e-5 | wild value of power is set aside on line 79
            short-header.csv | speed | drive | 0.80001 | 1.99685 | 5e-6 | 3 names for 5 columns
            table.mat        | 1     | 2     | 0.85016 | 0.40040 | 5e-6 |
            """)
    void theFieldCasesGiveTheirReferenceValues(
            String file, String state, String input, double a, double b, double tolerance, String warning) {
        Cli result = fit(TABLES.resolve(file), state, input);
        assertThat(result.json().at("/A/0/0").asDouble()).isCloseTo(a, within(tolerance));
        assertThat(result.json().at("/B/0/0").asDouble()).isCloseTo(b, within(tolerance));
        assertThat(result.err()).contains(warning == null ? "" : warning).hasLineCount(warning == null ? 0 : 1);
    }

    @Test
    void feedbackIsRecognisedThroughACoarselyRoundedInput() {
        assertThat(fit(TABLES.resolve("closed-loop.csv"), "tilt,rate", "drive").err())
                .contains("as under feedback with no probing");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            vectors.mat      | y                     | u
            struct.mat       | rig.y                 | u
            named-matrix.mat | y                     | u
            rows.mat         | ans(3)                | 2
            simulink.mat     | out.signals(2).values | u
            sheets.xlsx      | y                     | u
            formulas.xlsx    | y                     | u
            """)
    void oneRecordFitsAlikeInEveryBinaryForm(String file, String state, String input) {
        assertIsTheRecord(fit(TABLES.resolve(file), state, input).json(), file.startsWith("formulas") ? 38 : 39);
    }

    @Test
    void aSheetCanBeChosenAndWhatCannotBeReadSaysWhy() throws IOException {
        Path book = TABLES.resolve("sheets.xlsx");
        assertThat(fit(book, "y", "u").err()).contains("Run 1, Run 2 all have these columns");
        assertThat(fit(book, "y", "u", "--sheet", "run 2").json().at("/B/0/0").asDouble())
                .isCloseTo(1, within(1e-9));
        fit(book, "y", "u", "--sheet", "Run 3").assertRefused("the sheets are Notes, Run 1, Run 2");
        fit(TABLES.resolve("vectors.mat"), "y", "spectrum").assertRefused("one length", "64 in spectrum");
        for (String name : List.of("sheets.xlsx", "struct.mat")) {
            byte[] bytes = Files.readAllBytes(TABLES.resolve(name));
            fit(Files.write(folder.resolve(name), Arrays.copyOf(bytes, bytes.length / 2)), "y", "u")
                    .assertRefused(name, "that can be read");
        }
    }

    /** Two segments of 20 samples, the second 10 s after the first, so that it follows without a break. */
    @ParameterizedTest
    @CsvSource({
        "No, 10, ., 39",
        "No, 0, ',', 39",
        "One, 10, ',', 39",
        "One, 0, ., 39",
        "Multi, 10, ., 39",
        "No, 50, ., 38"
    })
    void aLabviewFileIsReadInAllItsLayouts(String timeColumns, double secondX0, String mark, int pairs)
            throws IOException {
        String multi = timeColumns.equals("Multi") ? "\t" : "";
        StringBuilder text = new StringBuilder("LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\nX_Columns\t"
                + timeColumns + "\n***End_of_Header***\t\n");
        double y = 5;
        for (int segment = 0; segment < 2; segment++) {
            double x0 = segment * secondX0;
            text.append("\t\nChannels\t2\t\nSamples\t20\t" + multi + "20\nDate\t2026/01/02\nTime\t14:05:"
                            + (10 + 10 * segment) + ".25\n")
                    .append("X0\t" + x0 + "\t" + multi + x0 + "\nDelta_X\t0.500000\t" + multi
                            + "0.500000\n***End_of_Header***\t\t\n")
                    .append("***Start_Special***\n1\t2\t3\n***End_Special***\n")
                    .append("X_Value\tu\t" + (multi.isEmpty() ? "" : "X_Value\t") + "y\tComment\n");
            for (int k = 0; k < 20; k++) {
                double u = 1 + (k * k + segment) % 7 / 8.0;
                String x = timeColumns.equals("No") ? "" : String.valueOf(x0 + 0.5 * k);
                text.append(
                        x + "\t" + u + "\t" + (multi.isEmpty() ? "" : x + "\t") + y + (k == 3 ? "\topened\n" : "\n"));
                y = 0.8 * y + 0.5 * u + 1;
            }
        }
        Path file = Files.writeString(folder.resolve("a.lvm"), text.toString().replace(".", mark));
        assertIsTheRecord(fit(file, "y", "u").json(), pairs);
    }

    @ParameterizedTest
    @CsvSource({
        "y, 0, 1, -9999",
        "y, 50, 40, -9999",
        "u, 50, 12, -999.9",
        "y, 199, 1, 1e6",
        "y, 70, 2, 0",
        "u, 3, 1, 500",
        "y, 20, 9, 9.9e37",
        "y, 80, 30, 0",
        "y, 80, 6, -1234.5",
        "u, 80, 6, -3276.8",
        "y, 80, 6, -999.9000244140625"
    })
    void wildValuesAreSetAsideWithTheirLine(String signal, int first, int count, double value) throws IOException {
        List<double[]> rows = record(t -> 1 + t / 15 % 2);
        rows.subList(first, first + count).forEach(row -> row[signal.equals("u") ? 0 : 1] = value);
        Cli result = fit(rows);
        assertThat(result.json().at("/A/0/0").asDouble()).isCloseTo(0.8, within(0.005));
        assertThat(result.err())
                .hasLineCount(1)
                .contains("of " + signal + " is set aside on line " + (first + 2)
                        + (count > 1 ? " and " + (count - 1) + " more" : ":"));
    }

    @Test
    void pulsesAndStepsThatThePlantAnswersAreNoWildValues() throws IOException {
        Random noise = new Random(2);
        List<IntToDoubleFunction> inputs = List.of(
                t -> t == 90 ? 50 : 0,
                t -> (t == 90 ? 50 : 0) + 0.01 * noise.nextGaussian(),
                t -> t > 193 ? 65_535 : 0,
                t -> t / 5 % 2 * 999,
                t -> t < 30 ? 0 : -99,
                t -> t / 20 == 4 ? 32_767 : t / 20 == 5 ? -32_767 : 0,
                t -> t % 90 == 62 ? 30 : t / 15 % 2 * 0.2);
        for (IntToDoubleFunction input : inputs) {
            Cli result = fit(record(input));
            assertThat(result.err()).isEmpty();
            assertThat(result.json().get("samples").asInt()).isEqualTo(199);
        }
    }

    @Test
    void aNoteAmongTheRowsIsNoHeaderButAHeaderBelowATableOfSettingsIs() throws IOException {
        List<String> rows = record(t -> t / 15 % 2).stream()
                .map(row -> row[0] + "," + row[1])
                .toList();
        Function<Integer, String> noted = at -> String.join("\n", rows.subList(0, at)) + "\nopened,Tuesday\n"
                + String.join("\n", rows.subList(at, 200));
        String settings = "Gain,Offset\n" + "2,0.5\n".repeat(7) + "\nu,y\n" + String.join("\n", rows);
        Path file = folder.resolve("data.csv");

        assertThat(fit(Files.writeString(file, noted.apply(60)), "2", "1")
                        .json()
                        .get("samples")
                        .asInt())
                .isEqualTo(198);
        assertThat(fit(Files.writeString(file, "u,y\n" + noted.apply(4)), "y", "u")
                        .json()
                        .get("samples")
                        .asInt())
                .isEqualTo(198);
        for (Cli result : List.of(fit(Files.writeString(file, settings), "y", "u"), fit(file, "2", "1"))) {
            assertThat(result.json().get("samples").asInt()).isEqualTo(199);
            assertThat(result.err()).contains("7 rows of numbers stand above the header, from line 2 on");
        }
    }

    /** Rows (u, y). */
    private static List<double[]> record(IntToDoubleFunction input) {
        Random noise = new Random(1);
        List<double[]> rows = new ArrayList<>();
        double y = 7.5;
        for (int t = 0; t < 200; t++) {
            double u = input.applyAsDouble(t);
            rows.add(new double[] {u, y});
            y = 0.8 * y + 0.5 * u + 1 + 0.01 * noise.nextGaussian();
        }
        return rows;
    }

    private static void assertIsTheRecord(JsonNode fit, int pairs) {
        assertThat(fit.get("samples").asInt()).isEqualTo(pairs);
        assertThat(fit.at("/A/0/0").asDouble()).isCloseTo(0.8, within(1e-9));
        assertThat(fit.at("/B/0/0").asDouble()).isCloseTo(0.5, within(1e-9));
        assertThat(fit.at("/diagnostics/period").asDouble()).isCloseTo(0.5, within(1e-9));
    }

    private Cli fit(List<double[]> rows) throws IOException {
        String text = rows.stream().map(row -> row[0] + "," + row[1] + "\n").collect(joining("", "u,y\n", ""));
        return fit(Files.writeString(folder.resolve("data.csv"), text), "y", "u");
    }

    private static Cli fit(Path file, String states, String inputs, String... options) {
        return Cli.run(Stream.concat(
                        Stream.of("fit", file, "--states", states, "--inputs", inputs, "--json"), Stream.of(options))
                .toArray());
    }
}
