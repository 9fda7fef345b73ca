package dev.dualctl.internal.strategy.output;

import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.estimate.arx.ArxPrior;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.linalg.Triangular;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Allocation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The offset-free regulator of an estimate, hedged against its errors. An error of θ̂ acts as an innovation that the
 * regulator's own moves cause, so each step is charged its variance zᵀΛ⁻¹z σ² at the price of an innovation. That is
 * Åström's cautious control. The holding input ū is the one with the least cost-to-go. So it needs no inverse of a steady
 * gain, and suits integrators, a gain in doubt, and any number of inputs.
 *
 * @param gain K of an {@code IncrementalLaw}
 * @param holding its H
 * @param inputPrice Ψ: what a departure from it costs
 * @param prices what each output's zᵀΛ⁻¹z σ² is charged
 */
public record CautiousRegulator(Matrix gain, Matrix holding, Matrix inputPrice, List<Double> prices) {
    /** Keeps ū defined where an input has no effect. */
    private static final double RIDGE = 1e-9;

    /** An innovation is priced by what it costs over this many steps. By then there will be a better model. */
    public static final int PRICE_HORIZON = 48;

    /**
     * Solves for it.
     *
     * @param moveWeights w of a further charge (w Δu)² on each input, as a column
     * @param caution the factor on the charge for errors; 0 for certainty equivalence
     * @param horizon how many steps it looks ahead
     * @param used whether feedback may move an input; the others have the safe input as their ū, and no gain
     */
    public static CautiousRegulator of(
            ArxEstimate estimate, Cost cost, Matrix moveWeights, double caution, int horizon, IntPredicate used) {
        return of(
                estimate,
                cost,
                moveWeights,
                caution,
                horizon,
                used,
                Allocation.none(cost.r().rows()));
    }

    /** The same for a mode. An input that is held must be far dearer than the others, and then stays where it is. */
    public static CautiousRegulator of(
            ArxEstimate estimate,
            Cost cost,
            Matrix usualMoveWeights,
            double caution,
            int horizon,
            IntPredicate used,
            Allocation allocation) {
        IncrementLayout layout = estimate.layout();
        Matrix moveWeights = Matrix.of(
                layout.inputs(),
                1,
                (j, unused) -> allocation.isHeld(j) ? Math.sqrt(cost.r().get(j, j)) : usualMoveWeights.get(j, 0));
        Matrix theta = masked(estimate.theta(), layout, used);
        Matrix stageCost = stageCost(layout, cost);
        List<Double> prices = new ArrayList<>(Collections.nCopies(layout.outputs(), 0.0));
        if (caution > 0) {
            Chandrasekhar plain = new Chandrasekhar(layout, theta, stageCost, PRICE_HORIZON);
            Matrix levelPrice = levelBlock(plain.levelRows(), layout).plus(RIDGE, cost.r());
            for (int i = 0; i < layout.outputs(); i++) {
                prices.set(i, caution * plain.innovationPrice(i, levelPrice));
                Matrix spread = masked(estimate.equations().get(i).spread(), layout, used);
                stageCost =
                        stageCost.above(spread.times(Math.sqrt(prices.get(i))).padded(spread.rows(), layout.size()));
            }
        }
        if (!moveWeights.isZero()) {
            stageCost = stageCost.above(Matrix.of(
                    moveWeights.rows(), layout.size(), (j, at) -> at == layout.input(j) ? moveWeights.get(j, 0) : 0));
        }
        Chandrasekhar riccati = new Chandrasekhar(layout, theta, stageCost, horizon);
        Matrix doubt =
                caution > 0 ? steadyDoubt(estimate, riccati, used) : Matrix.zeros(layout.inputs(), layout.inputs());
        Matrix holding = holding(riccati.levelRows(), doubt, layout, cost, horizon, used, allocation);
        // v = −K (ξ with w = H ξ), and u = ū + w + v.
        Matrix onLevels = levelBlock(riccati.gain(), layout);
        Matrix gain = withoutLevels(riccati.gain(), layout)
                .plus(onLevels.times(holding))
                .minus(holding);
        return new CautiousRegulator(
                Matrix.of(gain.rows(), gain.columns(), (j, at) -> used.test(j) ? gain.get(j, at) : 0),
                holding,
                riccati.inputRoot().transpose().times(riccati.inputRoot()),
                prices);
    }

    /** With K and H to seven digits, which is far more than is known of them. */
    public CautiousRegulator rounded() {
        return new CautiousRegulator(gain.rounded(), holding.rounded(), inputPrice, prices);
    }

    /** What a lasting move of the inputs costs, as a weight on it, because the steady gains are not known exactly. */
    private static Matrix steadyDoubt(ArxEstimate estimate, Chandrasekhar riccati, IntPredicate used) {
        IncrementLayout layout = estimate.layout();
        Matrix sums = Matrix.of(
                layout.regressors(),
                layout.inputs(),
                (at, j) -> at / layout.lags() == layout.outputs() + j && used.test(j) ? 1 : 0);
        Matrix doubt = Matrix.zeros(layout.inputs(), layout.inputs());
        for (int i = 0; i < layout.outputs(); i++) {
            Matrix steady = estimate.equations().get(i).spread().times(sums);
            doubt = doubt.plus(riccati.offsetPrice(i), steady.transpose().times(steady));
        }
        return doubt;
    }

    /** The w that minimises V + ‖ū − u_safe‖² in a weight: (P_ww + weight) w = weight (u_t−1 − u_safe) − P_wx x. */
    private static Matrix holding(
            Matrix levelRows,
            Matrix doubt,
            IncrementLayout layout,
            Cost cost,
            int horizon,
            IntPredicate used,
            Allocation allocation) {
        int m = layout.inputs();
        int tracked = (int) IntStream.range(0, layout.outputs())
                .filter(i -> cost.q().get(i, i) > 0)
                .count();
        Matrix pull = cost.r()
                .times(RIDGE)
                .plus(
                        horizon,
                        onSpareDirections(
                                levelBlock(levelRows, layout), cost.r(), tracked + m - allocation.freeInputs()));
        // The freedom that a change of the mode brings is not used to go to the safe input.
        boolean staysPut = allocation.isPartial() && !allocation.prefersAny();
        Matrix best = Symmetric.solve(
                levelBlock(levelRows, layout).plus(pull).plus(doubt),
                pull.times(layout.onLevels()).times(staysPut ? 0 : 1).minus(withoutLevels(levelRows, layout)));
        return Matrix.of(m, layout.size(), (j, at) -> used.test(j) ? best.get(j, at) : at == layout.level(j) ? 1 : 0);
    }

    /**
     * The part of R that is on the directions of ū with the least effect, of which there are as many as there are more inputs
     * than tracked outputs. In those, ū stays at the safe input, which costs the outputs nothing.
     */
    private static Matrix onSpareDirections(Matrix levelPrice, Matrix r, int outputs) {
        int m = r.rows();
        if (m <= outputs) {
            return Matrix.zeros(m, m);
        }
        Matrix root = Symmetric.root(r);
        Matrix scaled = Triangular.solveLower(
                root, Triangular.solveLower(root, levelPrice).transpose());
        Matrix spare = root.times(
                Symmetric.eigen(scaled.plus(scaled.transpose())).vectors().block(0, outputs, m, m - outputs));
        return spare.times(spare.transpose());
    }

    /** The root of the weight on (y − r, w + v). */
    private static Matrix stageCost(IncrementLayout layout, Cost cost) {
        Matrix root = Symmetric.root(cost.weight()).transpose();
        double[][] rows = new double[layout.signals()][layout.size()];
        for (int row = 0; row < rows.length; row++) {
            for (int signal = 0; signal < layout.signals(); signal++) {
                rows[row][layout.output(signal)] = root.get(row, signal);
                rows[row][layout.block(signal)] = signal < layout.outputs() ? 0 : root.get(row, signal);
            }
        }
        return Matrix.of(rows);
    }

    private static Matrix masked(Matrix weights, IncrementLayout layout, IntPredicate used) {
        Matrix result = weights;
        for (int j = 0; j < layout.inputs(); j++) {
            result = ArxPrior.delayed(result, layout, j, 0, used.test(j) ? 1 : 0);
        }
        return result;
    }

    private static Matrix levelBlock(Matrix rows, IncrementLayout layout) {
        return rows.block(0, layout.level(0), rows.rows(), layout.inputs());
    }

    private static Matrix withoutLevels(Matrix rows, IncrementLayout layout) {
        return rows.block(0, 0, rows.rows(), layout.level(0)).padded(rows.rows(), layout.size());
    }
}
