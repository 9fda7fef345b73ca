package dev.dualctl.internal.fit;

import dev.dualctl.internal.lq.LinearModel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.Variance;

/** Scores a model on the transitions that it was not fitted to. */
public final class Validation implements Recording.Visitor {
    /**
     * How well one state is predicted. A figure is not finite where the simulation ran away or the state stood still.
     *
     * @param error the root mean square, in the state's unit
     * @param fit 100 (1 − error / deviation): 100 is perfect, and 0 no better than the mean
     */
    public record Score(double error, double fit) {}

    /** One step ahead, and simulated from the inputs alone; each by state. */
    public record Scores(long samples, List<Score> oneStep, List<Score> simulated) {}

    private final LinearModel model;
    private final int n;
    private final double[] state;
    private final double[] input;
    private final double[] simulated;
    private final double[] predicted;
    private final double[] oneStepSquares;
    private final double[] simulatedSquares;
    private final Variance[] spread;
    private long toSkip;
    private long samples;

    private Validation(LinearModel model, long fitted) {
        this.model = model;
        toSkip = fitted;
        n = model.system().states();
        state = new double[n];
        input = new double[model.system().inputs()];
        simulated = new double[n];
        predicted = new double[n];
        oneStepSquares = new double[n];
        simulatedSquares = new double[n];
        spread = new Variance[n];
        Arrays.setAll(spread, i -> new Variance(false));
    }

    /** Scores a model of the first {@code fitted} transitions on the rest. */
    static Scores score(LinearModel model, Recording recording, long fitted) {
        Validation heldOut = new Validation(model, fitted);
        recording.forEach(heldOut);
        return new Scores(
                heldOut.samples, heldOut.scores(heldOut.oneStepSquares), heldOut.scores(heldOut.simulatedSquares));
    }

    @Override
    public void transition(double[] row, boolean continues) {
        if (toSkip-- > 0) {
            return;
        }
        System.arraycopy(row, 1, state, 0, n);
        System.arraycopy(row, 1 + n, input, 0, input.length);
        model.predict(samples++ > 0 && continues ? simulated : state, input, predicted);
        System.arraycopy(predicted, 0, simulated, 0, n);
        model.predict(state, input, predicted);
        for (int i = 0; i < n; i++) {
            double measured = row[row.length - n + i];
            oneStepSquares[i] += (measured - predicted[i]) * (measured - predicted[i]);
            simulatedSquares[i] += (measured - simulated[i]) * (measured - simulated[i]);
            spread[i].increment(measured);
        }
    }

    private List<Score> scores(double[] squares) {
        return IntStream.range(0, n)
                .mapToObj(i -> {
                    double error = Math.sqrt(squares[i] / samples);
                    return new Score(error, 100 * (1 - error / Math.sqrt(spread[i].getResult())));
                })
                .toList();
    }
}
