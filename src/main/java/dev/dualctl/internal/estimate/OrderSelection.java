package dev.dualctl.internal.estimate;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.sense.RegressorLayout;
import java.util.Optional;

/**
 * Tests the model's order. Sensor noise, a lag or a delay all show as an effect of the more distant past. Nested
 * regressions with residual scatters E₀ and E₁ are compared by the likelihood ratio
 *
 * <pre>(degrees of freedom) · (log det E₀ − log det E₁),</pre>
 *
 * which is χ², with one term for each added coefficient, if the added regressors have no effect.
 *
 * @param earlier the data from before the last contradiction
 * @param current the data since
 * @param knownLags the further lags that the data asked for at that contradiction
 */
public record OrderSelection(RegressorLayout layout, int extraLags, Batch earlier, Batch current, int knownLags) {
    /** This share of a response's own scatter is rounding, which no regressor can be said to explain. */
    private static final double ROUNDING = 1e-16;

    /** Lags that were once needed are kept until there are this many rows for each regressor to test them again. */
    private static final int ROWS_TO_TEST_AGAIN = 20;

    /** The triangular factor of some rows (1, z, further lags, y), and their number. */
    record Batch(Matrix factor, double rows) {
        Batch times(double weight) {
            return new Batch(factor.times(Math.sqrt(weight)), rows * weight);
        }

        Batch withoutOffset() {
            return new Batch(Matrix.of(factor.rows(), factor.rows(), (i, j) -> i == 0 ? 0 : factor.get(i, j)), rows);
        }
    }

    /** An estimate, and the layout of its rows with their lags. */
    public record LongerModel(RegressorLayout layout, Estimate estimate) {}

    /**
     * The model with the lags that the data asks for; nothing if it asks for none beyond the model's own.
     *
     * @param units a plausible size for each entry of (z, y)
     * @param minNoise the variance of each response that its sensor's resolution alone causes
     */
    Optional<LongerModel> longerModel(Matrix units, Matrix minNoise) {
        Batch data = consistentData();
        int lags = neededLags(data);
        return lags == 0 ? Optional.empty() : Optional.of(estimate(data, lags, units, minNoise));
    }

    /**
     * By what factor the past shrinks the residuals' variance, for the response that gains most. That is the model's own
     * history, and the lags that the data asks for.
     *
     * @param atMost the most that each response's residuals are taken to have without it
     */
    public double gainFromLags(double[] atMost) {
        Batch data = consistentData();
        int lags = neededLags(data);
        Matrix withoutPast = noiseWithoutPast(layout, data.factor, data.rows);
        double gain = 1;
        for (int i = 0;
                i < layout.states() && layout.history() + lags > 0 && freedom(data, lags) > columns(lags);
                i++) {
            double rounding = ROUNDING
                    * data.factor
                            .block(0, columns(extraLags) + i, data.factor.rows(), 1)
                            .norm();
            double shorter = Math.min(atMost[i], withoutPast.get(i, i));
            gain = Math.max(
                    gain,
                    shorter / (scatter(data, lags).get(i, i) / freedom(data, lags) + rounding + Double.MIN_NORMAL));
        }
        return gain;
    }

    /** The residuals' covariance in a regression on (1, x, u) alone, from the factor of some rows that end in x⁺. */
    public static Matrix noiseWithoutPast(RegressorLayout layout, Matrix factor, double rows) {
        int[] present = layout.present();
        int n = layout.states();
        Matrix kept = Matrix.of(factor.rows(), present.length, (i, j) -> factor.get(i, present[j]))
                .beside(factor.block(0, factor.columns() - n, factor.rows(), n));
        return new LeastSquares(present.length, n).add(kept).scatter().times(1 / Math.max(1, rows - present.length));
    }

    /** The further lags whose likelihood ratio exceeds its critical value by most; 0 if none does. */
    int neededLags(Batch data) {
        int best = 0;
        double bestMargin = 0;
        for (int lags = 1; lags <= extraLags && freedom(data, lags) > layout.states(); lags++) {
            double ratio = (freedom(data, lags) - layout.states() / 2.0)
                    * (logDet(scatter(data, 0), data) - logDet(scatter(data, lags), data));
            double margin = ratio - ChiSquare.seldomExceeded(layout.states() * (columns(lags) - columns(0)));
            if (margin > bestMargin) {
                best = lags;
                bestMargin = margin;
            }
        }
        return best == 0 && data.rows < ROWS_TO_TEST_AGAIN * columns(knownLags) ? knownLags : best;
    }

    /** Both segments together if Chow's test finds one plant behind them, and otherwise the current one. */
    Batch consistentData() {
        if (earlier.rows == 0) {
            return current;
        }
        Matrix factor = new LeastSquares(columns(extraLags), layout.states())
                .add(earlier.factor)
                .add(current.factor)
                .factor();
        Batch pooled = new Batch(factor, earlier.rows + current.rows);
        double apart = Math.max(0, freedom(earlier, extraLags)) + Math.max(0, freedom(current, extraLags));
        int constraints = (int) (freedom(pooled, extraLags) - apart);
        if (apart <= layout.states() || constraints < 1) {
            return pooled;
        }
        Matrix separate = scatter(earlier, extraLags).plus(scatter(current, extraLags));
        double ratio = apart * (logDet(scatter(pooled, extraLags), pooled) - logDet(separate, pooled));
        return ratio > ChiSquare.rarelyExceeded(layout.states() * constraints) ? current : pooled;
    }

    private LongerModel estimate(Batch data, int lags, Matrix units, Matrix minNoise) {
        int n = layout.states();
        RegressorLayout longer = new RegressorLayout(n, layout.inputs(), layout.history() + lags);
        int[] source = new int[longer.width()];
        double[] sizes = new double[longer.width()];
        for (int lag = 0; lag <= longer.history(); lag++) {
            int beyond = lag - layout.history();
            for (int i = 0; i < n; i++) {
                source[longer.state(lag) + i] = i + (beyond > 0 ? columns(beyond - 1) : layout.state(lag));
                source[longer.response() + i] = i + columns(extraLags);
                sizes[longer.state(lag) + i] = units.get(i, 0);
                sizes[longer.response() + i] = units.get(i, 0);
            }
            for (int i = 0; i < layout.inputs(); i++) {
                source[longer.input(lag) + i] = i + (beyond > 0 ? columns(beyond - 1) + n : layout.input(lag));
                sizes[longer.input(lag) + i] = units.get(layout.input() - 1 + i, 0);
            }
        }
        Matrix rows = Matrix.of(data.factor.rows(), source.length, (i, j) -> data.factor.get(i, source[j]));
        Matrix zero = Matrix.zeros(n, longer.response());
        Prior none = new Prior(zero, Matrix.zeros(longer.response(), longer.response()), Optional.empty());
        SufficientStatistics statistics = new SufficientStatistics(
                new LeastSquares(longer.response(), n).add(rows).factor(),
                data.rows,
                (long) data.rows,
                none,
                none,
                1,
                zero,
                Matrix.copyOf(sizes.length - 1, 1, sizes, 1),
                Optional.empty(),
                minNoise,
                true,
                false,
                Optional.empty(),
                Optional.empty());
        return new LongerModel(longer, statistics.estimate());
    }

    /** The regressors, the constant included, of the model with so many further lags. */
    private int columns(int lags) {
        return layout.response() + lags * (layout.states() + layout.inputs());
    }

    private double freedom(Batch data, int lags) {
        return data.rows - columns(lags);
    }

    /** The factor is triangular, so its rows below a model's regressors hold that model's residuals. */
    private Matrix scatter(Batch data, int lags) {
        int first = columns(lags);
        Matrix residuals = data.factor.block(first, columns(extraLags), data.factor.rows() - first, layout.states());
        return residuals.transpose().times(residuals);
    }

    private double logDet(Matrix scatter, Batch data) {
        int n = layout.states();
        Matrix responses = data.factor.block(0, columns(extraLags), data.factor.rows(), n);
        Matrix total = responses.transpose().times(responses);
        Matrix root = Symmetric.root(scatter);
        double sum = 0;
        for (int i = 0; i < n; i++) {
            sum += StrictMath.log(root.get(i, i) * root.get(i, i) + ROUNDING * total.get(i, i) + Double.MIN_NORMAL);
        }
        return sum;
    }
}
