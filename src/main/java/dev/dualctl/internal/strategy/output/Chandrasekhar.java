package dev.dualctl.internal.strategy.output;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.linalg.Triangular;
import dev.dualctl.internal.sense.IncrementLayout;

/**
 * The Riccati recursion for the predictor as a system, in Chandrasekhar's form. The state is ξ, with w = u_t−1 − ū in the
 * place of the inputs' levels, and the input is v = Δu. The increments P_j+1 − P_j = LᵀL keep the rank of the stage cost,
 * and multiplying by the system is little more than a shift, so a step takes O(n) work for each row of L and not O(n³):
 *
 * <pre>
 * ┌ Ψ^½   Ψ^½ K ┐   rotations   ┌ Ψ⁺^½   Ψ⁺^½ K⁺ ┐
 * └ L G   L F   ┘       →       └ 0      L⁺      ┘
 * </pre>
 *
 * A row holds its entries for v where ξ has its zeros.
 */
final class Chandrasekhar {
    /** The gain has converged when Ψ has grown by less than this share over {@link #CHECK} steps. */
    private static final double CONVERGED = 1e-6;

    private static final int CHECK = 16;

    private final IncrementLayout layout;
    private final double[][] theta;
    private final double[][] increment;
    private final double[][] gain;

    /** The rows of P that belong to w. */
    private final double[][] levelRows;

    /** ∂²V / ∂e² of each output's innovation e. */
    private final double[] innovationPrices;

    /** @param stageCost rows whose squared products with (ξ, v) add up to the cost of a step */
    Chandrasekhar(IncrementLayout layout, Matrix theta, Matrix stageCost, int horizon) {
        this.layout = layout;
        this.theta = theta.toRows();
        increment = stageCost.toRows();
        gain = new double[layout.inputs()][layout.size()];
        levelRows = new double[layout.inputs()][layout.size()];
        innovationPrices = new double[layout.outputs()];
        double[] pivots = new double[layout.inputs()];
        double[] innovations = new double[layout.outputs()];
        for (int step = 1; step <= horizon; step++) {
            boolean converged = step % CHECK == 0 && hasConverged(pivots) && step > layout.lags();
            for (double[] row : increment) {
                minimise(row);
                // From here on only the cost of a ū that does not hold the setpoint would grow, by the same each step.
                accumulate(row, converged ? horizon - step + 1 : 1);
                layout.stepBack(row, this.theta, innovations);
            }
            if (converged) {
                break;
            }
        }
    }

    /** Rotates a row against the gain's, until it no longer depends on v. */
    private void minimise(double[] row) {
        for (int j = 0; j < gain.length; j++) {
            double[] kept = gain[j];
            double pivot = kept[layout.input(j)];
            double entry = row[layout.input(j)];
            double length = Math.sqrt(pivot * pivot + entry * entry);
            if (entry != 0 && length != 0) {
                Kernels.rotate(kept, row, pivot / length, entry / length);
            }
            row[layout.input(j)] = 0;
        }
    }

    private void accumulate(double[] row, int steps) {
        for (int j = 0; j < levelRows.length; j++) {
            Kernels.addTo(levelRows[j], steps * row[layout.level(j)], row, row.length);
        }
        for (int i = 0; i < innovationPrices.length; i++) {
            double effect = layout.onInnovation(row, i);
            innovationPrices[i] += steps * effect * effect;
        }
    }

    private boolean hasConverged(double[] pivots) {
        boolean converged = true;
        for (int j = 0; j < pivots.length; j++) {
            double pivot = gain[j][layout.input(j)];
            converged &= pivot - pivots[j] <= CONVERGED * pivot;
            pivots[j] = pivot;
        }
        return converged;
    }

    /** K, for v = −K ξ. */
    Matrix gain() {
        int m = gain.length;
        Matrix solved = Triangular.solveUpper(inputRoot(), Matrix.of(gain));
        return Matrix.of(m, layout.size(), (a, at) -> isInput(at) ? 0 : solved.get(a, at));
    }

    /** Ψ^½, which is upper triangular. */
    Matrix inputRoot() {
        return Matrix.of(gain.length, gain.length, (a, b) -> gain[a][layout.input(b)]);
    }

    /** The rows of P that belong to w. */
    Matrix levelRows() {
        return Matrix.of(levelRows);
    }

    /** What an innovation of 1 in an output costs if ū stays as it is. */
    double offsetPrice(int output) {
        return innovationPrices[output];
    }

    /** What an innovation of 1 in an output costs, once ū has been chosen anew. */
    double innovationPrice(int output, Matrix levelPrice) {
        Matrix cross = Matrix.of(gain.length, 1, (j, unused) -> layout.onInnovation(levelRows[j], output));
        return Math.max(0, innovationPrices[output] - cross.dot(Symmetric.solve(levelPrice, cross)));
    }

    private boolean isInput(int at) {
        return at >= layout.input(0) && at < layout.regressors() && at % layout.lags() == 0;
    }
}
