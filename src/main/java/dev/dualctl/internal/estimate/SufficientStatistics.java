package dev.dualctl.internal.estimate;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import java.util.Optional;

/**
 * An immutable copy of all that an {@link Estimator} knows. It is cheap to take on the loop, and is turned into an
 * estimate elsewhere.
 *
 * @param data the triangular factor of the rows (1, z, y) since the prior was formed
 * @param weight the number of those rows, less what has been forgotten
 * @param given the user's prior, which stays a rival of any later one
 * @param priorWeight what forgetting has left of the prior, from 1 down
 * @param anchor the θ, offset first, that holds in directions where nothing else is known
 * @param units a size for each entry of (z, y), for as long as the data shows none
 * @param givenNoise Σw as the user gave it
 * @param doubting whether the data may widen the prior
 * @param minNoise the variance of each response that its sensor's resolution alone causes
 * @param lagged the data on more of the past than the model has
 * @param structure what is known of θ for certain
 */
public record SufficientStatistics(
        Matrix data,
        double weight,
        long samples,
        Prior prior,
        Prior given,
        double priorWeight,
        Matrix anchor,
        Matrix units,
        Optional<Matrix> givenNoise,
        Matrix minNoise,
        boolean affine,
        boolean doubting,
        Optional<OrderSelection> lagged,
        Optional<Parametrisation> structure) {

    /**
     * The posterior. Its Λ and Σw are positive definite, however little is known. It is an {@link ArithmeticException}
     * if wild data has overflowed it.
     */
    public Estimate estimate() {
        Estimate estimate = structure
                .map(shape -> new StructuredPosterior(this, shape).estimate())
                .orElseGet(() -> new Posterior(this).estimate());
        if (!estimate.theta().isFinite()
                || !estimate.root().isFinite()
                || !Symmetric.isPositiveDefinite(estimate.noise())) {
            throw new ArithmeticException("the measurements span more orders of magnitude than a double can fit");
        }
        return estimate;
    }

    /**
     * The posterior with the noise as the residuals show it. The floor that a coarse sensor sets is right for predicting
     * a reading, but would hide an effect that has moved the reading by many steps.
     */
    public Estimate estimateWithoutNoiseFloor() {
        return new SufficientStatistics(
                        data,
                        weight,
                        samples,
                        prior,
                        given,
                        priorWeight,
                        anchor,
                        units,
                        givenNoise,
                        minNoise.times(0),
                        affine,
                        doubting,
                        lagged,
                        structure)
                .estimate();
    }

    /** A model with a longer history, if the data shows that the estimate's is too short. */
    public Optional<OrderSelection.LongerModel> longerModel() {
        return lagged.flatMap(fit -> fit.longerModel(units, minNoise));
    }
}
