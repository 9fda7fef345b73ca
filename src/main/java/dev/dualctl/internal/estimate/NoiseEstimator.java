package dev.dualctl.internal.estimate;

import dev.dualctl.internal.linalg.Matrix;
import java.util.Arrays;

/** Σw, from a fit's residuals and from what was given or learnt before. */
final class NoiseEstimator {
    /** How many samples an expected noise covariance is worth.  */
    private static final double NOISE_SAMPLES = 20;

    /** The given noise is overruled once the residuals' variance differs from it by this factor. */
    private static final double NOISE_MISMATCH = 3;

    /** A signal is constant if its squares about the mean are below this share of the squared mean: that is rounding. */
    private static final double CONSTANT_SIGNAL = 1e-24;

    /** A signal with less power than this counts as zero, so that products of powers cannot underflow. */
    private static final double MIN_POWER = 1e-200;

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

    NoiseEstimator(SufficientStatistics statistics) {
        this.statistics = statistics;
        responses = statistics.anchor().rows();
        regressors = statistics.anchor().columns() - 1;
        power = new double[regressors + responses];
        Arrays.setAll(power, this::powerOf);
    }

    /** Of an entry of (z, y). */
    double power(int signal) {
        return power[signal];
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

    /**
     * Σ̂w = (E + ν₀ Σ₀) / (ν + ν₀), from the residuals' scatter E with ν degrees of freedom and an expected Σ₀ that is
     * worth ν₀ samples. With no Σ₀ it is E / ν, shrunk towards its diagonal.
     */
    Matrix from(Matrix scatter, double freedom) {
        Matrix noise;
        double expected = expectedSamples();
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

    /** ν₀. */
    double expectedSamples() {
        double spare = Math.max(0, statistics.weight() - regressors);
        return statistics.prior().noise().isPresent() ? Math.max(0, NOISE_SAMPLES - spare / SAMPLES_TO_LOSE_ONE) : 0;
    }

    Matrix givenUnlessRefuted(Matrix estimated) {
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
}
