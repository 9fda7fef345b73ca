package dev.dualctl.internal.sense;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;

/**
 * Where things are in the vector ξ of {@link Increments}. It has a block of {@code lags} entries for each output and then
 * for each input, newest first, followed by y − r and by the last input less the safe one:
 *
 * <pre>ξ = (Δy_t … Δy_t−k+1;  0, Δu_t−1 … Δu_t−k+1;  y_t − r;  u_t−1 − u_safe).</pre>
 *
 * The regressor z is the blocks alone, with Δu_t in place of each zero. A row to learn from is (z, Δy_t+1, t).
 *
 * @param disturbances how many of the outputs, at their end, are measured disturbances. Those are taken for random
 *     walks, so no law can take them for something to steer.
 */
public record IncrementLayout(int outputs, int inputs, int lags, int disturbances) {
    public IncrementLayout(int outputs, int inputs, int lags) {
        this(outputs, inputs, lags, 0);
    }

    public static IncrementLayout of(Settings settings) {
        return new IncrementLayout(
                settings.stateCount(), settings.inputCount(), settings.lags(), settings.disturbances());
    }

    public int signals() {
        return outputs + inputs;
    }

    /** How many outputs the inputs can move. */
    public int controlled() {
        return outputs - disturbances;
    }

    /** How many signals drive the plant, each with a dead time: the inputs, and then the disturbances. */
    public int drivers() {
        return inputs + disturbances;
    }

    /** Which signal a driver is. */
    public int signal(int driver) {
        return driver < inputs ? outputs + driver : controlled() + driver - inputs;
    }

    /** Which driver a signal is, or −1. */
    public int driver(int signal) {
        return signal >= outputs ? signal - outputs : signal >= controlled() ? inputs + signal - controlled() : -1;
    }

    /** The size of z. */
    public int regressors() {
        return signals() * lags;
    }

    /** The size of ξ. */
    public int size() {
        return regressors() + signals();
    }

    /** Where the block of a signal begins. The outputs are the first signals. */
    public int block(int signal) {
        return signal * lags;
    }

    /** Where the block of an input begins. */
    public int input(int input) {
        return block(outputs + input);
    }

    /** Where ξ has an output's error, and a row its next increment. */
    public int output(int output) {
        return regressors() + output;
    }

    /** Where ξ has an input's level. */
    public int level(int input) {
        return regressors() + outputs + input;
    }

    /** Where a row has its t, counted from the first sample. It is the last entry. */
    public int time() {
        return regressors() + outputs;
    }

    /** Weights on y − r as weights on ξ. */
    public Matrix onErrors(Matrix weights) {
        return Matrix.zeros(weights.rows(), output(0)).beside(weights).padded(weights.rows(), size());
    }

    /** Weights on Δy at a lag as weights on ξ. */
    public Matrix onIncrements(Matrix weights, int lag) {
        return Matrix.of(
                weights.rows(),
                size(),
                (row, at) -> at < input(0) && at % lags == lag ? weights.get(row, at / lags) : 0);
    }

    /** The weights that take the inputs' levels from ξ. */
    public Matrix onLevels() {
        return Matrix.zeros(inputs, level(0)).beside(Matrix.identity(inputs));
    }

    /** Makes the blocks of a vector one step older, with zeros as their newest entries. */
    public void shift(double[] vector) {
        System.arraycopy(vector, 0, vector, 1, regressors() - 1);
        for (int signal = 0; signal < signals(); signal++) {
            vector[block(signal)] = 0;
        }
    }

    /**
     * Takes ξ a step on, under the predictor θ and these moves of the inputs.
     *
     * @param increments holds the innovations, and receives the outputs' increments
     */
    public void advance(double[] vector, double[][] theta, double[] moves, double[] increments) {
        for (int j = 0; j < inputs; j++) {
            vector[input(j)] = moves[j];
            vector[level(j)] += moves[j];
        }
        for (int i = 0; i < outputs; i++) {
            increments[i] += Kernels.dot(theta[i], vector, 0);
        }
        shift(vector);
        for (int i = 0; i < outputs; i++) {
            vector[block(i)] = increments[i];
            vector[output(i)] += increments[i];
        }
    }

    /**
     * Makes a row on the next ξ one on the present ξ, under the predictor θ. It then has its weights on Δu_t where ξ has zeros.
     *
     * @param innovations receives what it made of each output's innovation
     */
    public void stepBack(double[] row, double[][] theta, double[] innovations) {
        for (int i = 0; i < outputs; i++) {
            innovations[i] = onInnovation(row, i);
        }
        System.arraycopy(row, 1, row, 0, regressors() - 1);
        for (int signal = 1; signal <= signals(); signal++) {
            row[block(signal) - 1] = 0;
        }
        for (int i = 0; i < outputs; i++) {
            Kernels.addTo(row, innovations[i], theta[i], regressors());
        }
        for (int j = 0; j < inputs; j++) {
            row[input(j)] += row[level(j)];
        }
    }

    /** What a row on ξ makes of an innovation, which adds to an output's newest increment and to its error. */
    public double onInnovation(double[] row, int output) {
        return row[block(output)] + row[output(output)];
    }
}
