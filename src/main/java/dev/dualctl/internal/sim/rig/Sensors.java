package dev.dualctl.internal.sim.rig;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;

/**
 * Readings of y = C x + offset. Each has white noise, and is then rounded.
 *
 * @param noise the standard deviations, as a column
 * @param resolution the steps of the readings, as a column; zero for none
 */
public record Sensors(Matrix c, Matrix offset, Matrix noise, Matrix resolution) {
    /** y. */
    public double[] outputs(double[] state) {
        double[] outputs = offset.toArray();
        c.addProduct(1, state, outputs);
        return outputs;
    }

    double read(int output, double value, Noise random) {
        double sensed = value + noise.get(output, 0) * random.gaussian();
        double step = resolution.get(output, 0);
        return step > 0 ? step * Math.rint(sensed / step) : sensed;
    }

    /** Of a reading's error. */
    double variance(int output) {
        return noise.get(output, 0) * noise.get(output, 0) + resolution.get(output, 0) * resolution.get(output, 0) / 12;
    }
}
