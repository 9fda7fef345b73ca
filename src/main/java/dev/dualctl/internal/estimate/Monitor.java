package dev.dualctl.internal.estimate;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.linalg.Triangular;
import java.util.Arrays;

/**
 * Holds each new row against one estimate, without allocating. It measures how new the regressors are, and tests the
 * residuals in two ways: for being far above their predicted size, which finds a gross change in three steps, and for
 * being correlated with a regressor, which finds a change that hides in the noise.
 */
final class Monitor {
    /** The size test is a CUSUM of the log-likelihood ratio for residuals with this many times their variance. */
    private static final double EXCESS_VARIANCE = 6;

    private static final double LOG_EXCESS_VARIANCE = StrictMath.log(EXCESS_VARIANCE);
    private static final double SIZE_LIMIT = 20;

    /** A spike in one measurement spoils two rows. This bound on a row's share makes the test wait for a third. */
    private static final double MOST_PER_ROW = 7.5;

    /** The correlation test looks back over about this many rows, at each of these scales. */
    private static final double[] WINDOWS = {48, 768};

    /**
     * No real plant is linear in its measurements, so some correlation is always there to be found. It counts only if
     * the residuals have also grown by this factor: a model that predicts as well as ever has not been contradicted.
     */
    private static final double WORSE_FIT = 1.25;

    /** Residuals of this size against the noise are rounding, however systematic. */
    private static final double NEGLIGIBLE = 0.01;

    private final Estimate estimate;
    private final int responses;
    private final int regressors;
    private final Matrix regressorWhitener;
    private final Matrix residualWhitener;
    private final double rareSize;

    private final double[] regressor;
    private final double[] whiteRegressor;
    private final double[] residual;
    private final double[] whiteResidual;
    private final double[][] products;
    private final double[][] productVariances;
    private final double[] windowLeverage = new double[WINDOWS.length];

    private final double[] windowSize = {1, 1};

    private double novelty;
    private double size;
    private double sizeEvidence;
    private int suspectRows;
    private boolean correlated;
    private boolean biased;

    Monitor(Estimate estimate) {
        this.estimate = estimate;
        responses = estimate.theta().rows();
        regressors = estimate.theta().columns();
        regressorWhitener = Triangular.solveLower(estimate.root().transpose(), Matrix.identity(regressors));
        residualWhitener = Triangular.solveLower(Symmetric.root(estimate.noise()), Matrix.identity(responses));
        rareSize = ChiSquare.rarelyExceeded(responses);
        regressor = new double[regressors];
        whiteRegressor = new double[regressors];
        residual = new double[responses];
        whiteResidual = new double[responses];
        products = new double[WINDOWS.length][regressors * responses];
        productVariances = new double[WINDOWS.length][regressors * responses];
    }

    Estimate estimate() {
        return estimate;
    }

    /** Takes over the size test's evidence, so that a redesign does not wipe it out. */
    void continueFrom(Monitor earlier) {
        sizeEvidence = earlier.sizeEvidence;
        suspectRows = earlier.suspectRows;
    }

    /** Takes in a row (1, z, y). */
    void observe(double[] row, boolean testResidual) {
        System.arraycopy(row, estimate.affine() ? 0 : 1, regressor, 0, regressors);
        double leverage = whiten(regressorWhitener, regressor, whiteRegressor);
        novelty += leverage;
        if (testResidual) {
            // e = y − θ̂ z has covariance (1 + zᵀΛ⁻¹z) Σw
            System.arraycopy(row, row.length - responses, residual, 0, responses);
            estimate.theta().addProduct(-1, regressor, residual);
            size = whiten(residualWhitener, residual, whiteResidual) / (1 + leverage);
            double ratio = (size * (1 - 1 / EXCESS_VARIANCE) - responses * LOG_EXCESS_VARIANCE) / 2;
            sizeEvidence = Math.max(0, sizeEvidence + (ratio < MOST_PER_ROW ? ratio : MOST_PER_ROW));
            suspectRows = sizeEvidence > 0 ? suspectRows + 1 : 0;
            for (int window = 0; window < WINDOWS.length; window++) {
                correlate(window, leverage);
            }
        }
    }

    /** Each sum of products is measured against its own terms, so the test needs neither Σw nor normal noise. */
    private void correlate(int window, double leverage) {
        double keep = 1 - 1 / WINDOWS[window];
        double[] sums = products[window];
        double[] variances = productVariances[window];
        windowLeverage[window] = keep * windowLeverage[window] + leverage;
        windowSize[window] += (Math.min(size, rareSize) / responses - windowSize[window]) / WINDOWS[window];
        for (int j = 0; j < regressors; j++) {
            double score = 0;
            for (int i = 0, at = j * responses; i < responses; i++, at++) {
                double product = whiteRegressor[j] * whiteResidual[i];
                if (product != 0) {
                    sums[at] = keep * sums[at] + product;
                    variances[at] = keep * keep * variances[at] + product * product;
                    score += sums[at] * sums[at] / variances[at];
                }
            }
            if (score > rareSize * (1 + windowLeverage[window])) {
                biased |= j == 0 && estimate.affine() && size > NEGLIGIBLE;
                correlated |= (j > 0 || !estimate.affine()) && windowSize[window] > WORSE_FIT;
            }
        }
    }

    /** Σ zᵀΛ⁻¹z over the rows so far. */
    double novelty() {
        return novelty;
    }

    /** The weight that the last row deserves: 1, or less for an outlier. */
    double rowWeight() {
        return size > rareSize ? rareSize / size : 1;
    }

    /** Whether the residuals have a mean, which says that the offset has moved. */
    boolean biased() {
        return biased;
    }

    boolean suspicious() {
        return sizeEvidence > SIZE_LIMIT / 2;
    }

    /** How many of the latest rows contradict the estimate; 0 while the data bears it out. */
    int contradictingRows() {
        return sizeEvidence > SIZE_LIMIT ? suspectRows : correlated ? (int) WINDOWS[0] / 2 : 0;
    }

    /** Sets {@code white} to {@code whitener · vector}, and returns its squared length. */
    private static double whiten(Matrix whitener, double[] vector, double[] white) {
        Arrays.fill(white, 0);
        whitener.addProduct(1, vector, white);
        double sum = 0;
        for (double entry : white) {
            sum += entry * entry;
        }
        return sum;
    }
}
