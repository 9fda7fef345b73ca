package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import java.util.function.IntPredicate;

/**
 * A plant test that is planned once, for a stable model, and played with no feedback from rest.
 *
 * @param settings the signals, the limits, the horizon, and a cost that says how large each signal is
 * @param noise each output's standard deviation, as a column
 * @param rest the outputs and then the inputs at the operating point
 */
public record OpenLoopTest(Settings.OutputPrior model, Settings settings, Matrix noise, Matrix rest) {
    /** A wave that repeats is planned as if it had always run. So it fades in over this share of its period. */
    private static final double FADE = 0.05;

    /** Rounding must not take a signal that is scaled to its limit beyond it. */
    private static final double INSIDE = 1 - 1e-9;

    /**
     * The whole test.
     *
     * @param signals the model's outputs and then the inputs, with a column for each step
     * @param share what is left of the planned wave once the start keeps the limits too
     */
    public record Signal(Matrix signals, TestPlanner.Wave wave, double share) {}

    public Signal design(long seed, IntPredicate stop) {
        int steps = (int) settings.horizon().orElseThrow();
        Limits limits = settings.limits();
        TestPlanner.Wave wave = new TestPlanner(
                        new OpenLoopModel(model, settings, noise, rest),
                        settings.toBuilder().seed(seed).build(),
                        limits.inputMin().beside(limits.inputMax()))
                .whole(Math.min(steps, TestPlanner.MAX_PERIOD), steps, stop);
        Matrix probe = wave.probe();
        Matrix moves = Matrix.of(
                probe.rows(),
                steps,
                (j, t) -> Math.min(1, (t + 1) / (FADE * probe.columns())) * probe.get(j, t % probe.columns()));
        Matrix answers = outputs(moves).above(moves);
        double share = Math.min(1, INSIDE * room(answers));
        return new Signal(
                Matrix.of(answers.rows(), steps, (i, t) -> rest.get(i, 0) + share * answers.get(i, t)), wave, share);
    }

    private Matrix outputs(Matrix moves) {
        double[][] outputs = new double[moves.columns()][model.c().rows()];
        double[] state = new double[model.system().states()];
        for (int t = 0; t < outputs.length; t++) {
            model.c().addProduct(1, state, outputs[t]);
            double[] input = new double[moves.rows()];
            for (int j = 0; j < input.length; j++) {
                input[j] = t < model.delays().get(j)
                        ? 0
                        : moves.get(j, t - model.delays().get(j));
            }
            double[] next = new double[state.length];
            model.system().a().addProduct(1, state, next);
            model.system().b().addProduct(1, input, next);
            state = next;
        }
        return Matrix.of(outputs).transpose();
    }

    /** By how much these departures from rest can be multiplied. */
    private double room(Matrix answers) {
        Limits limits = settings.limits();
        int n = settings.stateCount();
        Matrix up = limits.signalMax().minus(rest);
        Matrix down = rest.minus(limits.signalMin());
        double room = Double.POSITIVE_INFINITY;
        for (int i = 0; i < answers.rows(); i++) {
            for (int t = 0; t < answers.columns(); t++) {
                double value = answers.get(i, t);
                double change = value - (t == 0 ? 0 : answers.get(i, t - 1));
                room = value == 0 ? room : Math.min(room, (value > 0 ? up : down).get(i, 0) / Math.abs(value));
                room = i < n ? room : Math.min(room, limits.inputRate().get(i - n, 0) / Math.abs(change));
            }
        }
        return room;
    }
}
