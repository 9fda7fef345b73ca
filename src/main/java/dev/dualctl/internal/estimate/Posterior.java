package dev.dualctl.internal.estimate;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import java.util.Arrays;

/**
 * Weighs the three sources of an estimate: the data, the prior, and a floor of information that keeps Λ invertible.
 *
 * <p>The prior is trusted only as far as the data bears it out. Its weight is the one under which the data is most
 * likely, so a confident but wrong prior, or a model from before a change of the plant, is widened until it fits.
 */
final class Posterior {
    /** The floor is worth at least this many samples: enough to keep Λ invertible, and too little to move a fit. */
    private static final double MIN_FLOOR = 1e-20;

    /**
     * The floor is a ridge: it is worth this many samples of each regressor's own power, times the noise's share of a
     * response.
     */
    private static final double FLOOR = 0.1;

    /** How many samples an expected noise covariance is worth.  */
    private static final double NOISE_SAMPLES = 20;

    /** The given noise is overruled once the residuals' variance differs from it by this factor. */
    private static final double NOISE_MISMATCH = 3;

    /** How much likelier, as a logarithm, the data must be under a widened prior before it is widened. */
    private static final double BENEFIT_OF_THE_DOUBT = 2;

    /** The prior's weight is tried at powers of this, which doubles its deviations each time, and last at zero. */
    private static final double WIDENING_STEP = 0.25;

    private static final int MAX_WIDENINGS = 14;

    /** A signal is constant if its squares about the mean are below this share of the squared mean: that is rounding. */
    private static final double CONSTANT_SIGNAL = 1e-24;

    /** A signal with less power than this counts as zero, so that products of powers cannot underflow. */
    private static final double MIN_POWER = 1e-200;

    /** A load moves the offset alone, so the prior's offset is also tried at these shares of its weight. */
    private static final double[] OFFSET_TRUSTS = {1, 1e-3, 1e-6};

    /** Without an offset there is nothing to doubt on its own. */
    private static final double[] FULL_TRUST = {1};

    /** The expected noise loses one of its samples for this many that the data has to spare. */
    private static final double SAMPLES_TO_LOSE_ONE = 5;

    /** Each variance is raised by this share, so that perfectly correlated residuals leave Σw definite. */
    private static final double VARIANCE_MARGIN = 1e-9;

    /** This share of a signal's power is added to its variance, so that a plant with no noise has some. */
    private static final double ROUNDING_VARIANCE = 1e-18;

    private final SufficientStatistics statistics;
    private final int responses;
    private final int regressors;

    /** The mean square of each entry of (z, y), about its mean if there is an offset. */
    private final double[] power;

    Posterior(SufficientStatistics statistics) {
        this.statistics = statistics;
        responses = statistics.anchor().rows();
        regressors = statistics.anchor().columns() - 1;
        power = new double[regressors + responses];
        Arrays.setAll(power, this::powerOf);
    }

    Estimate estimate() {
        Matrix prior = trustedPrior();
        Matrix noise = noise(regress(floor(MIN_FLOOR), prior, statistics.data()), prior);
        LeastSquares fit = regress(floor(floorFor(noise)), prior, statistics.data());
        Estimate estimate = new Estimate(
                fit.theta(), fit.root(), givenUnlessRefuted(noise), statistics.samples(), statistics.affine());
        if (!estimate.theta().isFinite()
                || !estimate.root().isFinite()
                || !Symmetric.isPositiveDefinite(estimate.noise())) {
            throw new ArithmeticException("the measurements span more orders of magnitude than a double can fit");
        }
        return estimate;
    }

    private double powerOf(int signal) {
        double sum = 0;
        for (int i = statistics.affine() ? 1 : 0; i < statistics.data().rows(); i++) {
            double entry = statistics.data().get(i, signal + 1);
            sum += entry * entry;
        }
        double mean = statistics.data().get(0, signal + 1);
        double unit = statistics.units().get(signal, 0);
        return sum > CONSTANT_SIGNAL * mean * mean && sum > MIN_POWER
                ? sum / Math.max(1, statistics.weight())
                : unit * unit;
    }

    /** The prior's rows at the trust that makes the data most likely. The offset may be doubted on its own. */
    private Matrix trustedPrior() {
        Matrix best = statistics.prior().rows(statistics.priorWeight(), 1);
        if (!statistics.doubting() || best.isZero() || statistics.weight() == 0) {
            return best;
        }
        double bestScore = logLikelihood(best) + BENEFIT_OF_THE_DOUBT;
        for (double offsetTrust : statistics.affine() ? OFFSET_TRUSTS : FULL_TRUST) {
            double trust = statistics.priorWeight();
            for (int i = 0; i <= MAX_WIDENINGS; i++, trust *= i < MAX_WIDENINGS ? WIDENING_STEP : 0) {
                Matrix rows = statistics.prior().rows(trust, offsetTrust);
                double score = logLikelihood(rows);
                if (score > bestScore) {
                    bestScore = score;
                    best = rows;
                }
            }
        }
        return best;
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
        double samples = statistics.weight() + expectedNoiseSamples();
        return -responses * learnt - samples * logDiagonal(Symmetric.root(noise(after, prior)));
    }

    /**
     * Σ̂w = (E + ν₀ Σ₀) / (ν + ν₀), from the residuals' scatter E with ν degrees of freedom and an expected Σ₀ that is
     * worth ν₀ samples. With no Σ₀ it is E / ν, shrunk towards its diagonal.
     */
    private Matrix noise(LeastSquares fit, Matrix prior) {
        int unknowns = 0;
        for (int j = statistics.affine() ? 0 : 1; j <= regressors; j++) {
            unknowns += prior.get(j, j) == 0 ? 1 : 0;
        }
        double freedom = Math.max(0, statistics.weight() - unknowns);
        Matrix scatter = fit.scatter();
        Matrix noise;
        double expected = expectedNoiseSamples();
        if (expected > 0 && statistics.prior().noise().isPresent()) {
            noise = scatter.plus(expected, statistics.prior().noise().get()).times(1 / (freedom + expected));
        } else if (freedom >= 1) {
            double shared = freedom / (freedom + responses);
            noise = Matrix.of(responses, responses, (i, j) -> scatter.get(i, j) / freedom * (i == j ? 1 : shared));
        } else {
            noise = Matrix.of(responses, responses, (i, j) -> i == j ? power[regressors + i] : 0);
        }
        return definite(noise);
    }

    private double expectedNoiseSamples() {
        double spare = Math.max(0, statistics.weight() - regressors);
        return statistics.prior().noise().isPresent() ? Math.max(0, NOISE_SAMPLES - spare / SAMPLES_TO_LOSE_ONE) : 0;
    }

    private Matrix givenUnlessRefuted(Matrix estimated) {
        Matrix given = definite(statistics.givenNoise().orElse(estimated));
        for (int i = 0; i < responses; i++) {
            double ratio = estimated.get(i, i) / given.get(i, i);
            if (ratio > NOISE_MISMATCH || ratio < 1 / NOISE_MISMATCH) {
                return estimated;
            }
        }
        return given;
    }

    /** Raises each variance to what the sensor's steps cause, and adds what rounding does, so that none is zero. */
    private Matrix definite(Matrix noise) {
        return Matrix.of(
                responses,
                responses,
                (i, j) -> i != j
                        ? noise.get(i, j)
                        : Math.max(noise.get(i, i), statistics.minNoise().get(i, 0)) * (1 + VARIANCE_MARGIN)
                                + ROUNDING_VARIANCE * power[regressors + i]);
    }

    /** The floor in samples. It shrinks with the noise, so that a plant with none is fitted exactly. */
    private double floorFor(Matrix noise) {
        double share = 1;
        for (int i = 0; i < responses; i++) {
            share = Math.min(share, noise.get(i, i) / power[regressors + i]);
        }
        return Math.max(MIN_FLOOR, FLOOR * share);
    }

    /** Rows that pull θ towards the anchor, worth {@code samples} samples of each regressor's own power. */
    private Matrix floor(double samples) {
        double[] root = new double[regressors + 1];
        Arrays.setAll(root, j -> Math.sqrt(j == 0 ? MIN_FLOOR : samples * power[j - 1]));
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

    private static double logDiagonal(Matrix triangular) {
        double sum = 0;
        for (int i = 0; i < triangular.rows(); i++) {
            sum += StrictMath.log(triangular.get(i, i));
        }
        return sum;
    }
}
