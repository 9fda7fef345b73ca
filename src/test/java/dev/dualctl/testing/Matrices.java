package dev.dualctl.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import java.util.Arrays;
import java.util.Random;

/** Makes and compares matrices in tests. */
public final class Matrices {
    private Matrices() {}

    /** From text such as {@code "1 2; 3 4"}. */
    public static Matrix matrix(String text) {
        return Matrix.of(Arrays.stream(text.split(";"))
                .map(row -> Arrays.stream(row.trim().split(" +"))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new));
    }

    public static Matrix matrix(JsonNode rows) {
        return Matrix.of(
                rows.size(), rows.get(0).size(), (i, j) -> rows.get(i).get(j).asDouble());
    }

    public static LinearSystem system(JsonNode plant) {
        return new LinearSystem(matrix(plant.get("A")), matrix(plant.get("B")));
    }

    public static Cost cost(JsonNode plant) {
        JsonNode cost = plant.get("cost");
        return cost.has("N")
                ? new Cost(matrix(cost.get("Q")), matrix(cost.get("R")), matrix(cost.get("N")))
                : new Cost(matrix(cost.get("Q")), matrix(cost.get("R")));
    }

    public static Matrix gaussian(Random random, int rows, int columns) {
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    }

    /** Asserts that the error's norm is at most {@code tolerance} times the expected matrix's. */
    public static void assertClose(Matrix actual, Matrix expected, double tolerance) {
        assertThat(actual.minus(expected).norm())
                .as("%s should be %s", actual, expected)
                .isLessThanOrEqualTo(tolerance * expected.norm());
    }
}
