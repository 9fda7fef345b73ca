package dev.dualctl.internal.estimate.arx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.sense.Increments;
import dev.dualctl.internal.sense.Sample;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A lag of 20 steps behind a dead time of 5, with a sensor noise of 0.05. */
class StructureSearchTest {
    private static final IncrementLayout LAYOUT = new IncrementLayout(1, 1, 64);

    private static ArxEstimate fit(double gain, double first, int steps, IntToDoubleFunction input, double signOdds) {
        Increments increments = new Increments(LAYOUT, new double[1]);
        Information information = new Information(LAYOUT);
        Sample sample = new Sample(1, 1);
        Random random = new Random(1);
        double output = first;
        for (int t = 0; t <= steps; t++) {
            sample.reset(t).state[0] = output + 0.05 * random.nextGaussian();
            increments.advance(sample, new double[] {input.applyAsDouble(t - 1)}, t > 0);
            if (t > 0) {
                information.add(increments.row());
            }
            output += (gain * input.applyAsDouble(t - 5) - output) / 20;
        }
        Optional<ArxEstimate> last = Optional.empty();
        for (int search = 0; search < 3; search++) {
            Matrix zero = Matrix.column(0);
            last = Optional.of(new ArxData(
                            information,
                            steps,
                            Matrix.column(1, 5),
                            zero,
                            Optional.empty(),
                            last,
                            zero,
                            Matrix.column(signOdds),
                            ArxData.Scope.THOROUGH)
                    .estimate());
        }
        return last.orElseThrow();
    }

    private static double pulse(int t) {
        return t >= 3 && t < 20 ? 5 : 0;
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 10})
    void findsTheDeadTimeAndTheSignFromOnePulseWhetherOrNotThePlantDrifts(double first) {
        ArxEstimate estimate = fit(-1, first, 45, StructureSearchTest::pulse, 0);
        ArxEstimate.Equation equation = estimate.equations().get(0);
        assertThat(estimate.hasAnswered(0)).isTrue();
        assertThat(equation.structure().delays().get(0)).isCloseTo(5, within(1));
        assertThat(equation.lastingEffect(LAYOUT, 0)).isNegative();
    }

    @Test
    void doesNotTakeADriftForTheAnswerToAStep() {
        assertThat(fit(0, 10, 30, t -> t >= 3 ? 5 : 0, 0).hasAnswered(0)).isFalse();
    }

    @Test
    void anInputThatHasNotMovedHasNotAnswered() {
        assertThat(fit(1, 10, 30, t -> 0, 0).hasAnswered(0)).isFalse();
    }

    @Test
    void strongDataOverrulesAPresumedSign() {
        ArxEstimate estimate = fit(-1, 0, 45, StructureSearchTest::pulse, 5);
        assertThat(estimate.equations().get(0).lastingEffect(LAYOUT, 0)).isNegative();
    }
}
