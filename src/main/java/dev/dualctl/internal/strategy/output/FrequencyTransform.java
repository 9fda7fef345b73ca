package dev.dualctl.internal.strategy.output;

import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Turns weights on the past into a response to the present increments, at one frequency ω. A step's delay is q = e^(−iω). */
public final class FrequencyTransform {
    private final IncrementLayout layout;

    // Of ω times each lag.
    private final double[] cos;
    private final double[] sin;

    FrequencyTransform(IncrementLayout layout, IntToDoubleFunction cosine, IntToDoubleFunction sine) {
        this.layout = layout;
        cos = new double[layout.lags() + 1];
        sin = new double[cos.length];
        Arrays.setAll(cos, cosine);
        Arrays.setAll(sin, sine);
    }

    /** In radians a step. */
    public static FrequencyTransform at(IncrementLayout layout, double frequency) {
        return new FrequencyTransform(
                layout, lag -> StrictMath.cos(frequency * lag), lag -> StrictMath.sin(frequency * lag));
    }

    /** q θ(q): how a predictor makes Δy answer (Δy, Δu). */
    public ComplexMatrix ofPredictor(Matrix theta) {
        return ofRegressor(theta).times(cos[1], -sin[1]);
    }

    /** Weights on z, as a response to (Δy, Δu). */
    ComplexMatrix ofRegressor(Matrix weights) {
        int signals = layout.signals();
        double[] real = new double[weights.rows() * signals];
        double[] imaginary = new double[real.length];
        for (int at = 0; at < real.length; at++) {
            int first = layout.block(at % signals);
            double re = 0;
            double im = 0;
            for (int lag = 0; lag < layout.lags(); lag++) {
                double weight = weights.get(at / signals, first + lag);
                re += weight * cos[lag];
                im -= weight * sin[lag];
            }
            real[at] = re;
            imaginary[at] = im;
        }
        return new ComplexMatrix(
                Matrix.copyOf(weights.rows(), signals, real, 0), Matrix.copyOf(weights.rows(), signals, imaginary, 0));
    }

    /** Weights on ξ, as a response to (Δy, Δu, Δr). A level is its increment over 1 − q, and u_t−1 has a q more. */
    public ComplexMatrix ofVector(Matrix weights) {
        int rows = weights.rows();
        double imaginary = -sin[1] / (2 - 2 * cos[1]);
        ComplexMatrix errors = ComplexMatrix.of(weights.block(0, layout.output(0), rows, layout.outputs()))
                .times(0.5, imaginary);
        ComplexMatrix levels = ComplexMatrix.of(weights.block(0, layout.level(0), rows, layout.inputs()))
                .times(-0.5, imaginary);
        return ofRegressor(weights).plus(errors.beside(levels)).beside(errors.times(-1, 0));
    }
}
