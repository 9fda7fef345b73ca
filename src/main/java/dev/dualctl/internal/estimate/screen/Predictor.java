package dev.dualctl.internal.estimate.screen;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Form;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.sense.RegressorLayout;
import java.util.Arrays;

/**
 * Either kind of estimate as a difference equation in the signals' own values, which are the measured ones and then the inputs:
 *
 * <pre>ŷ_t+1 = c + Σ_signals Σ_lags w · signal_t−lag.</pre>
 */
public final class Predictor {
    static final Form<Predictor> FORM = new Form<>(Predictor::save, Predictor::restore);

    private final double[] offsets;

    /** By measured signal, signal and lag. */
    private final double[][][] weights;

    private final double[] noises;

    private Predictor(double[] offsets, double[][][] weights, double[] noises) {
        this.offsets = offsets;
        this.weights = weights;
        this.noises = noises;
    }

    /** Expects each signal to stay where it is. */
    static Predictor persistence(int measured, int inputs) {
        double[][][] weights = new double[measured][measured + inputs][1];
        for (int i = 0; i < measured; i++) {
            weights[i][i][0] = 1;
        }
        return new Predictor(new double[measured], weights, new double[measured]);
    }

    public static Predictor of(Estimate estimate, RegressorLayout layout) {
        int n = layout.states();
        Matrix theta = estimate.offset().beside(estimate.withoutOffset().theta());
        double[][][] weights = new double[n][n + layout.inputs()][layout.history() + 1];
        double[] noises = new double[n];
        for (int i = 0; i < n; i++) {
            noises[i] = estimate.noise().get(i, i);
            for (int signal = 0; signal < weights[i].length; signal++) {
                for (int lag = 0; lag <= layout.history(); lag++) {
                    weights[i][signal][lag] =
                            theta.get(i, signal < n ? layout.state(lag) + signal : layout.input(lag) + signal - n);
                }
            }
        }
        return new Predictor(estimate.offset().toArray(), weights, noises);
    }

    public static Predictor of(ArxEstimate estimate) {
        IncrementLayout layout = estimate.layout();
        Matrix theta = estimate.theta();
        double[][][] weights = new double[layout.outputs()][layout.signals()][layout.lags() + 1];
        double[] noises = new double[layout.outputs()];
        for (int i = 0; i < noises.length; i++) {
            noises[i] = estimate.equations().get(i).noise();
            weights[i][i][0] = 1;
            for (int at = 0; at < layout.regressors(); at++) {
                weights[i][at / layout.lags()][at % layout.lags()] += theta.get(i, at);
                weights[i][at / layout.lags()][at % layout.lags() + 1] -= theta.get(i, at);
            }
        }
        return new Predictor(new double[noises.length], weights, noises);
    }

    /** How many past values of each signal it needs. */
    public int depth() {
        return weights[0][0].length;
    }

    /** From each signal's past, newest first. Allocates nothing. */
    public double predict(int signal, double[][] past) {
        double sum = offsets[signal];
        for (int other = 0; other < past.length; other++) {
            sum += Kernels.dot(weights[signal][other], past[other], 0);
        }
        return sum;
    }

    /** The variance of a prediction's error. */
    double noise(int signal) {
        return noises[signal];
    }

    /** The weights have a row for each pair of a measured signal and a signal. */
    private static void save(Archive archive, Predictor predictor) {
        archive.put("offsets", Matrix.column(predictor.offsets));
        archive.put(
                "weights",
                Matrix.of(
                        Arrays.stream(predictor.weights).flatMap(Arrays::stream).toArray(double[][]::new)));
        archive.put("noises", Matrix.column(predictor.noises));
    }

    private static Predictor restore(Archive archive) {
        double[] offsets = archive.get("offsets", Matrix.class).toArray();
        double[][] rows = archive.get("weights", Matrix.class).toRows();
        int signals = rows.length / offsets.length;
        double[][][] weights = new double[offsets.length][][];
        Arrays.setAll(weights, i -> Arrays.copyOfRange(rows, i * signals, (i + 1) * signals));
        return new Predictor(
                offsets, weights, archive.get("noises", Matrix.class).toArray());
    }
}
