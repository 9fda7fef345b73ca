package dev.dualctl.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.config.SimulatorFile;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.update.Design;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plants whose state is not measured, from a cold start. */
class OutputFeedbackTest {
    private static final String SETTINGS =
            "{outputs: 1, inputs: 1, seed: %d, cost: {Q: 1, R: 0.05}, setpoint: 0.5, limits: {input: {min: -5, max: 5}}%s}";

    /** A lag behind a dead time, with a noisy sensor. Any of it may be changed between steps. */
    private static final class Loop {
        final Bench bench;
        final Random random;
        final List<Double> sent = new ArrayList<>();
        double gain = 1;
        double pole = 0.9;
        int delay = 6;
        double load;
        double setpoint = 0.5;
        double sensorFault;
        double output;

        Loop(int seed, String more) {
            this(Bench.of(SETTINGS, seed, more), seed);
        }

        Loop(Bench bench, int seed) {
            this.bench = bench;
            random = new Random(seed);
        }

        /** Returns the root mean square of the true error. */
        double run(int steps) {
            double squares = 0;
            for (int i = 0; i < steps; i++) {
                Sample sample = bench.sample(sent.size(), output + sensorFault + 0.02 * random.nextGaussian());
                sample.hasSetpoint = true;
                sample.setpoint[0] = setpoint;
                sent.add(bench.controller.step(sample).input[0]);
                double acting = sent.size() > delay ? sent.get(sent.size() - 1 - delay) : 0;
                output = pole * output + (1 - pole) * gain * (acting + load);
                squares += (output - setpoint) * (output - setpoint);
            }
            return Math.sqrt(squares / steps);
        }

        /** Moves the setpoint, and returns the error once that should be over. */
        double follow(double next) {
            setpoint = next;
            run(100);
            return run(50);
        }

        int delayFound() {
            return bench.controller
                    .predictor()
                    .orElseThrow()
                    .equations()
                    .get(0)
                    .structure()
                    .delays()
                    .get(0);
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 0.9, 6", "-1, 0.9, 6", "1, 0, 10", "30, 0.998, 3", "-0.4, 0.7, 20"})
    void itFindsTheDeadTimeAndHoldsTheSetpointUnderALoad(double gain, double pole, int delay) {
        Loop loop = new Loop(delay, "");
        loop.gain = gain;
        loop.pole = pole;
        loop.delay = delay;
        assertThat(loop.follow(0.5)).isLessThan(0.08);
        assertThat(loop.follow(-0.5)).isLessThan(0.04);
        loop.load = 0.7;
        assertThat(loop.follow(-0.5)).isLessThan(0.04);
        assertThat(loop.delayFound()).isCloseTo(delay, within(1));
        assertThat(loop.bench.alarms()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, 14", "1, 1", "3, 6", "-1, 6"})
    void aPlantThatChangesItsDeadTimeOrGainIsFollowed(double gain, int delay) {
        Loop loop = new Loop(2, "");
        loop.follow(0.5);
        loop.follow(-0.5);
        loop.follow(0.5);
        loop.gain = gain;
        loop.delay = delay;
        loop.follow(-0.5);
        assertThat(loop.follow(0.5)).isLessThan(0.04);
        assertThat(loop.delayFound()).isCloseTo(delay, within(1));
        assertThat(loop.bench.alarms()).contains("contradiction").doesNotContain("runaway", "off-target");
    }

    @ParameterizedTest
    @CsvSource({"3, 1", "-9999, 1", "-9999, 12", "1e90, 1"})
    void aBadReadingIsNotLearntFrom(double fault, int steps) {
        Loop loop = new Loop(3, "");
        loop.follow(0.5);
        loop.follow(-0.5);
        loop.sensorFault = fault;
        loop.run(steps);
        loop.sensorFault = 0;
        loop.run(150);
        assertThat(loop.follow(0.5)).isLessThan(0.04);
        assertThat(loop.bench
                        .controller
                        .predictor()
                        .orElseThrow()
                        .equations()
                        .get(0)
                        .noise())
                .isLessThan(0.03 * 0.03);
        assertThat(loop.bench.alarms()).contains("jump");
    }

    @Test
    void anUnpluggedActuatorRaisesAnAlarmAndIsFoundOnceItIsPluggedIn() {
        Loop loop = new Loop(4, "");
        loop.gain = 0;
        loop.run(250);
        assertThat(loop.bench.alarms()).contains("no-response");
        loop.gain = 1;
        loop.run(400);
        assertThat(loop.follow(-0.5)).isLessThan(0.05);
        assertThat(loop.bench.noticeKinds()).contains("responding");
    }

    @Test
    void aSetpointOutOfReachRaisesAnAlarmAndWindsNothingUp() {
        Loop loop = new Loop(5, "");
        loop.follow(0.5);
        loop.setpoint = 8;
        loop.run(600);
        assertThat(loop.bench.alarms()).contains("off-target");
        assertThat(loop.bench.mean(0, 100)).isGreaterThan(4.8);
        loop.setpoint = 4;
        loop.run(30);
        assertThat(loop.run(20)).isLessThan(0.1);
    }

    @Test
    void aPriorWithTheWrongDeadTimeAndGainIsCorrected() {
        Loop loop = new Loop(6, ", prior: {A: 0.85, B: 0.1, C: 1, delay: 4, error: 0.3}");
        loop.run(40);
        assertThat(loop.run(20)).isLessThan(0.1);
        loop.follow(-0.5);
        assertThat(loop.follow(0.5)).isLessThan(0.04);
    }

    @Test
    void itsUnitsAndOperatingPointDoNotMatter() {
        Bench plain = Bench.of("{outputs: 1, inputs: 1, cost: {outputTolerance: 1, inputTolerance: 4}, setpoint: 0.5}");
        Bench scaled = Bench.of(
                "{outputs: 1, inputs: 1, cost: {outputTolerance: 1024, inputTolerance: 0.25}, setpoint: 4608, limits: {input: {safe: 8}}}");
        Random random = new Random(1);
        double output = 0;
        for (int t = 0; t < 100; t++) {
            double reading = output + 0.02 * random.nextGaussian();
            double input = plain.control(reading);
            assertThat(16 * (scaled.control(4096 + 1024 * reading) - 8)).isCloseTo(input, within(1e-4));
            output = 0.9 * output + 0.1 * input;
        }
        assertThat(output).isCloseTo(0.5, within(0.1));
    }

    @Test
    void anOrdinaryStepAllocatesNothing() {
        Controller controller =
                new Controller(Bench.of(SETTINGS, 1, ", timing: {period: 1ms}").settings, ControlListener.NONE);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Sample sample = controller.newSample();
        Noise noise = new Noise(1, Noise.Stream.DISTURBANCE);
        double output = 0;
        long fewest = Long.MAX_VALUE;
        for (int round = 0; round < 20; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int step = 0; step < 100; step++) {
                sample.reset(controller.steps()).state[0] = output + 0.02 * noise.gaussian();
                output = 0.9 * output + 0.1 * controller.step(sample).input[0];
            }
            fewest = Math.min(fewest, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(output).isCloseTo(0.5, within(0.05));
        assertThat(fewest).isZero();
    }

    @Test
    void anExactSensorIsNoHarderThanANoisyOne() {
        // Two slow lags, whose response to the step test a hidden unstable mode would fit as well.
        for (int seed = 1; seed <= 3; seed++) {
            Bench bench = Bench.of(SETTINGS, seed, "");
            double inner = 0;
            double output = 0;
            double acting = 0;
            double peak = 0;
            for (int t = 0; t < 150; t++) {
                double input = bench.control(output);
                output += 0.07 * (inner - output);
                inner += 0.07 * ((2 + seed) * acting - inner);
                acting = input;
                peak = t > 30 ? Math.max(peak, Math.abs(output - 0.5)) : 0;
            }
            assertThat(peak).isLessThan(0.1);
        }
    }

    @Test
    void aSpareInputDoesNotDriftAway() {
        Bench bench = Bench.of(
                "{outputs: 1, inputs: 2, cost: {Q: 1, R: 0.05}, setpoint: 1, limits: {input: {min: -5, max: 5}}}");
        Random random = new Random(1);
        double fast = 0;
        double slow = 0;
        double[] input = {};
        for (int t = 0; t < 1500; t++) {
            input = bench.send(t, fast + slow + 0.02 * random.nextGaussian()).input;
            fast += (input[0] + (t / 200 % 2) - fast) / 20;
            slow += (-2 * input[1] - slow) / 50;
        }
        // Under a load of 1 the setpoint needs no input at all.
        assertThat(input).containsExactly(new double[] {0, 0}, within(0.4));
    }

    @Test
    void aFarSetpointGetsItsGentleLawAtOnce() {
        Loop loop = new Loop(1, "");
        loop.gain = 4;
        loop.run(300);
        int designs = loop.bench.designs.size();
        while (loop.bench.designs.size() == designs) {
            loop.run(1);
        }
        loop.setpoint = 10;
        loop.run(1);
        assertThat(loop.bench.designs.get(loop.bench.designs.size() - 1).cause())
                .isEqualTo(Design.Cause.SETPOINT);
    }

    /** The output falls by itself while the step test raises the input, which looks like a negative gain. */
    @ParameterizedTest
    @CsvSource({"0.8, 0", "0.9, 2", "0.7, 5"})
    void aPlantThatWasNotAtRestDoesNotLeaveItsInputAtALimit(double pole, int delay) {
        Loop loop = new Loop(
                Bench.of("{outputs: 1, inputs: 1, cost: {Q: 1, R: 0.05}, limits: {input: {min: 0, max: 8}}}"), 1);
        loop.pole = pole;
        loop.delay = delay;
        loop.load = -3;
        loop.setpoint = 0;
        loop.run(600);
        assertThat(loop.run(50)).isLessThan(0.04);
    }

    /** While friction holds the motor still, one estimate in twenty gets an unstable pole with a zero beside it. */
    @Test
    void aModeThatCanHardlyBeSteeredDoesNotThrowASettledPlant() throws IOException {
        for (int seed = 1; seed <= 20; seed++) {
            Controller controller = Bench.of("%s", Files.readString(Path.of("config/servo.yaml"))).controller;
            Plant servo = SimulatorFile.read(Path.of("simulators/servo.yaml")).plant(seed);
            ClosedLoop.run(controller, servo, 30);
            for (int step = 30; step < 70; step++) {
                ClosedLoop.run(controller, servo, 1);
                assertThat(servo.state()[0]).as("seed %d, step %d", seed, step).isCloseTo(1, within(0.1));
            }
        }
    }
}
