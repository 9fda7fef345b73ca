package dev.dualctl.internal.strategy.output;

import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.test.RelativeError;
import dev.dualctl.internal.strategy.test.TestModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A predictor under a law, whose error is a {@link RelativeError}. */
public final class OutputTestModel implements TestModel {
    /** The plant is followed for this many times its history to see where it rests. */
    private static final int SETTLING = 4;

    private final ArxEstimate estimate;
    private final Settings settings;
    private final IncrementLayout layout;
    private final Matrix feedback;
    private final boolean isUnstable;
    private final Matrix now;
    private final Matrix rest;

    /**
     * @param feedback K + H of the law
     * @param increments ξ
     * @param setpoint the r in it
     */
    public OutputTestModel(
            ArxEstimate estimate,
            Settings settings,
            Matrix feedback,
            Matrix increments,
            Matrix setpoint,
            boolean isUnstable) {
        this.estimate = estimate;
        this.settings = settings;
        this.feedback = feedback;
        this.isUnstable = isUnstable;
        layout = estimate.layout();
        Matrix origin = setpoint.above(Matrix.column(settings.limits().safe()));
        now = origin.plus(increments.block(layout.output(0), 0, layout.signals(), 1));
        rest = origin.plus(settled(increments.toArray()));
    }

    /** The errors and the levels of ξ, once the law alone has run for a while. */
    private Matrix settled(double[] past) {
        double[][] theta = estimate.theta().toRows();
        for (int t = 0; t < SETTLING * layout.lags(); t++) {
            double[] moves = new double[layout.inputs()];
            feedback.addProduct(-1, past, moves);
            layout.advance(past, theta, moves, new double[layout.outputs()]);
        }
        return Matrix.copyOf(layout.signals(), 1, past, layout.output(0));
    }

    @Override
    public Response at(double frequency) {
        FrequencyTransform transform = FrequencyTransform.at(layout, frequency);
        ComplexMatrix increments = increments(transform);
        // A level is its increment over 1 − q.
        ComplexMatrix levels = increments.times(0.5, -StrictMath.sin(frequency) / (2 - 2 * StrictMath.cos(frequency)));
        ComplexMatrix ofProbe = increments.columns(layout.outputs(), layout.inputs());
        return new Response(
                levels.columns(layout.outputs(), layout.inputs()),
                IntStream.range(0, layout.controlled())
                        .mapToObj(i -> new Channel(
                                i,
                                regressors(transform, i).times(ofProbe).times(1 / deviation(i), 0),
                                IntStream.range(0, layout.signals())
                                        .mapToDouble(s ->
                                                levels.rows(s, 1).columns(i, 1).energy() * deviation(i) * deviation(i))
                                        .toArray()))
                        .toList());
    }

    /** The response of (Δy, Δu) to the innovations and to a probe. */
    private ComplexMatrix increments(FrequencyTransform transform) {
        ComplexMatrix identity = ComplexMatrix.of(Matrix.identity(layout.signals()));
        return identity.plus(transform
                        .ofPredictor(estimate.theta())
                        .times(-1, 0)
                        .above(transform.ofVector(feedback).columns(0, layout.signals())))
                .solve(identity);
    }

    @Override
    public List<Loss> losses() {
        int p = layout.outputs();
        ComplexMatrix identity = ComplexMatrix.of(Matrix.identity(p));
        ComplexMatrix noises = ComplexMatrix.of(Matrix.diagonal(
                IntStream.range(0, p).mapToDouble(this::deviation).toArray()));
        RelativeError error = new RelativeError(settings);
        Matrix[] fromNoise = new Matrix[layout.controlled()];
        Arrays.setAll(
                fromNoise,
                i -> Matrix.identity(estimate.equations().get(i).spread().rows())
                        .times(0));
        for (int f = 0; f < LoopResponse.HARMONICS.size(); f++) {
            double frequency = 2 * Math.PI * LoopResponse.HARMONICS.get(f) / LoopResponse.PERIOD;
            FrequencyTransform transform = FrequencyTransform.at(layout, frequency);
            ComplexMatrix predictor = transform.ofPredictor(estimate.theta());
            ComplexMatrix ofErrors =
                    identity.plus(predictor.columns(0, p).times(-1, 0)).solve(identity);
            ComplexMatrix plant = ofErrors.times(predictor.columns(p, layout.inputs()));
            ComplexMatrix ofInputs = plant.above(ComplexMatrix.of(Matrix.identity(layout.inputs())));
            ComplexMatrix ofNoise = increments(transform).columns(0, p).times(noises);
            List<RelativeError.Effect> effects = new ArrayList<>();
            for (int i = 0; i < fromNoise.length; i++) {
                ComplexMatrix regressors = regressors(transform, i);
                effects.add(new RelativeError.Effect(ofErrors.columns(i, 1), regressors.times(ofInputs)));
                fromNoise[i] = fromNoise[i].plus(
                        LoopResponse.bandwidth(f) / (deviation(i) * deviation(i)),
                        regressors.times(ofNoise).power());
            }
            error.add(frequency, LoopResponse.bandwidth(f), plant, effects);
        }
        return IntStream.range(0, fromNoise.length)
                .mapToObj(i -> new Loss(error.weight(i), fromNoise[i]))
                .toList();
    }

    private ComplexMatrix regressors(FrequencyTransform transform, int output) {
        return transform.ofRegressor(estimate.equations().get(output).spread());
    }

    private double deviation(int output) {
        return Math.sqrt(estimate.equations().get(output).noise());
    }

    @Override
    public Matrix rest() {
        return rest;
    }

    @Override
    public Matrix now() {
        return now;
    }

    @Override
    public boolean isUnstable() {
        return isUnstable;
    }
}
