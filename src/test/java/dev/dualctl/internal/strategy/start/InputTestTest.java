package dev.dualctl.internal.strategy.start;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One input with a tolerance of 8, for one output with a tolerance of 1 and a setpoint of 0. */
class InputTestTest {
    private InputTest test;

    /** The levels of the test, for readings that it has no effect on. */
    private List<Double> levels(String keys, double centre, int steps, IntToDoubleFunction reading) {
        Settings settings = ControllerFile.parse(
                        "{outputs: 1, inputs: 1, cost: {outputTolerance: 1, inputTolerance: 8}, " + keys + "}",
                        Path.of("test"))
                .settings();
        Bearing bearing = new Bearing(settings);
        test = new InputTest(settings, 0, centre, 1);
        List<Double> levels = new ArrayList<>();
        for (int t = 0; t < steps; t++) {
            bearing.observe(new double[] {reading.applyAsDouble(t)}, new double[1], t == 0);
            test.advance(bearing, Double.POSITIVE_INFINITY);
            levels.add(test.level());
        }
        return levels;
    }

    private static String range(String more) {
        return "limits: {input: {min: 0, max: 100}}" + more;
    }

    @Test
    void watchesAndThenDoublesItsStairsUpToASquareWave() {
        List<Double> levels = levels(range(""), 50, 400, t -> 0);
        assertThat(levels.stream().distinct()).containsExactly(0.0, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 50.0, -50.0);
        assertThat(test.phase()).isEqualTo(InputTest.Phase.EXHAUSTED);
    }

    @Test
    void beginsWithTheMoveThatWasGiven() {
        assertThat(levels(range(", start: {move: 3}"), 50, 15, t -> 0).stream().distinct())
                .containsExactly(0.0, 3.0, 6.0);
    }

    @Test
    void turnsWhileThePlantDriftsAway() {
        assertThat(levels(range(""), 50, 30, t -> 0.1 * t))
                .anyMatch(level -> level > 0)
                .anyMatch(level -> level < 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 1})
    void neverPushesTheWrongWayWithAKnownSign(int sign) {
        List<Double> levels = levels(range(", prior: {sign: " + sign + "}"), 50, 2000, t -> 10);
        assertThat(levels).allMatch(level -> level * sign <= 0).contains(-50.0 * sign);
    }

    @Test
    void waitsAtItsLimitWhileThePlantIsComingByItself() {
        List<Double> levels = levels(range(""), 0, 60, t -> 30 - 0.5 * t);
        assertThat(levels.subList(0, 45)).allMatch(level -> level == 0);
        assertThat(levels.get(59)).isPositive();
    }

    @Test
    void turnsBackBeforeALimitAndGrowsNoMore() {
        List<Double> levels =
                levels("limits: {output: {max: 2}}", 0, 60, t -> t < 14 ? 0 : Math.min(0.1 * (t - 14), 0.8));
        assertThat(levels.get(14)).isEqualTo(2);
        assertThat(levels.subList(21, 60)).containsOnly(-2.0);
    }
}
