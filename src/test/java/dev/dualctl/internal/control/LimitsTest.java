package dev.dualctl.internal.control;

import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Limits;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LimitsTest {
    @Property(tries = 25, seed = "1")
    void rangeAndRateHoldWhateverThePlantSends(@ForAll long seed) {
        Random random = new Random(seed);
        Bench bench = new Bench(Bench.blank(2, 1).seed(seed).limits(Bench.inputLimits(2, -0.7, 1.3, 0.1)));
        double last = 0;
        for (int t = 0; t < 60; t++) {
            double size = random.nextInt(10) > 0 ? 1 : Math.pow(10, random.nextInt(640) - 320);
            double input = bench.send(t, size * random.nextGaussian(), random.nextGaussian()).input[0];
            assertThat(input).isBetween(-0.7, 1.3);
            assertThat(Math.abs(input - last)).isLessThanOrEqualTo(0.1);
            last = input;
        }
    }

    @Test
    void afterAnInterruptionTheRateIsMeasuredFromWhatWasApplied() {
        Bench bench = new Bench(Bench.paper().limits(Bench.inputLimits(2, -5, 5, 0.1)));
        Sample bad = bench.sample(0, Double.NaN, 0);
        bad.interrupted = true;
        bench.controller.step(bad);
        Sample sample = bench.sample(1, -10, -10);
        sample.hasApplied = true;
        sample.applied[0] = -3;
        assertThat(bench.controller.step(sample).input[0]).isCloseTo(-2.9, within(1e-12));
    }

    private static Bench withStateLimit(Optional<Limits.Fallback> fallback) {
        Limits none = Limits.none(2, 1);
        return new Bench(Bench.paper()
                .limits(new Limits(
                        none.inputMin(),
                        none.inputMax(),
                        none.inputRate(),
                        none.stateMin(),
                        matrix("4; 4"),
                        none.safeInput(),
                        fallback)));
    }

    @Test
    void leavingTheStateLimitsSwitchesToTheFallbackUntilTheStateHasRecovered() {
        Bench bench = withStateLimit(Optional.of(new Limits.Fallback(matrix("0.25"), matrix("1 0"))));
        assertThat(bench.send(0, 5, 0).input).containsExactly(0.25 - 5);
        assertThat(bench.notices.get(0).level()).isEqualTo(Notice.Level.ALARM);
        assertThat(bench.notices.get(0).message()).contains("x0=5", "max=4");
        for (int t = 1; t < 10; t++) {
            assertThat(bench.send(t, 1, 0).input).containsExactly(0.25 - 1);
        }
        assertThat(bench.send(10, 1, 0).probe[0]).isNotZero();
        assertThat(bench.noticeKinds()).containsExactly("state-limit", "state-recovered");
    }

    @Test
    void withNoFallbackTheFeedbackGoesOnWithoutProbing() {
        assertThat(withStateLimit(Optional.empty()).send(0, 5, 0).input).containsExactly(-2.5);
    }
}
