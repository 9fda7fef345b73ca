package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A given stable model with no feedback, and white noise on its outputs. Each path from an input to an output may be off by a smooth
 * function of the frequency, ΔG = G Σ γ_k φ_k, where the φ are lags of several lengths. That covers an error in its gain, in its time
 * constants and, to first order, in its dead time.
 *
 * @param noise each output's standard deviation, as a column
 * @param rest the outputs and then the inputs at the operating point
 */
record OpenLoopModel(Settings.OutputPrior model, Settings settings, Matrix noise, Matrix rest) implements TestModel {
    /** The poles of the φ: no lag, and time constants of about 3, 12 and 50 steps. */
    private static final List<Double> POLES = List.of(0.0, 0.72, 0.92, 0.98);

    /** The error is taken over the harmonics of this period. */
    private static final int PERIOD = 512;

    @Override
    public Response at(double frequency) {
        ComplexMatrix plant = plant(frequency);
        ComplexMatrix signals = plant.above(ComplexMatrix.of(Matrix.identity(plant.columns())));
        return new Response(
                signals,
                IntStream.range(0, plant.rows())
                        .mapToObj(i -> new Channel(
                                i,
                                regressors(plant, i, frequency).times(1 / noise.get(i, 0), 0),
                                IntStream.range(0, signals.rows())
                                        .mapToDouble(s -> s == i ? noise.get(i, 0) * noise.get(i, 0) : 0)
                                        .toArray()))
                        .toList());
    }

    @Override
    public List<Loss> losses() {
        Harmonics harmonics = new Harmonics(PERIOD);
        ComplexMatrix identity = ComplexMatrix.of(Matrix.identity(noise.rows()));
        RelativeError error = new RelativeError(settings);
        for (int f = 0; f < harmonics.count(); f++) {
            double frequency = harmonics.frequency(f);
            ComplexMatrix plant = plant(frequency);
            error.add(
                    frequency,
                    harmonics.bandwidth(f),
                    plant,
                    IntStream.range(0, plant.rows())
                            .mapToObj(i ->
                                    new RelativeError.Effect(identity.columns(i, 1), regressors(plant, i, frequency)))
                            .toList());
        }
        return IntStream.range(0, noise.rows())
                .mapToObj(error::weight)
                .map(weight -> new Loss(weight, weight.times(0)))
                .toList();
    }

    /** G = C (e^iω − A)⁻¹ B, with each input's dead time. */
    private ComplexMatrix plant(double frequency) {
        Matrix identity = Matrix.identity(model.system().states());
        ComplexMatrix delays = new ComplexMatrix(
                Matrix.diagonal(model.delays().stream()
                        .mapToDouble(delay -> StrictMath.cos(frequency * delay))
                        .toArray()),
                Matrix.diagonal(model.delays().stream()
                        .mapToDouble(delay -> -StrictMath.sin(frequency * delay))
                        .toArray()));
        return ComplexMatrix.of(model.c())
                .times(new ComplexMatrix(
                                identity.times(StrictMath.cos(frequency))
                                        .minus(model.system().a()),
                                identity.times(StrictMath.sin(frequency)))
                        .solve(ComplexMatrix.of(model.system().b())))
                .times(delays);
    }

    /** φ_k G_ij u_j for each k and j, where φ = (1 − a) / (1 − a e^(−iω)). Together they have the model's error at rest. */
    private ComplexMatrix regressors(ComplexMatrix plant, int output, double frequency) {
        ComplexMatrix paths = new ComplexMatrix(
                Matrix.diagonal(plant.rows(output, 1).real().toArray()),
                Matrix.diagonal(plant.rows(output, 1).imaginary().toArray()));
        return POLES.stream()
                .map(a -> {
                    double real = 1 - a * StrictMath.cos(frequency);
                    double imaginary = a * StrictMath.sin(frequency);
                    double size =
                            model.error() / Math.sqrt(POLES.size()) * (1 - a) / (real * real + imaginary * imaginary);
                    return paths.times(size * real, -size * imaginary);
                })
                .reduce(ComplexMatrix::above)
                .orElseThrow();
    }

    @Override
    public Matrix now() {
        return rest;
    }

    @Override
    public boolean isUnstable() {
        return false;
    }
}
