package dev.dualctl.internal.config;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.matrix;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlantFileTest {
    /** From Octave: {@code A=[1.2 1;0 1]; B=[0;1]; sys.A=single([0.5 2;0 0.25]); z=1+2i; save -v7 model.mat}. */
    private static final Path MATLAB = Path.of("src/test/resources/matrices/model.mat");

    @TempDir
    Path folder;

    @BeforeEach
    void placeFiles() throws IOException {
        Files.copy(MATLAB, folder.resolve("model.mat"));
        Files.write(folder.resolve("cut.mat"), Arrays.copyOf(Files.readAllBytes(MATLAB), 160));
        Files.writeString(folder.resolve("ragged.csv"), "1,2\n3\n");
    }

    @Test
    void aNumberTakesItsSizeFromTheOtherMatrix() {
        assertThat(system("{A: 0.5, B: [[1], [2]]}").theta()).isEqualTo(matrix("0.5 0 1; 0 0.5 2"));
        assertThat(system("{A: [1, 2], B: 3}").theta()).isEqualTo(matrix("1 0 3 0; 0 2 0 3"));
    }

    @Test
    void aFileFromWindowsGivesTheSamePlant() throws IOException {
        Path clean = Path.of("simulators/paper.yaml");
        Path saved = Files.writeString(
                folder.resolve("p.yaml"), Files.readString(clean).replace("\n", "\r\n"), UTF_16);

        assertThat(PlantFile.read(saved)).isEqualTo(PlantFile.read(clean));
    }

    @Test
    void aMatlabVariableIsFoundByTheKeyOrByName() {
        assertThat(system("{A: model.mat, B: model.mat}").theta()).isEqualTo(matrix("1.2 1 0; 0 1 1"));
        assertThat(system("{A: {file: model.mat, variable: sys.A}, B: 1}").a()).isEqualTo(matrix("0.5 2; 0 0.25"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.2,1\n0,1\n", "a;b\r\n1,2;1\r\n0;1", "% A\n   1.2000000e+00   1.0e+00\n   0   1\n"})
    void aMatrixComesFromATextFile(String text) throws IOException {
        Files.writeString(folder.resolve("A.csv"), text);
        Files.writeString(folder.resolve("B.csv"), "0\n0.5\n");

        assertThat(system("{A: A.csv, B: B.csv}").theta()).isEqualTo(matrix("1.2 1 0; 0 1 0.5"));
    }

    @Test
    void aContinuousOscillatorIsSampledExactly() {
        LinearSystem sampled = system("continuous: {A: '[0 30; -30 0]', B: '[0; 30]', sampleTime: 500ms}");
        double cos = Math.cos(15);
        double sin = Math.sin(15);

        assertClose(sampled.theta(), Matrix.of(new double[][] {{cos, sin, 1 - cos}, {-sin, cos, sin}}), 1e-13);
    }

    @Test
    void aSlowModeSurvivesBesideAStiffOne() {
        LinearSystem sampled = system("continuous: {A: [-1e9, -1e-3], B: 1, sampleTime: 2}");

        assertClose(sampled.a(), Matrix.diagonal(0, Math.exp(-2e-3)), 1e-14);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {A: [[1, 2]], B: 1}                                 | A: expected a 1×1 matrix, found 1×2
            {A: [1, 2], B: [[1], [2], [3]]}                     | B: expected a 2×1 matrix, found 3×1
            {A: 1, B: 1, states: [a, b]}                        | states: expected 1, as the model has, found 2
            {A: 1, B: 1, cost: {Q: 1, R: 0}}                    | cost.R: expected a positive definite matrix
            {A: 1, B: 1, cost: {Q: 1, R: 1, N: 2}}              | cost.N: expected [Q N; Nᵀ R] to be positive semidefinite
            {a: 1, B: 1}                                        | did you mean A?
            {kind: cart-pole}                                   | kind: expected a linear plant
            {A: 1, continuous: {A: 1, B: 1, sampleTime: 1}}     | found both
            {continuous: {A: 1000, B: 1, sampleTime: 1s}}       | continuous.sampleTime: expected a shorter time
            {A: ragged.csv, B: 1}                               | ragged.csv:2: expected 2 numbers as in the first row
            {A: cut.mat, B: 1}                                  | cut.mat: not a MATLAB file that can be read
            {A: 1, B: 1, noise: model.mat}                      | no variable noise among [A, B, sys.A, z]
            {A: {file: model.mat, variable: z}, B: 1}           | expected z to be a real matrix
            """)
    void aWrongPlantIsRefused(String text, String message) {
        assertThatThrownBy(() -> system(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("plant.yaml:1: ", message);
    }

    private LinearSystem system(String text) {
        return PlantFile.parse(text, folder.resolve("plant.yaml")).model().system();
    }
}
