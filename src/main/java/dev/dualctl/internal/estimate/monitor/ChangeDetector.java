package dev.dualctl.internal.estimate.monitor;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Form;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.ChiSquare;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.linalg.Triangular;
import java.util.Arrays;
import java.util.List;

/**
 * Tests each new row against one estimate, without allocating. It measures how new the regressors are, and tests the
 * residuals in two ways: for being far above their predicted size, which finds a gross change in three steps, and for
 * being correlated with a regressor, which finds a change that hides in the noise.
 */
public final class ChangeDetector implements Stateful {
    /** The size test is a CUSUM of the log-likelihood ratio for residuals with this many times their variance. */
    private static final double EXCESS_VARIANCE = 6;

    private static final double LOG_EXCESS_VARIANCE = StrictMath.log(EXCESS_VARIANCE);
    private static final double SIZE_LIMIT = 20;

    /** This bound on a row's share makes the test wait for a third row, since one bad reading spoils two. */
    private static final double MAX_PER_ROW = 7.5;

    /** The correlation test looks back over about this many rows, at each of these scales. */
    private static final int[] WINDOWS = {32, 128, 512, 2048};

    /** Residuals of this size against the noise are rounding, however systematic. */
    private static final double NEGLIGIBLE = 0.01;

    /**
     * The critical value for a mean in the residuals. It is low, since a false alarm only has the offset learnt anew,
     * whereas a load that goes unnoticed is learnt into A and B.
     */
    private static final double BIAS_DEVIATE = 3.7;

    /** A mean of this many deviations makes a load the likelier cause of any other failed test. */
    private static final double LEANING_DEVIATE = 2;

    public static final Form<ChangeDetector> FORM = Form.ofPart(archive ->
            new ChangeDetector(archive.get("estimate", Estimate.class), archive.flag("testsResiduals", true)));

    private final Estimate estimate;
    private final boolean testsResiduals;
    private final int responses;
    private final int regressors;
    private final Matrix regressorWhitener;
    private final Matrix residualWhitener;
    private final double rareSize;

    private final double[] regressor;
    private final double[] whiteRegressor;
    private final double[] residual;
    private final double[] whiteResidual;

    private final ResidualCorrelation[] correlations = new ResidualCorrelation[WINDOWS.length];

    private double novelty;
    private double leverage;
    private double size;
    private double sizeEvidence;
    private int suspectRows;
    private boolean correlated;
    private double biasScore;

    public ChangeDetector(Estimate estimate, boolean testsResiduals) {
        this.testsResiduals = testsResiduals;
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

        Arrays.setAll(correlations, i -> new ResidualCorrelation(WINDOWS[i], regressors, responses));
    }

    public Estimate estimate() {
        return estimate;
    }

    /** Takes over the tests' evidence, so that a redesign does not wipe it out. */
    public void continueFrom(ChangeDetector earlier) {
        sizeEvidence = earlier.sizeEvidence;
        suspectRows = earlier.suspectRows;
        if (earlier.regressors == regressors) {
            double[] factors = new double[regressors];
            Arrays.setAll(
                    factors,
                    j -> earlier.estimate.root().get(j, j) / estimate.root().get(j, j));
            for (int i = 0; i < correlations.length; i++) {
                correlations[i].continueFrom(earlier.correlations[i], factors);
            }
        }
    }

    /** Measures the next row (1, z, y), and returns whether the estimate explains it. */
    boolean explains(double[] row) {
        return isOrdinary(sizeOf(row));
    }

    /** The χ² of any row's residual e = y − θ̂ z, whose covariance is (1 + zᵀΛ⁻¹z) Σw. */
    double sizeOf(double[] row) {
        System.arraycopy(row, estimate.affine() ? 0 : 1, regressor, 0, regressors);
        leverage = whiten(regressorWhitener, regressor, whiteRegressor);
        System.arraycopy(row, row.length - responses, residual, 0, responses);
        estimate.theta().addProduct(-1, regressor, residual);
        size = whiten(residualWhitener, residual, whiteResidual) / variance();
        return size;
    }

    boolean isOrdinary(double chiSquare) {
        return chiSquare <= rareSize;
    }

    /** Σw^−½ e of the row that was last measured. */
    double[] whiteResidual() {
        return whiteResidual;
    }

    /** 1 + zᵀΛ⁻¹z of that row. */
    double variance() {
        return 1 + leverage;
    }

    /** The weight that brings that row's residual down to an ordinary size. */
    double outlierWeight() {
        return testsResiduals && size > rareSize ? rareSize / size : 1;
    }

    /**
     * Counts the row that was last measured in the tests. For its χ² and n responses, the CUSUM gains the log-likelihood
     * ratio ½ (χ² (1 − 1/ρ) − n log ρ) of residuals with ρ times their variance.
     */
    public void accept() {
        novelty += leverage;
        if (testsResiduals) {
            double ratio = (size * (1 - 1 / EXCESS_VARIANCE) - responses * LOG_EXCESS_VARIANCE) / 2;
            // The estimate's own error is the same in every row, so only the noise's share of the variance is news.
            ratio /= variance();
            sizeEvidence = Math.max(0, sizeEvidence + (ratio < MAX_PER_ROW ? ratio : MAX_PER_ROW));
            suspectRows = sizeEvidence > 0 ? suspectRows + 1 : 0;
            correlate();
        }
    }

    /** How many of the latest rows have residuals that are on the large side. */
    public int suspectRows() {
        return suspectRows;
    }

    private void correlate() {
        biasScore = 0;
        for (ResidualCorrelation test : correlations) {
            test.observe(whiteRegressor, whiteResidual, Math.min(size, rareSize) / responses);
            biasScore = estimate.affine() && size > NEGLIGIBLE ? Math.max(biasScore, test.score(0)) : 0;
            for (int j = estimate.affine() ? 1 : 0; j < regressors; j++) {
                correlated |= test.isSignificant(j) && test.residualsHaveGrown();
            }
        }
    }

    /**
     * Whether Σ zᵀΛ⁻¹z over the rows so far exceeds d/2. They then know more than the estimate in some direction.
     */
    public boolean isOutOfDate() {
        return novelty > regressors / 2.0;
    }

    /** Whether the residuals have a mean, which says that the offset has moved. */
    public boolean biased() {
        return biasScore > ChiSquare.quantile(responses, BIAS_DEVIATE);
    }

    /** Whether the residuals have a mean that is not yet significant, and are otherwise ordinary. */
    public boolean leansToBias() {
        return biasScore > ChiSquare.quantile(responses, LEANING_DEVIATE) && !suspicious();
    }

    public boolean suspicious() {
        return sizeEvidence > SIZE_LIMIT / 2;
    }

    /** How many of the latest rows contradict the estimate; 0 while the data bears it out. */
    public int contradictingRows() {
        return sizeEvidence > SIZE_LIMIT ? suspectRows : correlated ? WINDOWS[0] : 0;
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

    @Override
    public void declare(Archive archive) {
        archive.put("estimate", estimate);
        archive.flag("testsResiduals", testsResiduals);
        novelty = archive.number("novelty", novelty);
        sizeEvidence = archive.number("sizeEvidence", sizeEvidence);
        suspectRows = archive.count("suspectRows", suspectRows);
        correlated = archive.flag("correlated", correlated);
        biasScore = archive.number("biasScore", biasScore);
        archive.parts("correlations", List.of(correlations));
    }
}
