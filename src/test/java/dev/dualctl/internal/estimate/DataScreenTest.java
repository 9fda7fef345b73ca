package dev.dualctl.internal.estimate;

import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.RegressorLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The estimator's guards, on x⁺ = 0.9 x + u + 1 + w with a deviation of 0.1. */
class DataScreenTest {
    private final Random random = new Random(1);
    private final Estimator estimator = new Estimator(
            new RegressorLayout(1, 1, 0),
            new Prior(Matrix.zeros(1, 3), Matrix.zeros(3, 3), Optional.empty()),
            matrix("1; 1; 1"),
            1,
            true);
    private double state = 10;
    private double reading = state;
    private double held;

    DataScreenTest() {
        for (int t = 0; t < 1000; t++) {
            step(false, 0, 0);
        }
        estimator.expect(estimate());
    }

    private Estimator.Verdict step(boolean late, double load, double sensorError) {
        double input = random.nextGaussian();
        held = late ? held : input;
        state = 0.9 * state + held + 1 + load + 0.1 * random.nextGaussian();
        double before = reading;
        reading = state + sensorError;
        return estimator.observe(new double[] {1, before, input, reading}, late);
    }

    private Estimate estimate() {
        return estimator.statistics(true).estimate();
    }

    @Test
    void repliesThatWereLateUnseenDoNotReachTheModel() {
        for (int t = 0; t < 3000; t++) {
            assertThat(step(t % 50 < 3, 0, 0)).isNotEqualTo(Estimator.Verdict.CONTRADICTED);
        }
        // Learnt as they stand, those rows would take 4 % off B and multiply the variance by ten.
        assertThat(estimate().theta().get(0, 2)).isCloseTo(1, within(0.01));
        assertThat(estimate().noise().get(0, 0)).isCloseTo(0.01, within(0.002));
    }

    @Test
    void anInputThatStaysHeldIsNamedAndLearntAgainOnceItActs() {
        for (int t = 0; t < 170; t++) {
            step(true, 0, 0);
        }
        assertThat(estimator.idleInput()).isPresent();
        long before = estimate().samples();
        for (int t = 0; t < 20; t++) {
            step(false, 0, 0);
        }
        assertThat(estimate().samples() - before).isGreaterThanOrEqualTo(15);
        assertThat(estimate().theta().get(0, 2)).isCloseTo(1, within(0.02));
    }

    @Test
    void aLoadStepMovesTheOffsetAndContradictsNothing() {
        List<Estimator.Verdict> verdicts =
                Stream.generate(() -> step(false, 2, 0)).limit(5).toList();
        assertThat(verdicts).contains(Estimator.Verdict.OFFSET_MOVED).doesNotContain(Estimator.Verdict.CONTRADICTED);
        assertThat(estimate().offset().get(0, 0)).isCloseTo(3, within(0.2));
    }

    @Test
    void anOutlierStaysOneWhenTheRowsAroundItAreLearntAgain() {
        // A spike just after a small load: together they contradict the model, and their rows begin the new data.
        int rows = 0;
        while (step(false, 0.1, ++rows == 6 ? 30 : 0) != Estimator.Verdict.CONTRADICTED) {
            assertThat(rows).isLessThan(64);
        }
        assertThat(rows).isGreaterThan(7);
        assertThat(estimate().theta().get(0, 1)).isCloseTo(0.9, within(0.005));
        // At full weight the spike alone would add 900 to the sum of squares.
        assertThat(estimate().noise().get(0, 0)).isLessThan(0.1);
    }

    /** Left to their leverage, the spike's rows bring the 0.9 down to 0.3. */
    @ParameterizedTest
    @CsvSource({"0.15, 6, 30", "0.2, 5, 30", "0.15, 7, -10", "0.25, 4, 5"})
    void aSpikeJustAfterALoadDoesNotSetTheModel(double load, int spikeRow, double spike) {
        List<Estimator.Verdict> verdicts = new ArrayList<>();
        for (int row = 1; row <= 30; row++) {
            verdicts.add(step(false, load, row == spikeRow ? spike : 0));
            if (verdicts.get(row - 1) == Estimator.Verdict.CONTRADICTED) {
                estimator.expect(estimate());
            }
            assertThat(estimate().theta().get(0, 1)).as("row %d", row).isCloseTo(0.9, within(0.1));
        }
        assertThat(verdicts).containsAnyOf(Estimator.Verdict.CONTRADICTED, Estimator.Verdict.OFFSET_MOVED);
        // At full weight the smallest spike alone would add 25 to the sum of squares.
        assertThat(estimate().noise().get(0, 0)).isLessThan(0.1);
    }

    @Test
    void aPlantThatStandsStillWhateverItsInputDoesKeepsItsModel() {
        Matrix before = estimate().theta();
        for (int t = 0; t < 500; t++) {
            estimator.observe(new double[] {1, reading, random.nextGaussian(), reading}, false);
        }
        assertThat(estimate().theta().minus(before).norm()).isLessThan(0.01);
    }

    @Test
    void whatAStandstillTaughtIsDroppedWhenThePlantWakes() {
        Matrix before = estimate().theta();
        for (int t = 0; t < 500; t++) {
            estimator.observe(new double[] {1, reading, 2, reading}, false);
            estimator.expect(estimate());
        }
        assertThat(estimate().theta().minus(before).norm()).isGreaterThan(0.5);
        state += 5;
        assertThat(List.of(step(false, 0, 0), step(false, 0, 0))).endsWith(Estimator.Verdict.AWAKENED);
        assertThat(estimate().theta().minus(before).norm()).isLessThan(0.01);
    }
}
