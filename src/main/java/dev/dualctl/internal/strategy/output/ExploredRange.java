package dev.dualctl.internal.strategy.output;

import dev.dualctl.internal.linalg.Matrix;
import java.util.Arrays;

/**
 * The range that each output has been in. Beyond it a linear model is a guess, and a plant that is rushed there may be lost
 * before the estimate has caught up. So while a setpoint is outside, the regulator is charged for the outputs' speed.
 */
public final class ExploredRange {
    /** The speed of an output beyond its range, in tolerances a step. */
    private static final double SPEED = 2;

    /** The charge slows an output to a time constant of at most this many steps. */
    private static final double MAX_TIME_CONSTANT = 20;

    private final Matrix units;
    private final double[] min;
    private final double[] max;

    /** @param units a plausible size for each output; infinite for one that is not tracked */
    public ExploredRange(int outputs, Matrix units) {
        this.units = units;
        min = new double[outputs];
        max = new double[outputs];
        Arrays.fill(min, Double.POSITIVE_INFINITY);
        Arrays.fill(max, Double.NEGATIVE_INFINITY);
    }

    /** Allocates nothing. */
    public void observe(double[] outputs) {
        for (int i = 0; i < min.length; i++) {
            min[i] = Math.min(min[i], outputs[i]);
            max[i] = Math.max(max[i], outputs[i]);
        }
    }

    /** How far the furthest of some outputs is outside its range, in tolerances. */
    public double distance(double[] outputs) {
        double distance = 0;
        for (int i = 0; i < min.length; i++) {
            distance = Math.max(distance, SPEED * stepsToReach(i, outputs[i]));
        }
        return distance;
    }

    /** For how many steps an output would be on new ground on its way to a setpoint. */
    public double stepsToReach(int output, double setpoint) {
        double beyond = Math.max(0, Math.max(min[output] - setpoint, setpoint - max[output]));
        return min[output] > max[output] ? 0 : beyond / units.get(output, 0) / SPEED;
    }

    /** The weights w of the charge (w Δy)², as a column. Beside the error's own cost, they set that time constant. */
    public Matrix speedWeights(double[] setpoint) {
        return Matrix.of(
                min.length, 1, (i, j) -> Math.min(MAX_TIME_CONSTANT, stepsToReach(i, setpoint[i])) / units.get(i, 0));
    }
}
