package dev.dualctl.internal.fit;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearModel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Tests whether a model's residuals are white. If they are not, what was fitted as the state is not all of it, and the model's
 * slow part, which a fit of one step ahead hardly sees, can be wrong with a small standard error. The statistic is Box and
 * Pierce's: N Σ ρ² over some lags of the residuals' autocorrelation.
 */
final class Whiteness implements Recording.Visitor {
    private static final int LAGS = 10;

    /** Chance rarely makes the statistic this large, and a Σ ρ² below the next is of no account in any length of data. */
    private static final double SIGNIFICANT = 40;

    private static final double NOTABLE = 0.1;

    /** Residuals below this share of a state's change are rounding. */
    private static final double ROUNDING = 1e-8;

    private final Matrix theta;
    private final double[][] past;
    private final double[][] products;
    private final double[] changes;
    private final double[] predicted;
    private long samples;

    private Whiteness(LinearModel model) {
        theta = model.offset().beside(model.system().theta());
        past = new double[theta.rows()][LAGS + 1];
        products = new double[theta.rows()][LAGS + 1];
        changes = new double[theta.rows()];
        predicted = new double[theta.rows()];
    }

    static Optional<String> warning(LinearModel model, Recording recording) {
        Whiteness test = new Whiteness(model);
        recording.forEach(test);
        List<String> coloured = IntStream.range(0, test.changes.length)
                .filter(test::isColoured)
                .mapToObj(recording.states()::get)
                .toList();
        return coloured.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "the errors of " + String.join(", ", coloured)
                                + " depend on their own past, as with sensor noise, a dead time or"
                                + " a hidden state. The steady gains may be wrong, even in sign; fit with --outputs in place of --states");
    }

    @Override
    public void transition(double[] row, boolean continues) {
        Arrays.fill(predicted, 0);
        theta.addProduct(1, row, predicted);
        for (int i = 0; i < changes.length; i++) {
            double next = row[row.length - changes.length + i];
            if (!continues) {
                Arrays.fill(past[i], 0);
            }
            System.arraycopy(past[i], 0, past[i], 1, LAGS);
            past[i][0] = next - predicted[i];
            Kernels.addTo(products[i], past[i][0], past[i], LAGS + 1);
            changes[i] += (next - row[1 + i]) * (next - row[1 + i]);
        }
        samples++;
    }

    private boolean isColoured(int state) {
        double[] sums = products[state];
        double squares = Kernels.dot(sums, sums, 1, sums.length) / (sums[0] * sums[0]);
        return sums[0] > ROUNDING * changes[state] && squares > NOTABLE && (double) samples * squares > SIGNIFICANT;
    }
}
