package dev.dualctl.internal.analysis;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.strategy.output.FrequencyTransform;
import dev.dualctl.internal.supervise.ImpulseResponses;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The robustness of a loop that is broken at one input, while any others stay closed. With the sensitivity S there, the loop's
 * gain is L = 1 / S − 1.
 *
 * @param peakSensitivity the largest |S|, which is one over the least distance of L from −1
 * @param gain the factor by which the plant's gain may grow; infinite if L never crosses the negative real axis short of −1
 * @param phaseDegrees the least angle between −1 and L where |L| = 1; infinite if it is nowhere 1
 */
public record Margins(double peakSensitivity, double gain, double phaseDegrees) {
    /** Evenly spaced on a logarithmic scale, from this many radians a step up to π. */
    private static final int FREQUENCIES = 400;

    private static final double MIN_FREQUENCY = 1e-3;

    /** For each input; nothing if the law has no feedback, or does not stabilise the estimate. */
    public static Optional<List<Margins>> of(ArxEstimate estimate, ControlLaw law, Cost cost) {
        if (law.steadyGain().isZero()
                || ImpulseResponses.forecast(estimate, law, cost).isEmpty()) {
            return Optional.empty();
        }
        IncrementLayout layout = estimate.layout();
        Matrix feedback = law instanceof IncrementalLaw
                ? law.steadyGain().plus(law.target())
                : layout.onErrors(law.steadyGain()).plus(layout.onLevels());
        Matrix theta = estimate.theta();
        try {
            List<ComplexMatrix> responses = IntStream.range(0, FREQUENCIES)
                    .mapToDouble(k -> MIN_FREQUENCY * StrictMath.pow(Math.PI / MIN_FREQUENCY, k / (FREQUENCIES - 1.0)))
                    .mapToObj(frequency -> answerToLoads(theta, feedback, layout, frequency))
                    .toList();
            return Optional.of(IntStream.range(0, layout.inputs())
                    .mapToObj(j -> of(responses.stream()
                            .map(response -> new Complex(
                                    1 + response.real().get(layout.outputs() + j, j),
                                    response.imaginary().get(layout.outputs() + j, j)))
                            .toList()))
                    .toList());
        } catch (ArithmeticException onTheEdgeOfStability) {
            return Optional.empty();
        }
    }

    /** (Δy, Δu) for a load d at each input, from Δy = q θ (Δy, Δu + Δd) and Δu = −F (Δy, Δu). Then S = I + Δu / Δd. */
    private static ComplexMatrix answerToLoads(
            Matrix theta, Matrix feedback, IncrementLayout layout, double frequency) {
        FrequencyTransform transform = FrequencyTransform.at(layout, frequency);
        ComplexMatrix plant = transform.ofPredictor(theta);
        ComplexMatrix loop = ComplexMatrix.of(Matrix.identity(layout.signals()))
                .plus(plant.times(-1, 0).above(transform.ofVector(feedback).columns(0, layout.signals())));
        return loop.solve(plant.columns(layout.outputs(), layout.inputs())
                .above(ComplexMatrix.of(Matrix.zeros(layout.inputs(), layout.inputs()))));
    }

    /** From S at rising frequencies. Crossings are interpolated, and L is real at the last. */
    private static Margins of(List<Complex> sensitivity) {
        List<Complex> loop =
                sensitivity.stream().map(s -> s.reciprocal().subtract(1)).toList();
        double gain = gainMargin(loop.get(loop.size() - 1));
        double phase = Double.POSITIVE_INFINITY;
        for (int k = 1; k < loop.size(); k++) {
            Complex before = loop.get(k - 1);
            Complex after = loop.get(k);
            if (before.getImaginary() * after.getImaginary() < 0) {
                gain = Math.min(gain, gainMargin(between(before, after, before.getImaginary(), after.getImaginary())));
            }
            if ((before.abs() - 1) * (after.abs() - 1) < 0) {
                Complex crossover = between(before, after, before.abs() - 1, after.abs() - 1);
                phase = Math.min(phase, 180 - Math.abs(Math.toDegrees(crossover.getArgument())));
            }
        }
        return new Margins(sensitivity.stream().mapToDouble(Complex::abs).max().orElseThrow(), gain, phase);
    }

    private static double gainMargin(Complex onTheRealAxis) {
        return onTheRealAxis.getReal() < 0 && onTheRealAxis.getReal() > -1
                ? -1 / onTheRealAxis.getReal()
                : Double.POSITIVE_INFINITY;
    }

    /** The point at which something that is {@code first} at one end and {@code last} at the other is zero. */
    private static Complex between(Complex from, Complex to, double first, double last) {
        return from.add(to.subtract(from).multiply(first / (first - last)));
    }
}
