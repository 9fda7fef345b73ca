package dev.dualctl.internal.strategy.output;

import static dev.dualctl.testing.Matrices.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.estimate.arx.Structure;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.sense.IncrementLayout;
import java.util.Collections;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CautiousRegulatorTest {
    private static final int LAGS = 8;

    /** x⁺ = A x + B u as a predictor of increments, with one uncertain direction for each output. */
    private static ArxEstimate estimate(LinearSystem system, double doubtOfInput) {
        int p = system.states();
        int size = (p + system.inputs()) * LAGS;
        Structure structure =
                new Structure(0, 0, 0, Collections.nCopies(system.inputs(), 0), false, false, Matrix.column(), 1);
        return new ArxEstimate(
                IntStream.range(0, p)
                        .mapToObj(i -> new ArxEstimate.Equation(
                                structure,
                                Matrix.of(
                                        1,
                                        size,
                                        (row, at) ->
                                                at % LAGS == 0 ? system.theta().get(i, at / LAGS) : 0),
                                Matrix.of(1, size, (row, at) -> at == p * LAGS ? doubtOfInput : 0)))
                        .toList(),
                100,
                Matrix.zeros(system.inputs(), 1));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void withoutCautionItIsTheDenseRegulatorAboutTheTrueSteadyState(int seed) {
        Noise random = new Noise(seed, Noise.Stream.SCENARIO);
        int n = 1 + seed % 3;
        LinearSystem system = new LinearSystem(Matrix.normal(random, n, n).times(0.6), Matrix.normal(random, n, n));
        Cost cost = new Cost(
                Matrix.identity(n),
                Matrix.identity(n).times(0.3),
                Matrix.identity(n).times(0.1));
        ArxEstimate estimate = estimate(system, 0);
        IncrementLayout layout = estimate.layout();
        CautiousRegulator regulator =
                CautiousRegulator.of(estimate, cost, Matrix.zeros(cost.r().rows(), 1), 0, 100_000_000, input -> true);

        Matrix load = Matrix.normal(random, n, 1);
        Matrix before = Matrix.normal(random, n, 1);
        Matrix lastInput = Matrix.normal(random, n, 1);
        Matrix state =
                system.a().times(before).plus(system.b().times(lastInput)).plus(load);
        Matrix increments = Matrix.of(
                        layout.regressors(),
                        1,
                        (at, j) -> at % LAGS == 0 && at / LAGS < n
                                ? state.minus(before).get(at / LAGS, 0)
                                : 0)
                .above(state)
                .above(lastInput);
        Matrix holding = Linear.solve(system.b(), load.times(-1));
        Matrix best = holding.minus(Lqr.solve(system, cost).orElseThrow().gain().times(state));

        Matrix found = lastInput.minus(regulator.holding().times(increments));
        assertClose(found, holding, 1e-3);
        assertClose(found.minus(regulator.gain().times(increments)), best, 1e-3);
    }

    @Test
    void doubtOfTheInputsEffectMakesItsFirstMoveSmaller() {
        LinearSystem system = new LinearSystem(Matrix.column(0.9), Matrix.column(0.5));
        Cost cost = new Cost(Matrix.column(1), Matrix.column(0.01));
        double[] moves = DoubleStream.of(0, 0.1, 0.5, 2)
                .map(doubt -> {
                    ArxEstimate estimate = estimate(system, doubt);
                    CautiousRegulator regulator = CautiousRegulator.of(
                            estimate, cost, Matrix.zeros(cost.r().rows(), 1), 1, 1000, input -> true);
                    return -regulator
                            .gain()
                            .plus(regulator.holding())
                            .get(0, estimate.layout().output(0));
                })
                .toArray();
        assertThat(moves).isSorted().doesNotHaveDuplicates();
        assertThat(moves[3]).isBetween(moves[0] / 4, 0.0);
    }
}
