package dev.dualctl.internal.estimate.monitor;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.ChiSquare;
import java.util.Arrays;

/**
 * Tests the recent residuals for correlation with each regressor, which finds a change that hides in the noise. Each
 * sum of products is measured against its own terms, so the test needs neither Σw nor normal noise.
 */
final class ResidualCorrelation implements Stateful {
    /**
     * No real plant is linear in its measurements, so some correlation is always there to be found. It counts only if
     * the residuals have also grown, by this many deviations: a model that predicts as well as ever still stands.
     */
    private static final double GROWTH_DEVIATIONS = 2;

    private final double keep;
    private final int responses;
    private final double rareScore;
    private final double grownSize;
    private final double[] sums;
    private final double[] variances;

    /** Σ z_j zᵀ and Σ z_j² for each regressor j, with the weights of the sums and of the variances. */
    private final double[] moments;

    private final double[] powers;
    private final double[] scores;
    private double meanSize = 1;

    /** A test that looks back over about {@code window} rows. */
    ResidualCorrelation(int window, int regressors, int responses) {
        this.responses = responses;
        keep = 1 - 1.0 / window;
        rareScore = ChiSquare.rarelyExceeded(responses);
        grownSize = 1 + GROWTH_DEVIATIONS / Math.sqrt((double) responses * window);
        sums = new double[regressors * responses];
        variances = new double[regressors * responses];
        moments = new double[regressors * regressors];
        powers = new double[regressors];
        scores = new double[regressors];
    }

    /** Takes over another test's evidence, whose whitened regressors were larger by the inverse of these factors. */
    void continueFrom(ResidualCorrelation earlier, double[] factors) {
        for (int at = 0; at < sums.length; at++) {
            double factor = factors[at / responses];
            sums[at] = earlier.sums[at] * factor;
            variances[at] = earlier.variances[at] * factor * factor;
        }
        // The earlier estimate's error stays in the sums at the size that it had, so only z_j is scaled.
        Arrays.setAll(moments, at -> earlier.moments[at] * factors[at / powers.length]);
        Arrays.setAll(powers, j -> earlier.powers[j] * factors[j] * factors[j]);
        meanSize = earlier.meanSize;
    }

    /** Takes in a whitened regressor and residual, and the residual's size, which is 1 on average. */
    void observe(double[] regressor, double[] residual, double size) {
        meanSize += (size - meanSize) * (1 - keep);
        for (int j = 0; j < regressor.length; j++) {
            double score = 0;
            for (int i = 0, at = j * responses; i < responses; i++, at++) {
                double product = regressor[j] * residual[i];
                if (product * product > 0) {
                    sums[at] = keep * sums[at] + product;
                    variances[at] = keep * keep * variances[at] + product * product;
                    score += sums[at] * sums[at] / variances[at];
                }
            }
            scores[j] = score;
            powers[j] = keep * keep * powers[j] + regressor[j] * regressor[j];
            for (int k = 0, at = j * regressor.length; k < regressor.length; k++, at++) {
                moments[at] = keep * moments[at] + regressor[j] * regressor[k];
            }
        }
    }

    /** The estimate's own error correlates too: it multiplies a sum's variance by 1 + ‖Σ z_j z‖² / Σ z_j². */
    boolean isSignificant(int regressor) {
        if (!(scores[regressor] > rareScore)) {
            return false;
        }
        double square = 0;
        for (int at = regressor * powers.length; at < (regressor + 1) * powers.length; at++) {
            square += moments[at] * moments[at];
        }
        return scores[regressor] > rareScore * (1 + square / powers[regressor]);
    }

    /** The sum of the squared, standardised correlations with a regressor: χ², with one term for each response. */
    double score(int regressor) {
        return scores[regressor];
    }

    boolean residualsHaveGrown() {
        return meanSize > grownSize;
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("sums", sums);
        archive.numbers("variances", variances);
        archive.numbers("moments", moments);
        archive.numbers("powers", powers);
        archive.numbers("scores", scores);
        meanSize = archive.number("meanSize", meanSize);
    }
}
