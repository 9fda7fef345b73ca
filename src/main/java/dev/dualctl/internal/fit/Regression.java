package dev.dualctl.internal.fit;

import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.LeastSquares;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Least squares of x⁺ on z = (1, x, u) that survives collinear data. Going from left to right, a regressor that the
 * earlier ones explain is left out and gets coefficients of zero. Every test is a ratio, so units do not matter.
 */
final class Regression {
    /** A signal that varies by less than this share of its size is constant. */
    private static final double ROUNDING = 1e-11;

    /** A signal is collinear with the others when they leave less than this share of its variation unexplained. */
    private static final double DEPENDENT = 1e-6;

    private final Matrix factor;
    private final int states;
    private final int regressors;
    private final long samples;
    private final List<Integer> kept = new ArrayList<>(List.of(0));

    /** From the triangular factor of all rows (1, x, u, x⁺). */
    Regression(Matrix factor, int states, long samples) {
        this.factor = factor;
        this.states = states;
        this.samples = samples;
        regressors = factor.columns() - states;
        for (int j = 1; j < regressors; j++) {
            if (!isConstant(j) && ownShare(j) > DEPENDENT) {
                kept.add(j);
            }
        }
    }

    boolean isKept(int regressor) {
        return kept.contains(regressor);
    }

    boolean isConstant(int regressor) {
        return variation(regressor) <= ROUNDING * column(regressor).norm();
    }

    double mean(int regressor) {
        return factor.get(0, regressor) / factor.get(0, 0);
    }

    /** The share of a regressor's variation that the kept ones before it leave unexplained. */
    double ownShare(int regressor) {
        return Math.sqrt(regress(before(regressor), column(regressor)).scatter().get(0, 0)) / variation(regressor);
    }

    /** The weights on all regressors that give what the kept ones before a regressor leave unexplained of it. */
    double[] errorWeights(int regressor) {
        List<Integer> before = before(regressor);
        Matrix fitted = regress(before, column(regressor)).theta();
        double[] weights = new double[regressors];
        IntStream.range(0, before.size()).forEach(k -> weights[before.get(k)] = fitted.get(0, k));
        weights[regressor] = -1;
        return weights;
    }

    /** The root mean square of that error. */
    double ownDeviation(int regressor) {
        return ownShare(regressor) * variation(regressor) / Math.sqrt((double) samples);
    }

    /** The kept signals that have a real part in explaining a regressor. */
    List<Integer> explainers(int regressor) {
        List<Integer> before = before(regressor);
        Matrix weights = regress(before, column(regressor)).theta();
        return IntStream.range(1, before.size())
                .filter(k -> Math.abs(weights.get(0, k)) * variation(before.get(k)) > 0.01 * variation(regressor))
                .mapToObj(before::get)
                .toList();
    }

    LinearModel model() {
        Estimate estimate = estimate();
        Matrix theta = spread(estimate.theta(), 0);
        return new LinearModel(
                LinearSystem.of(theta.block(0, 1, states, regressors - 1)),
                theta.block(0, 0, states, 1),
                estimate.noise());
    }

    /** For each entry of [c A B]; NaN where the regressor was left out. */
    Matrix standardErrors() {
        Estimate estimate = estimate();
        Matrix uncertainty = estimate.uncertainty();
        return spread(
                Matrix.of(
                        states,
                        kept.size(),
                        (i, k) -> Math.sqrt(estimate.noise().get(i, i) * uncertainty.get(k, k))),
                Double.NaN);
    }

    /** Σ z zᵀ with the constant last, as a prior takes it. */
    Matrix information() {
        Matrix root = factor.block(0, 1, regressors, regressors - 1).beside(factor.block(0, 0, regressors, 1));
        return root.transpose().times(root);
    }

    private Estimate estimate() {
        LeastSquares fit = regress(kept, factor.block(0, regressors, factor.rows(), states));
        return new Estimate(fit.theta(), fit.root(), fit.scatter().times(1.0 / (samples - kept.size())), samples, true);
    }

    private Matrix spread(Matrix ofKept, double leftOut) {
        return Matrix.of(states, regressors, (i, j) -> isKept(j) ? ofKept.get(i, kept.indexOf(j)) : leftOut);
    }

    private LeastSquares regress(List<Integer> on, Matrix responses) {
        Matrix chosen = Matrix.of(factor.rows(), on.size(), (i, k) -> factor.get(i, on.get(k)));
        return new LeastSquares(on.size(), responses.columns()).add(chosen.beside(responses));
    }

    private List<Integer> before(int regressor) {
        return kept.stream().filter(j -> j < regressor).toList();
    }

    private Matrix column(int regressor) {
        return factor.block(0, regressor, factor.rows(), 1);
    }

    /** √Σ (z − z̄)²: the factor's first row is the part that the constant explains. */
    private double variation(int regressor) {
        return factor.block(1, regressor, factor.rows() - 1, 1).norm();
    }
}
