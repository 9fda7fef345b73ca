package dev.dualctl.internal.estimate;

/**
 * Tests the recent residuals for correlation with each regressor, which finds a change that hides in the noise. Each
 * sum of products is measured against its own terms, so the test needs neither Σw nor normal noise.
 */
final class Correlation {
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
    private final double[] leverages;
    private final double[] scores;
    private double meanSize = 1;

    /** A test that looks back over about {@code window} rows. */
    Correlation(int window, int regressors, int responses) {
        this.responses = responses;
        keep = 1 - 1.0 / window;
        rareScore = ChiSquare.rarelyExceeded(responses);
        grownSize = 1 + GROWTH_DEVIATIONS / Math.sqrt((double) responses * window);
        sums = new double[regressors * responses];
        variances = new double[regressors * responses];
        leverages = new double[regressors];
        scores = new double[regressors];
    }

    /** Takes over another test's evidence, whose whitened regressors were larger by the inverse of these factors. */
    void continueFrom(Correlation earlier, double[] factors) {
        for (int at = 0; at < sums.length; at++) {
            double factor = factors[at / responses];
            sums[at] = earlier.sums[at] * factor;
            variances[at] = earlier.variances[at] * factor * factor;
            leverages[at / responses] = earlier.leverages[at / responses] * factor * factor;
        }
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
            // The estimate's own error correlates too, by as much as these rows could teach it.
            leverages[j] = keep * leverages[j] + regressor[j] * regressor[j];
            scores[j] = score;
        }
    }

    boolean isSignificant(int regressor) {
        return scores[regressor] > rareScore * (1 + 2 * leverages[regressor]);
    }

    /** The sum of the squared, standardised correlations with a regressor: χ², with one term for each response. */
    double score(int regressor) {
        return scores[regressor];
    }

    boolean residualsHaveGrown() {
        return meanSize > grownSize;
    }
}
