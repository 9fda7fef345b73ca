package dev.dualctl.internal.supervise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.actuate.LinearLaw;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CusumTest {
    private static final double HYSTERESIS = 1.3;

    /** In settling times, for one state, which is the noisiest case. The loop is x⁺ = ρ x + w, and a step costs x². */
    private static double timeToFailure(double settlingSteps, double costOverBenchmark) {
        double pole = Math.sqrt(1 - 1 / settlingSteps);
        double benchmark = settlingSteps / costOverBenchmark;
        ProvenLaw proven = new ProvenLaw(new LinearLaw(
                0, Policy.of(Policy.Segment.quiet(1, Matrix.column(1))), Matrix.zeros(2, 2), Matrix.zeros(1, 0)));
        proven.measured(benchmark, RunningCost.MEMORY);
        double hysteresis = proven.hysteresis(settlingSteps);
        Random random = new Random(1);
        Cusum cusum = new Cusum();
        cusum.pace(settlingSteps, 2.5);
        int times = 200_000;
        int failures = 0;
        double x = 0;
        for (int t = 0; t < times * settlingSteps; t++) {
            double next = pole * x + random.nextGaussian();
            double difference = settlingSteps * (next * next - pole * x * pole * x);
            cusum.add(difference - x * x / 2, x * x, benchmark, hysteresis);
            if (cusum.level() >= 1) {
                failures += cusum.exceeds(benchmark, hysteresis) ? 1 : 0;
                cusum.restart();
            }
            x = next;
        }
        return (double) times / failures;
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 3, 10, 50})
    void falseAlarmsAreAsRareAsStatedAndADearLawSoonFails(double settlingSteps) {
        assertThat(timeToFailure(settlingSteps, 1)).isGreaterThan(150);
        assertThat(timeToFailure(settlingSteps, 4)).isLessThan(25);
    }

    @Test
    void twoWildStepsAreNoFailureButThreeAre() {
        Cusum cusum = new Cusum();
        cusum.pace(1, 2.5);
        cusum.add(1e9, 1e9, 1, HYSTERESIS);
        cusum.add(1e9, 1e9, 1, HYSTERESIS);
        assertThat(cusum.level()).isLessThan(1);
        cusum.add(1e9, 1e9, 1, HYSTERESIS);
        assertThat(cusum.level()).isGreaterThan(1);
        assertThat(cusum.exceeds(1, HYSTERESIS)).isTrue();
    }

    @Test
    void nothingFailsAgainstACostThatIsNotKnown() {
        Cusum cusum = new Cusum();
        cusum.pace(1, 2.5);
        cusum.add(1e9, 1e9, Double.POSITIVE_INFINITY, HYSTERESIS);
        assertThat(cusum.level()).isZero();
    }
}
