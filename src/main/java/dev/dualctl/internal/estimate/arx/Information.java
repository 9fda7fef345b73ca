package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import java.util.Arrays;

/**
 * Recursive least squares in information form: the sum of the outer products of all rows (z, Δy⁺, δ). δ has a 1 at the
 * row's time t, while t is less than the number of lags. It lets a model explain what the plant was already doing when it
 * was first seen.
 */
public final class Information implements Stateful {
    private final IncrementLayout layout;

    /** The lower triangle. */
    private final double[][] sums;

    /** For each output, the sum of the squares of a white noise that is taken to have been added to it. */
    private final double[] blur;

    private double rows;

    public Information(IncrementLayout layout) {
        this.layout = layout;
        blur = new double[layout.outputs()];
        sums = new double[layout.time() + layout.lags()][];
        Arrays.setAll(sums, i -> new double[i + 1]);
    }

    /** Adds a row (z, Δy⁺, t). Allocates nothing. */
    public void add(double[] row) {
        add(row, 1);
    }

    /** Adds one whose noise is taken to have 1 / weight times the usual variance. */
    void add(double[] row, double weight) {
        int width = layout.time();
        for (int i = 0; i < width; i++) {
            if (row[i] != 0) {
                Kernels.addTo(sums[i], weight * row[i], row, i + 1);
            }
        }
        if (row[width] < layout.lags()) {
            int column = width + (int) row[width];
            Kernels.addTo(sums[column], weight, row, width);
            sums[column][column] += weight;
        }
        rows++;
    }

    /** Takes an output's latest readings to have had further errors, with this sum of squares. */
    void blur(int output, double squares) {
        blur[output] += squares;
    }

    /** Multiplies the weight of every row so far. Allocates nothing. */
    void discount(double weight) {
        for (double[] sum : sums) {
            // Without excitation the sums would sink into the subnormal numbers, which are slow.
            double factor = sum[sum.length - 1] < 1e-250 ? 0 : weight;
            for (int j = 0; j < sum.length; j++) {
                sum[j] *= factor;
            }
        }
        Kernels.add(blur, weight - 1, blur, blur);
        rows *= weight;
    }

    void clear() {
        discount(0);
    }

    Information copy() {
        Information copy = new Information(layout);
        for (int i = 0; i < sums.length; i++) {
            System.arraycopy(sums[i], 0, copy.sums[i], 0, i + 1);
        }
        Kernels.copy(blur, copy.blur);
        copy.rows = rows;
        return copy;
    }

    IncrementLayout layout() {
        return layout;
    }

    /** The number of rows, less what has been forgotten. */
    public double rows() {
        return rows;
    }

    /** Whether a measured disturbance has moved in a row about as much as in all the rows so far, so that its effect is news. */
    boolean hasNewDisturbance(double[] row) {
        for (int i = layout.controlled(); i < layout.outputs(); i++) {
            int first = layout.block(i);
            if (Kernels.dot(row, row, first, first + layout.lags() / 2) > sums[first][first] / 4) {
                return true;
            }
        }
        return false;
    }

    /** The whole symmetric matrix, in new arrays. */
    private double[][] matrix() {
        double[][] full = new double[sums.length][];
        Arrays.setAll(full, i -> Arrays.copyOf(sums[i], sums.length));
        for (int i = 0; i < sums.length; i++) {
            for (int j = 0; j < i; j++) {
                full[j][i] = sums[i][j];
            }
        }
        return full;
    }

    /**
     * The matrix with one more row, as it would be on average, of a plant at rest whose sensors have white noise. Noise is
     * what tells a plant's poles from those that its zeros cancel, so exact data alone leaves room for a model with a hidden
     * unstable mode.
     *
     * @param deviations of that noise, as a column
     */
    double[][] withSensorNoise(Matrix deviations) {
        double[][] sum = matrix();
        for (int i = 0; i < layout.outputs(); i++) {
            double squares = deviations.get(i, 0) * deviations.get(i, 0) + blur[i];
            int newer = layout.output(i);
            sum[newer][newer] += squares;
            for (int older = layout.block(i); older < layout.block(i + 1); newer = older++) {
                // Neighbouring increments share one reading.
                sum[newer][newer] += squares;
                sum[older][older] += squares;
                sum[newer][older] -= squares;
                sum[older][newer] -= squares;
            }
        }
        return sum;
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("sums", sums);
        archive.numbers("blur", blur);
        rows = archive.number("rows", rows);
    }
}
