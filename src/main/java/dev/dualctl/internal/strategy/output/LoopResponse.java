package dev.dualctl.internal.strategy.output;

import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.sense.IncrementLayout;
import java.util.Arrays;
import java.util.List;

/**
 * The estimate under a regulator, at one frequency. With q = e^(−iω), the increments s = (Δy, Δu) answer an innovation e, a
 * probe η and a move Δr of the setpoint by
 *
 * <pre>Δy = q θ(q) s + e,    Δu = −(K + H)(q) (s, Δr) + η.</pre>
 *
 * Each response has the columns (e, η, Δr), and then one for the step of a load at each input.
 *
 * @param cost the response of a root of the stage cost
 * @param errors for each output, the response of spread · z, whose entries are the parts of the error of its prediction
 */
record LoopResponse(ComplexMatrix cost, List<ComplexMatrix> errors) {
    /** The frequencies are the harmonics of a period of this many steps. */
    static final int PERIOD = 512;

    /** Those that stand for all. They are about evenly spaced on a log scale. */
    static final List<Integer> HARMONICS = List.of(1, 2, 3, 4, 6, 8, 11, 15, 20, 26, 34, 44, 57, 74, 96, 125, 165, 220);

    private static final double[] COSINES = new double[PERIOD];

    static {
        Arrays.setAll(COSINES, i -> StrictMath.cos(2 * Math.PI * i / PERIOD));
    }

    /** The share of the band from 0 to π that is nearest to one of those. */
    static double bandwidth(int f) {
        double from = f == 0 ? 0 : (HARMONICS.get(f - 1) + HARMONICS.get(f)) / 2.0;
        double to = f == HARMONICS.size() - 1 ? PERIOD / 2.0 : (HARMONICS.get(f) + HARMONICS.get(f + 1)) / 2.0;
        return (to - from) / (PERIOD / 2.0);
    }

    /** cos(2π turns / PERIOD). */
    static double cos(long turns) {
        return COSINES[(int) (turns & (PERIOD - 1))];
    }

    static double sin(long turns) {
        return cos(turns - PERIOD / 4);
    }

    static LoopResponse of(
            ArxEstimate estimate, CautiousRegulator regulator, Cost weights, Matrix moveWeights, int harmonic) {
        IncrementLayout layout = estimate.layout();
        int p = layout.outputs();
        int m = layout.inputs();
        int signals = layout.signals();
        FrequencyTransform transform =
                new FrequencyTransform(layout, lag -> cos((long) harmonic * lag), lag -> sin((long) harmonic * lag));
        ComplexMatrix plant = transform.ofPredictor(estimate.theta());
        ComplexMatrix feedback = transform.ofVector(regulator.gain().plus(regulator.holding()));
        ComplexMatrix loop = ComplexMatrix.of(Matrix.identity(signals))
                .plus(plant.times(-1, 0).above(feedback.columns(0, signals)));
        ComplexMatrix drives = ComplexMatrix.of(Matrix.identity(signals))
                .beside(ComplexMatrix.of(Matrix.zeros(p, p))
                        .above(feedback.columns(signals, p).times(-1, 0)))
                .beside(plant.columns(p, m).above(ComplexMatrix.of(Matrix.zeros(m, m))));
        ComplexMatrix increments = loop.solve(drives);
        ComplexMatrix all =
                increments.above(ComplexMatrix.of(Matrix.of(p, drives.columns(), (i, j) -> j == signals + i ? 1 : 0)));
        // y − r is an entry of ξ, and u − ū = Δu + H ξ.
        Matrix priced = Matrix.of(p, layout.size(), (i, at) -> at == layout.output(i) ? 1 : 0)
                .above(regulator.holding().plus(Matrix.of(m, layout.size(), (j, at) -> at == layout.input(j) ? 1 : 0)));
        return new LoopResponse(
                transform
                        .ofVector(Symmetric.root(weights.weight())
                                .transpose()
                                .times(priced)
                                .above(Matrix.of(
                                        m,
                                        layout.size(),
                                        (j, at) -> at == layout.input(j) ? moveWeights.get(j, 0) : 0)))
                        .times(all),
                estimate.equations().stream()
                        .map(one -> transform.ofRegressor(one.spread()).times(increments))
                        .toList());
    }
}
