package dev.dualctl.internal.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plants that were given as their states, which they are not, and with no history. */
class HiddenStatesTest {
    private static double lateError(Bench bench, double setpoint, int steps) {
        return Math.sqrt(bench.states.stream()
                .skip(bench.states.size() - steps)
                .mapToDouble(x -> (x[0] - setpoint) * (x[0] - setpoint))
                .average()
                .orElseThrow());
    }

    @ParameterizedTest
    @CsvSource({"12, 50, null", "6, 20, null", "25, 100, null", "12, 50, 20", "25, 100, 100"})
    void aHeaterBehindAPipeIsHeld(int delay, double lag, String moveTolerance) {
        Bench bench = Bench.of(
                "{states: 1, inputs: 1, seed: %d, cost: {stateTolerance: 0.4, inputTolerance: 25, moveTolerance: [%s]}, setpoint: 45, limits: {input: {min: 0, max: 100}}}",
                delay, moveTolerance);
        Random random = new Random(delay);
        List<Double> pipe = new ArrayList<>(Collections.nCopies(delay, 0.0));
        double x = 20;
        for (int t = 0; t < 900; t++) {
            pipe.add(bench.control(x));
            x += (20 + 0.5 * pipe.remove(0) - x) / lag + 0.01 * random.nextGaussian();
        }
        assertThat(lateError(bench, 45, 300)).isLessThan(0.1);
        assertThat(bench.noticeKinds()).containsOnlyOnce("history");
    }

    @ParameterizedTest
    @CsvSource({"0.94, 0.15, 3", "0.9, 0.3, -2", "0.97, 0.08, 3"})
    void aLevelThatFirstMovesTheWrongWayIsHeld(double pole, double push, double setpoint) {
        Bench bench = Bench.of(
                "{states: 1, inputs: 1, cost: {stateTolerance: 0.3, inputTolerance: 1}, setpoint: %s, limits: {input: {min: -8, max: 8}}}",
                setpoint);
        Random random = new Random(1);
        double slow = 0;
        double fast = 0;
        for (int t = 0; t < 500; t++) {
            double input = bench.control(slow - fast);
            slow = pole * slow + push * input + 0.004 * random.nextGaussian();
            fast = 0.6 * fast + 0.5 * input;
        }
        assertThat(lateError(bench, setpoint, 150)).isLessThan(0.1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aClientThatFallsAStepBehindIsFollowed(int seed) {
        Bench bench =
                Bench.of("{states: 2, inputs: 1, seed: %d, cost: {Q: 1, R: 0.1}, start: {gain: [[0.6, 0.6]]}}", seed);
        Random random = new Random(seed);
        double[] x = {0, 0};
        double last = 0;
        for (int t = 0; t < 600; t++) {
            double input = bench.control(x);
            x = new double[] {
                1.05 * x[0] + 0.3 * x[1] + 0.05 * random.nextGaussian(),
                0.95 * x[1] + (t < 200 ? input : last) + 0.05 * random.nextGaussian()
            };
            last = input;
        }
        assertThat(bench.notices).anyMatch(notice -> notice.message().contains("act 1 step later"));
        assertThat(bench.states).allMatch(state -> Math.abs(state[0]) < 1 && Math.abs(state[1]) < 1);
    }

    @Test
    void aPlantWhoseStateIsMeasuredRunsAsIfTheHistoryWereFixed() {
        String settings = "{states: 2, inputs: 1, cost: {Q: 1, R: 1}%s}";
        Bench growing = Bench.of(settings, "").run(1000);
        assertThat(growing.inputs)
                .containsExactlyElementsOf(Bench.of(settings, ", history: 0").run(1000).inputs);
    }

    /** The first episodes begin too far out, and end in a fall. The tolerances are below the noise. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void aPendulumThatIsLearntInShortEpisodesKeepsItsStates(int seed) {
        Bench bench = Bench.of(
                "{states: 2, inputs: 1, seed: %d, cost: {stateTolerance: [0.0002, 0.002], inputTolerance: 0.005},"
                        + " limits: {input: {min: -5, max: 5}}}",
                seed);
        Random random = new Random(seed);
        for (int episode = 0; episode <= 8; episode++) {
            double angle = episode < 8 ? (episode % 2 - 0.5) * 0.6 * (1 + random.nextDouble()) : 0;
            double spin = 0;
            for (int t = 0; t < (episode < 8 ? 30 : 500) && Math.abs(angle) < 2.5; t++) {
                double push = bench.send(t, angle, spin).input[0];
                angle += 0.02 * spin + 0.001 * random.nextGaussian();
                spin += 0.02 * (20 * Math.sin(angle) + push * Math.cos(angle)) + 0.005 * random.nextGaussian();
            }
        }
        assertThat(bench.noticeKinds()).doesNotContain("history");
    }
}
