package dev.dualctl.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A cold start must find a plant that does not answer the first, modest probe. */
class StartTest {
    private static final String LOOP =
            "{states: 1, inputs: 1, seed: %d, cost: {stateTolerance: %s, inputTolerance: %s}, setpoint: %s,"
                    + " limits: {input: {min: %s, max: %s}}}";

    @ParameterizedTest
    @CsvSource({
        "35, 0.85, 3, 600, 0",
        "10, 0.5, 10, 900, 0",
        "60, 0.95, 1, 400, 0",
        "85, 0.9, 8, 500, 0",
        "35, 0.85, 3, 600, 1",
        "70, 0.9, 4, 600, 2"
    })
    void leavesADeadZone(double edge, double pole, double gain, double target, double sensorNoise) {
        for (int seed = 1; seed <= 10; seed++) {
            Bench bench = Bench.of(LOOP, seed, 10, 15, target, 0, 100);
            Random random = new Random(seed);
            double x = 0;
            for (int t = 0; t < 600; t++) {
                double input = bench.control(Math.rint(x + sensorNoise * random.nextGaussian()));
                x = pole * x + gain * Math.max(0, input - edge);
            }
            assertThat(bench.mean(0, 20)).as("seed %d", seed).isCloseTo(target, within(10.0));
            assertThat(x).as("seed %d", seed).isCloseTo(target, within(10 + 2 * sensorNoise));
            assertThat(bench.alarms()).as("seed %d", seed).doesNotContain("no-response", "runaway");
        }
    }

    @Test
    void leavesTheDeadZoneOfASecondInputWhenTheFirstHasAnswered() {
        for (int seed = 1; seed <= 10; seed++) {
            Bench bench = Bench.of(
                    "{states: 2, inputs: 2, seed: %d, cost: {stateTolerance: 10, inputTolerance: 15}, setpoint: 500,"
                            + " limits: {input: {min: 0, max: 100}}}",
                    seed);
            double[] x = new double[2];
            for (int t = 0; t < 1000; t++) {
                double[] u = bench.send(t, Math.rint(x[0]), Math.rint(x[1])).input;
                x[0] = 0.85 * x[0] + 2 * Math.max(0, u[0] - 5);
                x[1] = 0.85 * x[1] + 3 * Math.max(0, u[1] - 60);
            }
            assertThat(x).as("seed %d", seed).containsExactly(new double[] {500, 500}, within(10.0));
        }
    }

    @ParameterizedTest
    @CsvSource({"1000, 1, 25", "300, 1, 12", "2000, 0.5, 23", "100, 2, 30", "500, 0.25, 50"})
    void holdsASlowPlantToOneStepOfACoarseSensor(int lag, double step, double target) {
        for (int seed = 1; seed <= 5; seed++) {
            Bench bench = Bench.of(LOOP, seed, 1, 1, target, -100, 100);
            double x = 20;
            for (int t = 0; t < 10 * lag; t++) {
                x += (20 + bench.control(Math.rint(x / step) * step) - x) / lag;
            }
            assertThat(x).as("seed %d", seed).isCloseTo(target, within(Math.max(1, step)));
            assertThat(bench.alarms()).as("seed %d", seed).doesNotContain("no-response", "runaway");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "0; 300; setpoint: 45, limits: {input: {min: 0, max: 100}}",
                "0.05; 300; setpoint: 45, limits: {input: {min: 0, max: 100}}",
                "0.05; 400; setpoint: 45, start: {gain: 2}, limits: {input: {min: 0, max: 100}}",
                "0.05; 400; setpoint: 45, prior: {A: 0.9, B: 0.05, offset: 2}, limits: {input: {min: 0, max: 100}}",
                "0.05; 500; setpoint: 45",
                "0.05; 600; setpoint: 20, limits: {input: {min: -5, max: 5}}",
                "0.05; 3000; setpoint: 20, start: {gain: 0.5}"
            })
    void saysSoWhenTheActuatorIsUnplugged(double noise, int steps, String keys) {
        for (int seed = 1; seed <= 10; seed++) {
            Bench bench = Bench.of("{states: 1, inputs: [valve], seed: %d, cost: {Q: 1, R: 0.1}, %s}", seed, keys);
            Random random = new Random(seed);
            double x = 20;
            for (int t = 0; t < steps; t++) {
                bench.control(x);
                x += 0.1 * (20 - x) + noise * random.nextGaussian();
            }
            assertThat(bench.notices)
                    .as("seed %d", seed)
                    .anyMatch(notice -> notice.kind().equals("no-response")
                            && notice.message().startsWith("valve"));
        }
    }

    @Test
    void saysSoWhenTheActuatorIsUnpluggedInMidRunAndTakesOverAgainWhenItIsBack() {
        int found = 0;
        for (int seed = 1; seed <= 10; seed++) {
            Bench bench = Bench.of(LOOP, seed, 0.5, 20, 45, 0, 100);
            Random random = new Random(seed);
            double x = 20;
            for (int t = 0; t < 3000; t++) {
                double input = bench.control(x);
                x += 0.1 * (20 + (t >= 1000 && t < 2000 ? 0 : 0.5 * input) - x) + 0.05 * random.nextGaussian();
            }
            // An input that stays at its limit can also pass for a load beyond reach.
            assertThat(bench.noticeKinds()).as("seed %d", seed).containsSubsequence("off-target", "on-target");
            found += bench.noticeKinds().containsAll(List.of("no-response", "responding")) ? 1 : 0;
            assertThat(bench.mean(0, 300)).as("seed %d", seed).isCloseTo(45, within(0.2));
        }
        assertThat(found).isGreaterThanOrEqualTo(8);
    }
}
