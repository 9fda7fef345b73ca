package dev.dualctl.internal.control;

import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.SettingsBuilder;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SetpointTest {
    private static LinearModel tank(double offset, double noise) {
        return new LinearModel(
                new LinearSystem(matrix("0.9"), matrix("0.5")), Matrix.column(offset), Matrix.column(noise));
    }

    private static SettingsBuilder holding(double setpoint) {
        return Bench.blank(1, 1).setpoint(Matrix.column(setpoint));
    }

    @Test
    void holdsASetpointUnderAnUnknownOffset() {
        assertThat(new Bench(holding(10)).run(tank(-2, 0.01), 3000).mean(0, 2000))
                .isCloseTo(10, within(0.02));
    }

    @Test
    void aSetpointOfZeroChasesAnOffsetOnlyIfThereIsOne() {
        Bench none = new Bench(holding(0)).run(tank(0, 0.01), 500);
        double plainCost = IntStream.range(0, 500)
                .mapToDouble(t -> none.settings.cost().at(none.states.get(t), none.inputs.get(t)))
                .sum();
        assertThat(none.controller.cost()).isCloseTo(plainCost, withinPercentage(1e-9));
        assertThat(new Bench(holding(0)).run(tank(0.05, 0.01), 3000).mean(0, 2000))
                .isCloseTo(0, within(0.02));
    }

    @Test
    void holdsASetpointExactlyWhenThereIsNoNoise() {
        Bench bench = new Bench(holding(10)).run(tank(-2, 0), 500);
        assertThat(bench.mean(0, 1)).isCloseTo(10, within(1e-6));
        assertThat(bench.notices).allMatch(notice -> notice.level() == Notice.Level.INFO);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.03, 0.15, 3})
    void aDisturbanceThatArrivesLaterLeavesNoSteadyError(double step) {
        Bench bench = new Bench(holding(10)).run(tank(-2, 0.01), 5000).run(tank(-2 + step, 0.01), 4000);
        assertThat(bench.mean(0, 2000)).isCloseTo(10, within(0.025));
    }

    @Test
    void followsASetpointThatThePlantSends() {
        Bench bench = new Bench(Bench.blank(1, 1)).run(tank(0, 0.01), 200);
        Sample sample = bench.sample(200, 0);
        sample.hasSetpoint = true;
        sample.setpoint[0] = 7;
        bench.controller.step(sample);
        assertThat(bench.run(tank(0, 0.01), 2000).mean(0, 1000)).isCloseTo(7, within(0.03));
    }

    @Test
    void saysSoWhenTheLimitsPutASetpointOutOfReach() {
        Bench bench = new Bench(holding(10).limits(Bench.inputLimits(1, 0, 1, 1))).run(tank(0, 0.01), 1000);
        assertThat(bench.noticeKinds()).containsOnlyOnce("setpoint-unreachable");
        assertThat(bench.mean(0, 500)).isCloseTo(5, within(0.2));
    }

    @Test
    void saysSoWhenTheSetpointIsNoEquilibrium() {
        Bench bench = new Bench(Bench.paper().setpoint(matrix("3; 3"))).run(2000);
        assertThat(bench.noticeKinds()).contains("setpoint-unreachable");
    }

    @Test
    void nothingWindsUpWhileAnInputIsSaturated() {
        Bench bench = new Bench(holding(10).limits(Bench.inputLimits(1, 0, 1, 1))).run(tank(0, 0.01), 3000);
        Sample sample = bench.sample(3000, 5);
        sample.hasSetpoint = true;
        sample.setpoint[0] = 2;
        assertThat(bench.controller.step(sample).input[0]).isZero();
        assertThat(bench.run(tank(0, 0.01), 100).mean(0, 50)).isCloseTo(2, within(0.15));
    }

    @Test
    void triesAnInputThatASensorInStepsHasShownNoEffectOf() {
        Bench bench = new Bench(holding(30).limits(Bench.inputLimits(1, 0, 100, 100)));
        double x = 0;
        for (int t = 0; t < 3000; t++) {
            x = 0.995 * x + 0.004 * bench.send(t, Math.rint(x)).input[0];
        }
        assertThat(bench.mean(0, 500)).isCloseTo(30, within(1.0));
    }

    @Test
    void historyMakesUpForADelayedInput() {
        Bench bench = new Bench(Bench.blank(1, 1).history(1).horizon(3000));
        Random random = new Random(1);
        double x = 0;
        double delayed = 0;
        for (int t = 0; t < 3000; t++) {
            double input = bench.send(t, x).input[0];
            x = 1.3 * x + delayed + 0.1 * random.nextGaussian();
            delayed = input;
        }
        // On s = (x, x⁻, u⁻), the loop with the true plant costs nearly what the best one does.
        LinearSystem truth = new LinearSystem(matrix("1.3 0 1; 1 0 0; 0 0 0"), matrix("0; 0; 1"));
        Cost cost = StackedState.cost(bench.settings);
        double actual = Lyapunov.of(truth.closedLoop(bench.gain()))
                .orElseThrow()
                .costToGo(cost.underGain(bench.gain()))
                .get(0, 0);
        assertThat(actual)
                .isLessThan(
                        1.05 * Lqr.solve(truth, cost).orElseThrow().costToGo().get(0, 0));
    }

    @Test
    void aPriorsOffsetIsHeldAgainstFromTheFirstStepAtASetpointOfZero() {
        Bench bench = Bench.of(
                "{states: 1, inputs: 1, cost: {Q: 1, R: 1}, setpoint: 0, prior: {A: 1, B: 0.1, offset: -0.3, error: 0.3}}");
        assertThat(bench.control(0)).isCloseTo(3, within(1e-6));
    }
}
