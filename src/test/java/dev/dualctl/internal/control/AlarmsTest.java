package dev.dualctl.internal.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.sense.Sample;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Failed control is never silent, and good control is. */
class AlarmsTest {
    @ParameterizedTest
    @CsvSource({"1.5, 3, 30", "1.1, 12, 100", "1.02, 60, 400"})
    void aPlantBeyondItsActuatorsReachIsAFault(double pole, double first, int steps) {
        for (String given : List.of("", ", start: {gain: 0.8}", ", prior: {A: " + pole + ", B: 1}")) {
            Bench bench =
                    Bench.of("{states: 1, inputs: 1, cost: {Q: 1, R: 1}, limits: {input: {min: -1, max: 1}}%s}", given);
            Random random = new Random(1);
            double x = first;
            for (int t = 0; t < steps; t++) {
                x = pole * x + bench.control(x) + 0.05 * random.nextGaussian();
            }
            assertThat(bench.notices)
                    .as(given)
                    .filteredOn(notice -> notice.kind().equals("runaway"))
                    .singleElement()
                    .matches(notice -> notice.level() == Notice.Level.FAULT
                            && notice.message().contains("reach"));
        }
    }

    @Test
    void anIntegratorWhoseLoadExceedsTheActuatorIsAFault() {
        Bench bench =
                Bench.of("{states: 1, inputs: 1, cost: {Q: 1, R: 1}, setpoint: 0, limits: {input: {min: -1, max: 1}}}");
        Random random = new Random(1);
        double x = 0;
        for (int t = 0; t < 1000; t++) {
            x += bench.control(x) + (t < 500 ? 0 : 1.5) + 0.05 * random.nextGaussian();
        }
        assertThat(bench.alarms()).contains("runaway");
    }

    @ParameterizedTest
    @CsvSource({"12, 50", "6, 20", "25, 100"})
    void aLoopThatSwingsBehindADeadTimeIsOffTarget(int delay, double lag) {
        for (int seed = 1; seed <= 5; seed++) {
            Bench bench = Bench.of(
                    "{states: 1, inputs: 1, seed: %d, cost: {stateTolerance: 0.4, inputTolerance: 25}, setpoint: 45,"
                            + " limits: {input: {min: 0, max: 100}}}",
                    seed);
            Random random = new Random(seed);
            Deque<Double> pipe = new ArrayDeque<>(Collections.nCopies(delay, 0.0));
            double x = 20;
            for (int t = 0; t < 900 + 20 * delay; t++) {
                pipe.add(bench.control(x));
                x += (20 + 0.5 * pipe.remove() - x) / lag + 0.01 * random.nextGaussian();
            }
            assertHeldOrAlarmed(bench, 45, 0.4, 300);
        }
    }

    @Test
    void aLevelThatFirstMovesTheWrongWayIsHeldOrOffTarget() {
        for (int seed = 1; seed <= 10; seed++) {
            Bench bench = Bench.of(
                    "{states: 1, inputs: 1, seed: %d, cost: {stateTolerance: 0.3, inputTolerance: 1}, setpoint: 3,"
                            + " limits: {input: {min: -8, max: 8}}}",
                    seed);
            Random random = new Random(seed);
            double slow = 0;
            double fast = 0;
            for (int t = 0; t < 500; t++) {
                double input = bench.control(slow - fast);
                slow = 0.94 * slow + 0.15 * input + 0.004 * random.nextGaussian();
                fast = 0.6 * fast + 0.5 * input;
            }
            assertHeldOrAlarmed(bench, 3, 0.3, 150);
        }
    }

    @Test
    void anAngleThatWrapsAtItsSetpointIsNamedAsTheCause() {
        for (int seed = 1; seed <= 10; seed++) {
            Bench bench = Bench.of(
                    "{states: 2, inputs: 1, seed: %d, cost: {stateTolerance: [2, 50], inputTolerance: 5}, setpoint: 0,"
                            + " limits: {input: {min: -10, max: 10}}}",
                    seed);
            Random random = new Random(seed);
            double angle = 40;
            double speed = 0;
            for (int t = 0; t < 500; t++) {
                double input = bench.control(angle - 360 * Math.floor(angle / 360), speed);
                angle += 0.02 * speed + 0.036 * random.nextGaussian();
                speed = 0.9 * speed + 8 * input + random.nextGaussian();
            }
            assertThat(bench.alarms()).as("seed %d", seed).contains("wrapped");
        }
    }

    private static void assertHeldOrAlarmed(Bench bench, double setpoint, double tolerance, int lastSteps) {
        double squares = bench.states.stream()
                .skip(bench.states.size() - lastSteps)
                .mapToDouble(x -> (x[0] - setpoint) * (x[0] - setpoint))
                .sum();
        if (Math.sqrt(squares / lastSteps) > 2 * tolerance) {
            assertThat(bench.alarms()).as("seed %d", bench.settings.seed()).containsAnyOf("off-target", "runaway");
        }
    }

    /** Tanks, two-lag processes and servos, fast and slow, with a setpoint or a load step every 300 steps. */
    @Test
    void setpointAndLoadStepsRaiseNoAlarm() {
        int runs = Integer.getInteger("alarmRuns", 120);
        List<String> alarmed = new ArrayList<>();
        for (int seed = 1; seed <= runs; seed++) {
            Bench bench = steppedRun(seed);
            if (!bench.alarms().isEmpty()) {
                alarmed.add(seed + ": " + bench.alarms());
            }
        }
        System.out.println(alarmed.size() + " of " + runs + " runs raised an alarm");
        assertThat(alarmed).hasSizeLessThanOrEqualTo(runs / 20);
    }

    static Bench steppedRun(int seed) {
        Random random = new Random(1000L * seed + 7);
        double pole = 1 - Math.pow(10, -0.5 - 1.3 * random.nextDouble());
        double noise = Math.pow(10, -3 + 1.7 * random.nextDouble());
        int order = seed % 3;
        String start = seed % 2 == 0 ? "" : ", start: {gain: " + (order == 0 ? "0.5" : "[[0.3, 0.5]]") + "}";
        Bench bench = Bench.of(
                "{states: %d, inputs: 1, seed: %d, cost: {Q: %s, R: 0.1}, setpoint: 0, limits: {input: {min: -4, max: 4}}%s}",
                order == 0 ? 1 : 2, seed, order == 0 ? "1" : "[1, 0]", start);
        double[] x = new double[order == 0 ? 1 : 2];
        double setpoint = 0;
        double load = 0;
        double lateError = 0;
        for (int t = 0; t < 3000; t++) {
            if (t > 0 && t % 300 == 0) {
                setpoint = t % 600 == 0 ? setpoint : 2 * random.nextDouble() - 1;
                load = t % 600 == 0 ? 2 * random.nextDouble() - 1 : load;
            }
            Sample sample = bench.sample(t, x);
            sample.hasSetpoint = true;
            sample.setpoint[0] = setpoint;
            double drive = bench.controller.step(sample).input[0] + load;
            if (order > 0) {
                x[0] += (1 - pole) * (x[1] - (order == 1 ? x[0] : 0)) + noise * (1 - pole) * random.nextGaussian();
            }
            x[x.length - 1] += (1 - pole) * (drive - x[x.length - 1]) + noise * random.nextGaussian();
            lateError += t % 300 == 299 ? Math.abs(x[0] - setpoint) / 10 : 0;
        }
        assertThat(lateError)
                .as("the mean error before each step, seed %d", seed)
                .isLessThan(0.1 + 10 * noise);
        return bench;
    }

    private static List<Notice> offTarget(Bench bench) {
        return bench.notices.stream()
                .filter(notice -> notice.kind().equals("off-target"))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"outputs, 4", "states, 0"})
    void aFailedSupplyIsSoonNamed(String measured, int delay) {
        Bench bench = Bench.of(
                "{%s: 1, inputs: [heater], cost: {Q: 4, R: 0.01}, setpoint: 45, limits: {input: {min: 0, max: 100}}}",
                measured);
        Random random = new Random(1);
        Deque<Double> pipe = new ArrayDeque<>(Collections.nCopies(delay, 0.0));
        double x = 20;
        for (int t = 0; t < 1500; t++) {
            double input = bench.control(x);
            pipe.add(t >= 1000 && t < 1100 ? 0 : input);
            x += (20 + 0.5 * pipe.remove() - x) / 20 + 0.02 * random.nextGaussian();
        }
        assertThat(offTarget(bench)).first().satisfies(notice -> {
            assertThat(notice.step()).isBetween(1000L, 1060L);
            assertThat(notice.message()).contains("heater went to its limit of 100", "failed supply");
        });
    }

    @Test
    void setpointsOutOfReachAreOffTargetAlthoughTheyKeepMoving() {
        ProcessLoop loop = new ProcessLoop("outputs: 1, limits: {input: {min: -5, max: 5}}");
        loop.follow(0.5, -0.5, 8, 9);
        assertThat(offTarget(loop.bench))
                .singleElement()
                .matches(notice -> notice.step() < 450 && notice.message().contains("within reach"));
    }

    /** The input has no limit, and the only law that may run leaves an offset. */
    @Test
    void anOffsetIsOffTargetAlthoughTheSetpointMovesEvery200Steps() {
        Bench bench = Bench.of("{states: 1, inputs: 1, cost: {Q: 1, R: 1}, start: {gain: 0.1, steps: 5000, probe: 0}}");
        double x = 0;
        for (int t = 0; t < 1000; t++) {
            Sample sample = bench.sample(t, x);
            sample.hasSetpoint = true;
            sample.setpoint[0] = t % 400 < 200 ? 10 : -10;
            x = 0.8 * x + bench.controller.step(sample).input[0];
        }
        assertThat(offTarget(bench)).hasSize(1);
    }
}
