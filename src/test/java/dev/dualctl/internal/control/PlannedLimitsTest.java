package dev.dualctl.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Ingredient;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlannedLimitsTest {
    private static final String DOUBLE_INTEGRATOR =
            "{states: 2, inputs: 1, cost: {Q: [1, 0.01], R: 0.01}, setpoint: 0, prior: {A: [[1, 0.1], [0, 1]], B: [[0], [0.1]], information: 100}, history: 0, limits: %s}";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "outputs: 1, limits: {input: {min: -50, max: 50, rate: 50}, output: {min: -50, max: 50}}",
                "states: 1, history: 6, limits: {input: {min: -50, max: 50}, state: {max: 50}}"
            })
    void withNoLimitNearNoBitChanges(String keys) {
        ProcessLoop planned = new ProcessLoop(keys);
        ProcessLoop clipped = new ProcessLoop(
                new Bench(planned.bench.settings.toBuilder().without(Set.of(Ingredient.PLANNED_LIMITS))));
        planned.follow(0.5, -0.5);
        clipped.follow(0.5, -0.5);
        assertThat(planned.bench
                        .designs
                        .get(planned.bench.designs.size() - 1)
                        .law()
                        .orElseThrow()
                        .constraints()
                        .isEmpty())
                .isFalse();
        assertThat(planned.applied).isEqualTo(clipped.applied);
    }

    @Test
    void aSetpointBeyondALimitGivesTheNearestPointAndSaysSo() {
        ProcessLoop loop = new ProcessLoop("outputs: 1, limits: {input: {min: -5, max: 5}, output: {max: 1}}");
        loop.follow(0.5, -0.5, 2);
        assertThat(loop.lastOutputs(150).getMax()).isLessThan(1);
        loop.run(1000);
        assertThat(loop.lastOutputs(1000).getMax()).isLessThan(1);
        assertThat(loop.lastOutputs(1000).getAverage()).isGreaterThan(1 - 4 * ProcessLoop.NOISE);
        assertThat(loop.bench.alarms()).contains("setpoint-unreachable").doesNotContain("off-target", "reverted");
        loop.follow(0);
        assertThat(loop.bench.noticeKinds()).contains("setpoint-reachable");
    }

    @Test
    void aStateThatIsNotTrackedIsKeptWithinItsLimit() {
        String limits = "{state: {min: [null, -0.5], max: [null, 0.5]}}";
        assertThat(peaks(Bench.of(DOUBLE_INTEGRATOR, "{}"))[1]).isGreaterThan(3);
        double[] peaks = peaks(Bench.of(DOUBLE_INTEGRATOR.replace("setpoint: 0", "setpoint: [0, null]"), limits));
        assertThat(peaks[1]).isBetween(0.4, 0.51);
        assertThat(peaks[2]).isCloseTo(3, within(0.05));
    }

    @Test
    void aLimitOnAnotherSignalIsNamedAsWhatKeepsTheSetpointOutOfReach() {
        Bench bench = Bench.of(
                "{outputs: [room, pipe], inputs: 1, cost: {outputTolerance: [0.5, null], inputTolerance: 10}, setpoint: [10, null], limits: {input: {min: 0, max: 100}, output: {max: [null, 60]}}}");
        Random random = new Random(1);
        double room = 0;
        double pipe = 0;
        for (int t = 0; t < 1500; t++) {
            Sample sample = bench.sample(t, room + 0.02 * random.nextGaussian(), pipe + 0.1 * random.nextGaussian());
            sample.hasSetpoint = true;
            sample.setpoint[0] = t < 400 ? 10 : 26;
            sample.setpoint[1] = Double.NaN;
            room += (pipe / 3 - room) / 20;
            pipe += (bench.controller.step(sample).input[0] - pipe) / 5;
        }
        assertThat(bench.mean(1, 500)).isBetween(59.0, 60.0);
        assertThat(bench.notices)
                .anyMatch(notice -> notice.kind().equals("setpoint-unreachable")
                        && notice.message().contains("pipe at its max of 60"));
    }

    @Test
    void aWeakActuatorBrakesInTime() {
        Bench planned = Bench.of(DOUBLE_INTEGRATOR, "{input: {min: -0.3, max: 0.3}}");
        Bench clipped = new Bench(planned.settings.toBuilder().without(Set.of(Ingredient.PLANNED_LIMITS)));
        assertThat(peaks(clipped)[0]).isGreaterThan(4);
        assertThat(peaks(planned)[0]).isBetween(2.95, 3.3);
    }

    /** The largest position and speed after a step of the setpoint to 3, and the last position. */
    private static double[] peaks(Bench bench) {
        Random random = new Random(1);
        double[] x = new double[2];
        double[] peaks = new double[3];
        for (int t = 0; t < 700; t++) {
            Sample sample = bench.sample(t, x);
            sample.hasSetpoint = true;
            sample.setpoint[0] = t < 400 ? 0 : 3;
            double input = bench.controller.step(sample).input[0];
            x[0] += 0.1 * x[1] + 0.001 * random.nextGaussian();
            x[1] += 0.1 * input + 0.005 * random.nextGaussian();
            peaks = new double[] {Math.max(peaks[0], x[0]), Math.max(peaks[1], x[1]), x[0]};
        }
        return peaks;
    }

    @Test
    void anInputStaysAtItsLimitWhileTheSetpointIsOutOfReach() {
        ProcessLoop loop = new ProcessLoop("outputs: 1, limits: {input: {min: -1, max: 1}}");
        loop.setpoint = 4;
        loop.run(400);
        assertThat(loop.applied.subList(80, 400)).allMatch(input -> input > 0.98 && input <= 1);
        assertThat(loop.lastOutputs(100).getAverage()).isGreaterThan(0.9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"outputs", "states"})
    void aCostOnMovesCalmsTheInput(String measured) {
        assertThat(travel(measured, ", moveTolerance: 0.3")).isLessThan(0.5 * travel(measured, ""));
    }

    private static double travel(String measured, String more) {
        ProcessLoop loop = new ProcessLoop(Bench.of("{%s: 1, inputs: 1, cost: {Q: 1, R: 0.05%s}}", measured, more));
        loop.delay = 0;
        loop.follow(0.5, -0.5, 0.5, -0.5);
        assertThat(loop.run(50)).isLessThan(0.05);
        return IntStream.range(400, 650)
                .mapToDouble(t -> Math.abs(loop.applied.get(t) - loop.applied.get(t - 1)))
                .sum();
    }
}
