package dev.dualctl.internal.strategy.output;

import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.sense.IncrementLayout;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Prepares a predictor for loads that the data has not shown yet. Until the first, least squares finds a slow observer, and
 * so weak integral action. A random walk of covariance V at the inputs adds θ_u(q) V θ_u(q)ᵀ to the spectrum of the residuals
 * e. Their own predictor Σ Wₗ e_t−l, from the Yule–Walker equations, is added to that of Δy. The plant's model stays the same.
 */
public final class LoadObserver {
    /** One equation's errors are left out of another's if they come to less than this share of its own. */
    private static final double NEGLIGIBLE = 0.3;

    private final ArxEstimate estimate;
    private final IncrementLayout layout;

    /** [W₁ W₂ …]. */
    private final Matrix weights;

    private LoadObserver(ArxEstimate estimate, Matrix walks) {
        this.estimate = estimate;
        layout = estimate.layout();
        int p = layout.outputs();
        int order = layout.lags() / 2;
        double[][] theta = estimate.theta().toRows();
        // E e_a,t e_b,t−l, by l.
        List<Matrix> covariances = IntStream.rangeClosed(0, order)
                .mapToObj(lag -> Matrix.of(p, p, (a, b) -> covariance(theta, walks, a, b, lag)))
                .toList();
        Matrix past = Matrix.of(
                p * order,
                p * order,
                (i, j) -> j / p >= i / p
                        ? covariances.get(j / p - i / p).get(i % p, j % p)
                        : covariances.get(i / p - j / p).get(j % p, i % p));
        weights = Symmetric.solve(
                        past,
                        Matrix.of(
                                p * order,
                                p,
                                (i, a) -> covariances.get(1 + i / p).get(a, i % p)))
                .transpose();
    }

    /** The estimate with that predictor. {@code walks} is the standard deviation of each walk's step, as a column. */
    public static ArxEstimate expecting(ArxEstimate estimate, Matrix walks) {
        LoadObserver observer = new LoadObserver(estimate, walks);
        return new ArxEstimate(
                IntStream.range(0, estimate.equations().size())
                        .mapToObj(observer::equation)
                        .toList(),
                estimate.samples(),
                estimate.effects());
    }

    private double covariance(double[][] theta, Matrix walks, int a, int b, int lag) {
        double sum = a == b && lag == 0 ? estimate.equations().get(a).noise() : 0;
        for (int j = 0; j < layout.inputs(); j++) {
            double products = 0;
            for (int at = layout.input(j); at + lag < layout.input(j + 1); at++) {
                products += theta[a][at + lag] * theta[b][at];
            }
            sum += walks.get(j, 0) * walks.get(j, 0) * products;
        }
        return sum;
    }

    /** With e = Δy⁺ − θ z, the new weights are (I − Σ Wₗ q⁻ˡ) θ, plus Wₗ on Δy at the lag l − 1. */
    private ArxEstimate.Equation equation(int output) {
        ArxEstimate.Equation own = estimate.equations().get(output);
        int p = layout.outputs();
        Matrix theta = Matrix.of(1, layout.regressors(), (row, at) -> {
            int column = at % layout.lags() * p + at / layout.lags();
            return at < layout.input(0) && column < weights.columns() ? weights.get(output, column) : 0;
        });
        Matrix spread = filtered(own.spread(), output, output);
        double size = spread.norm();
        for (int other = 0; other < p; other++) {
            ArxEstimate.Equation equation = estimate.equations().get(other);
            theta = theta.plus(filtered(equation.theta(), output, other));
            Matrix borrowed = other == output ? spread.times(0) : filtered(equation.spread(), output, other);
            spread = borrowed.norm() > NEGLIGIBLE * size ? spread.above(borrowed) : spread;
        }
        return new ArxEstimate.Equation(own.structure(), theta, spread);
    }

    /** Rows of weights after one entry of I − Σ Wₗ q⁻ˡ. */
    private Matrix filtered(Matrix rows, int output, int other) {
        int p = layout.outputs();
        // With a lag to each array, a step of the filter is one vector operation on all blocks of all rows.
        int width = rows.rows() * layout.signals();
        double[][] byLag = Matrix.of(
                        layout.lags(),
                        width,
                        (lag, block) ->
                                rows.get(block / layout.signals(), layout.block(block % layout.signals()) + lag))
                .toRows();
        double[][] sums = new double[layout.lags()][width];
        for (int lag = 0; lag < sums.length; lag++) {
            Kernels.addTo(sums[lag], output == other ? 1 : 0, byLag[lag], width);
            for (int l = 1; l <= Math.min(lag, weights.columns() / p); l++) {
                Kernels.addTo(sums[lag], -weights.get(output, (l - 1) * p + other), byLag[lag - l], width);
            }
        }
        return Matrix.of(
                rows.rows(),
                rows.columns(),
                (row, at) -> sums[at % layout.lags()][row * layout.signals() + at / layout.lags()]);
    }
}
