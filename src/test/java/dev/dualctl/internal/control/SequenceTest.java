package dev.dualctl.internal.control;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.estimate.SufficientStatistics;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SequenceTest {
    private final Bench bench = new Bench(Bench.paper());

    private long transitionsAfter(long... times) {
        for (long t : times) {
            bench.send(t, (double) t, 0.5);
        }
        return bench.controller.statistics().samples();
    }

    @Test
    void aGapIsNeverBridged() {
        assertThat(transitionsAfter(0, 1, 3, 4)).isEqualTo(2);
    }

    @Test
    void aReadingOutsideItsValidRangeIsTreatedAsAMissingOne() {
        String file =
                "{states: [level, flow], inputs: 1, cost: {Q: 1, R: 1}, start: {gain: [1, 1]}, valid: {min: -5, max: 5}}";
        Bench coded = Bench.of(file);
        Bench missing = Bench.of(file);
        for (int t = 0; t < 20; t++) {
            boolean failed = t >= 5 && t < 15;
            Action action = coded.send(t, -5, failed ? 850 : 5);
            assertThat(action.error)
                    .isEqualTo(
                            failed
                                    ? "flow=850.0 is above valid.max=5; set maxMissing to go on without a reading of flow"
                                    : null);
            assertThat(action.input).containsExactly(missing.send(t, -5, failed ? Double.NaN : 5).input);
        }
        assertThat(coded.controller.steps()).isEqualTo(10);
        assertThat(coded.send(20, -127, 0).error)
                .isEqualTo("level=-127.0 is below valid.min=-5; set maxMissing to go on without a reading of level");
    }

    @Test
    void aDuplicateGetsTheSameInputAndIsNoStep() {
        double first = bench.send(0, 1, 2).input[0];
        Action again = bench.send(0, 1, 2);
        assertThat(again.error).contains("duplicate");
        assertThat(again.input).containsExactly(first);
        assertThat(bench.controller.steps()).isEqualTo(1);
    }

    @Test
    void anOvertakenFrameIsRefusedAndPairsWithNothing() {
        assertThat(transitionsAfter(1, 3, 2, 4)).isEqualTo(1);
        assertThat(bench.notices)
                .singleElement()
                .extracting(Notice::message)
                .asString()
                .contains("t=2 is out of order");
    }

    @Test
    void aCountThatStartsAgainIsFollowed() {
        assertThat(transitionsAfter(8, 9, 0, 1, 22, 20, 21, 22, 23, 24)).isEqualTo(3);
        assertThat(bench.controller.steps()).isEqualTo(9);
    }

    @Test
    void aBurstOfOldFramesPairsWithNothing() {
        assertThat(transitionsAfter(9, 10, 7, 8, 9, 10, 11, 12)).isEqualTo(2);
    }

    @Test
    void aCountThatNeverRisesByOneKeepsTheStartGainAndRaisesAnAlarm() {
        assertThat(transitionsAfter(LongStream.range(0, 200).map(t -> 10 * t).toArray()))
                .isZero();
        assertThat(bench.gain()).isEqualTo(Bench.START.gain());
        assertThat(bench.noticeKinds()).containsOnlyOnce("not-learning");
    }

    @Test
    void aFrameThatIsNotFiniteLeavesTheEstimateUntouched() {
        bench.run(50);
        SufficientStatistics before = bench.controller.statistics();
        double held = bench.inputs.get(49)[0];
        Action action = bench.send(50, Double.NaN, 0);
        assertThat(action.error).isEqualTo("x[0] is not finite: NaN; set maxMissing to go on without a reading of x0");
        assertThat(action.input).containsExactly(held);
        bench.send(51, 0.1, 0.1);
        assertThat(bench.controller.statistics()).isEqualTo(before);
    }

    @Test
    void aRunOfBadFramesEndsInTheSafeInput() {
        bench.send(0, 1, 1);
        for (int t = 1; t <= 6; t++) {
            bench.send(t, Double.POSITIVE_INFINITY, 0);
        }
        assertThat(bench.inputs.get(5)[0]).isNotZero();
        assertThat(bench.inputs.get(6)[0]).isZero();
    }

    @Test
    void theEstimatorSeesTheInputThatWasApplied() {
        Bench weak = new Bench(Bench.blank(1, 1).start(new Settings.Start(matrix("0"), 100, matrix("1"))));
        double x = 0;
        double applied = 0;
        for (int t = 0; t < 30; t++) {
            Sample sample = weak.sample(t, x);
            sample.hasApplied = true;
            sample.applied[0] = applied;
            applied = weak.controller.step(sample).input[0] / 4;
            x = 0.5 * x + 2 * applied;
        }
        assertClose(weak.controller.statistics().estimate().theta(), matrix("0.5 2"), 1e-9);
    }
}
