package dev.dualctl.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.sense.Sample;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A turntable that is to hold the angle at which its reading wraps. */
class AnglesTest {
    private static Bench run(double low, double turn, boolean wraps, String keys) {
        Bench bench = Bench.of(
                "{states: 2, inputs: 1, cost: {stateTolerance: [%s, %s], inputTolerance: 5}, setpoint: [%s, 0], limits: {input: {min: -10, max: 10}}%s}",
                turn / 180, turn / 7, low, keys);
        Random random = new Random(3);
        double angle = low + turn / 9;
        double speed = 0;
        for (int t = 0; t < 500; t++) {
            double input = bench.control(wraps ? angle - turn * Math.floor((angle - low) / turn) : angle, speed);
            angle += 0.02 * speed + turn * 1e-4 * random.nextGaussian();
            speed = 0.9 * speed + turn / 45 * input + turn * 0.003 * random.nextGaussian();
        }
        return bench;
    }

    @ParameterizedTest
    @CsvSource({"0, 360", "-3.141592653589793, 6.283185307179586"})
    void aWrappedAngleIsControlledAsIfItWereNot(double low, double turn) {
        Bench wrapped = run(low, turn, true, ", wrap: [" + turn + ", null]");
        Bench plain = run(low, turn, false, "");
        for (int t = 0; t < 500; t++) {
            assertThat(wrapped.inputs.get(t)).containsExactly(plain.inputs.get(t), within(1e-6));
        }
        assertThat(wrapped.alarms()).isEmpty();
        assertThat(plain.alarms()).isEmpty();
        assertThat(run(low, turn, true, "").alarms()).containsOnlyOnce("wrapped");
    }

    @Test
    void theWayToASetpointIsTheShorterOne() {
        Bench bench = Bench.of(
                "{states: 1, inputs: 1, cost: {Q: 1, R: 1}, wrap: 360, setpoint: 350, start: {gain: 1, probe: 0}}");
        assertThat(bench.control(10)).isEqualTo(-20);
        Sample sample = bench.sample(1, 5);
        sample.hasSetpoint = true;
        sample.setpoint[0] = 30;
        assertThat(bench.controller.step(sample).input).containsExactly(25);
    }
}
