package dev.dualctl.internal.estimate;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import java.util.Arrays;
import java.util.List;

/**
 * Weighs the three sources of an estimate: the data, the prior, and a floor of information that keeps Λ invertible.
 *
 * <p>The prior is trusted only as far as the data bears it out. Its weight is the one under which the data is most
 * likely, so a confident but wrong prior, or a model from before a change of the plant, is widened until it fits.
 */
final class Posterior {
    /** The floor is worth at least this many samples: enough to keep Λ invertible, and too little to move a fit. */
    static final double MIN_FLOOR = 1e-20;

    /**
     * The floor is a ridge: it is worth this many samples of each regressor's own power, times the noise's share of a
     * response.
     */
    private static final double FLOOR = 0.1;

    /** How much likelier, as a logarithm, the data must be under a widened prior before it is widened. */
    static final double BENEFIT_OF_THE_DOUBT = 2;

    /** The prior's weight is tried at powers of this, which doubles its deviations each time, and last at zero. */
    static final double WIDENING_STEP = 0.25;

    static final int MAX_WIDENINGS = 14;

    /** A load moves the offset alone, so the prior's offset is also tried at these shares of its weight. */
    private static final double[] OFFSET_TRUSTS = {1, 1e-3, 1e-6};

    /** Without an offset there is nothing to doubt on its own. */
    private static final double[] FULL_TRUST = {1};

    private final SufficientStatistics statistics;
    private final int responses;
    private final int regressors;
    private final NoiseEstimator noises;

    Posterior(SufficientStatistics statistics) {
        this.statistics = statistics;
        noises = new NoiseEstimator(statistics);
        responses = statistics.anchor().rows();
        regressors = statistics.anchor().columns() - 1;
    }

    Estimate estimate() {
        Matrix prior = trustedPrior();
        Matrix noise = noise(regress(floor(MIN_FLOOR), prior, statistics.data()), prior);
        LeastSquares fit = regress(floor(floorFor(noise)), prior, statistics.data());
        return new Estimate(
                fit.theta(), fit.root(), noises.givenUnlessRefuted(noise), statistics.samples(), statistics.affine());
    }

    /** The prior's rows at the trust that makes the data most likely. The offset may be doubted on its own. */
    private Matrix trustedPrior() {
        Matrix best = statistics.prior().rows(statistics.priorWeight(), 1);
        if (!statistics.doubting() || best.isZero() || statistics.weight() == 0) {
            return best;
        }
        double bestScore = logLikelihood(best) + BENEFIT_OF_THE_DOUBT;
        for (Prior prior : rivals()) {
            for (double offsetTrust : statistics.affine() ? OFFSET_TRUSTS : FULL_TRUST) {
                double trust = statistics.priorWeight();
                for (int i = 0; i <= MAX_WIDENINGS; i++, trust *= i < MAX_WIDENINGS ? WIDENING_STEP : 0) {
                    Matrix rows = prior.rows(trust, offsetTrust);
                    double score = logLikelihood(rows);
                    if (score > bestScore) {
                        bestScore = score;
                        best = rows;
                    }
                }
            }
        }
        return best;
    }

    /** A refuted estimate may only have held where it was made, as at rest under friction. The user's prior is meant for the whole range. */
    private List<Prior> rivals() {
        Prior given = statistics.given();
        return given.root().isZero() || given.theta().equals(statistics.prior().theta())
                ? List.of(statistics.prior())
                : List.of(statistics.prior(), given);
    }

    /**
     * The marginal likelihood of a prior, with θ and Σw integrated out. For n responses and N samples, up to a constant,
     *
     * <pre>log p(data | prior) = −(n/2) log (det Λ / det Λ₀) − (N/2) log det Σ̂w.</pre>
     */
    private double logLikelihood(Matrix prior) {
        Matrix floor = floor(MIN_FLOOR);
        LeastSquares after = regress(floor, prior, statistics.data());
        double learnt =
                logDiagonal(after.root()) - logDiagonal(regress(floor, prior).root());
        double samples = statistics.weight() + noises.expectedSamples();
        return -responses * learnt - samples * logDiagonal(Symmetric.root(noise(after, prior)));
    }

    private Matrix noise(LeastSquares fit, Matrix prior) {
        int unknowns = 0;
        for (int j = statistics.affine() ? 0 : 1; j <= regressors; j++) {
            unknowns += prior.get(j, j) == 0 ? 1 : 0;
        }
        return noises.from(fit.scatter(), Math.max(0, statistics.weight() - unknowns));
    }

    /** The floor in samples. It shrinks with the noise, so that a plant with none is fitted exactly. */
    private double floorFor(Matrix noise) {
        double share = 1;
        for (int i = 0; i < responses; i++) {
            share = Math.min(share, noise.get(i, i) / noises.power(regressors + i));
        }
        return Math.max(MIN_FLOOR, FLOOR * share);
    }

    /** Rows that pull θ towards the anchor, worth {@code samples} samples of each regressor's own power. */
    private Matrix floor(double samples) {
        double[] root = new double[regressors + 1];
        Arrays.setAll(root, j -> Math.sqrt(j == 0 ? MIN_FLOOR : samples * noises.power(j - 1)));
        Matrix diagonal = Matrix.diagonal(root);
        return diagonal.beside(diagonal.times(statistics.anchor().transpose()));
    }

    /** The regression on sets of rows (1, z, y), less the constant where there is no offset. */
    private LeastSquares regress(Matrix... sets) {
        int skip = statistics.affine() ? 0 : 1;
        LeastSquares fit = new LeastSquares(regressors + 1 - skip, responses);
        for (Matrix rows : sets) {
            fit.add(rows.block(0, skip, rows.rows(), rows.columns() - skip));
        }
        return fit;
    }

    static double logDiagonal(Matrix triangular) {
        double sum = 0;
        for (int i = 0; i < triangular.rows(); i++) {
            sum += StrictMath.log(triangular.get(i, i));
        }
        return sum;
    }
}
