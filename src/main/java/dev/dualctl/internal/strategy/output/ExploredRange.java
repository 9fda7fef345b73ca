package dev.dualctl.internal.strategy.output;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Matrix;
import java.util.Arrays;

/**
 * The range that each output has been in. Beyond it a linear model is a guess. So it is after a long jump within it, since the model
 * was last fitted at the other end. It allocates nothing.
 */
public final class ExploredRange implements Stateful {
    /** New ground begins this many tolerances outside the range. */
    private static final double MARGIN = 2;

    /** A jump is long from this many tolerances on. */
    private static final double LONG_JUMP = 12;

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
            double beyond = Math.max(min[i] - outputs[i], outputs[i] - max[i]) / units.get(i, 0);
            distance = min[i] <= max[i] && beyond > distance ? beyond : distance;
        }
        return distance;
    }

    public boolean isNewGround(double[] setpoint) {
        return distance(setpoint) > MARGIN;
    }

    public boolean isLongJump(double[] outputs, double[] setpoint) {
        for (int i = 0; i < min.length; i++) {
            if (Math.abs(setpoint[i] - outputs[i]) > LONG_JUMP * units.get(i, 0)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("min", min);
        archive.numbers("max", max);
    }
}
