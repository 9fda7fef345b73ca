package dev.dualctl.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.sense.Sample;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TakeoverTest {
    private static final String PID =
            "start: {pid: {kp: 0.8, ki: 0.05, kd: 0.5}%s}, limits: {input: {min: -5, max: 5, safe: 0.2}}";

    /** The same PID, as the plant's own. */
    private static DoubleUnaryOperator existing() {
        double[] sum = {0};
        double[] last = {Double.NaN};
        return error -> {
            double change = Double.isNaN(last[0]) ? 0 : error - last[0];
            sum[0] += error;
            last[0] = error;
            return 0.2 + 0.8 * error + 0.05 * sum[0] + 0.5 * change;
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"outputs", "states"})
    void theStartIsThePidOfTheFormula(String measured) {
        ProcessLoop ours = new ProcessLoop(measured + ": 1, " + PID.formatted(", steps: 1000, probe: 0"));
        ProcessLoop theirs = new ProcessLoop("outputs: 1");
        theirs.operator = existing();
        ours.follow(1, -0.5);
        theirs.follow(1, -0.5);
        for (int t = 0; t < 300; t++) {
            assertThat(ours.applied.get(t)).isCloseTo(theirs.applied.get(t), within(1e-12));
        }
    }

    @Test
    void thePidDoesNotWindUp() {
        ProcessLoop loop = new ProcessLoop("outputs: 1, " + PID.formatted(", steps: 2000, probe: 0"));
        loop.follow(9, 9, 9);
        loop.setpoint = 2;
        loop.run(1);
        assertThat(loop.applied.get(450)).isLessThan(0);
    }

    @Test
    void itLearnsToDoBetterThanThePid() {
        ProcessLoop fixed = new ProcessLoop("outputs: 1, " + PID.formatted(", steps: 1000, probe: 0"));
        ProcessLoop learning = new ProcessLoop("outputs: 1, " + PID.formatted(""));
        assertThat(learning.follow(1, -1, 1, -1)).isLessThan(0.9 * fixed.follow(1, -1, 1, -1));
        assertThat(learning.bench.alarms()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"outputs: 1", "states: 1", "outputs: 1, start: {pid: {kp: 0.8, ki: 0.05, kd: 0.5}}"})
    void itWatchesWithoutProbingAndTakesOverWithoutABump(String keys) {
        ProcessLoop loop = new ProcessLoop(keys);
        loop.operator = existing();
        loop.follow(1, 2, 1);
        double before = loop.follow(2, 1);
        loop.run(100);
        assertThat(loop.bench.probes).allMatch(probe -> probe[0] == 0);
        assertThat(loop.bench.notices).anyMatch(notice -> notice.message().contains("taking over would save about"));
        int takeover = loop.applied.size();
        loop.operator = null;
        loop.run(100);
        assertThat(largestMove(loop, takeover, takeover + 1)).isZero();
        assertThat(largestMove(loop, takeover, takeover + 10)).isLessThan(largestMove(loop, takeover - 100, takeover));
        assertThat(loop.follow(2, 1)).isLessThan(before);
        assertThat(loop.bench.noticeKinds()).containsSubsequence("manual", "watching", "automatic");
    }

    @ParameterizedTest
    @ValueSource(strings = {"outputs", "states"})
    void aTakeoverFromAConstantInputBeginsTheStepTestThere(String measured) {
        ProcessLoop loop = new ProcessLoop(measured + ": 1, limits: {input: {min: 0, max: 100}}");
        loop.operator = error -> 40;
        loop.output = 40;
        loop.delay = 0;
        loop.follow(40);
        loop.operator = null;
        loop.follow(40);
        assertThat(loop.lastOutputs(150).getMin()).isGreaterThan(39);
        assertThat(loop.lastOutputs(150).getMax()).isLessThan(41);
        loop.follow(41);
        assertThat(loop.run(50)).isLessThan(0.05);
    }

    @Test
    void aManualFrameMustSayWhatWasApplied() {
        Bench bench = Bench.of("{outputs: 1, inputs: 1, cost: {Q: 1, R: 1}}");
        bench.send(0, 0);
        Sample sample = bench.sample(1, 0);
        sample.manual = true;
        assertThat(bench.controller.step(sample).error).isEqualTo("a manual frame needs applied");
    }

    private static double largestMove(ProcessLoop loop, int from, int to) {
        return IntStream.range(from, to)
                .mapToDouble(t -> Math.abs(loop.applied.get(t) - loop.applied.get(t - 1)))
                .max()
                .orElseThrow();
    }
}
