package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.linalg.Matrix;
import java.util.ArrayList;
import java.util.List;

/**
 * The hyperparameters of one output's predictor. Its weights on each signal's past are a sum of Laguerre functions, which
 * for an input begin after the dead time. So the model is A(q) Δy = B(q) Δu + (1 − a q⁻¹)ⁿ e, and its observer has n
 * poles at a: near 1 for a noisy sensor, and near 0 where loads matter more.
 *
 * @param pole the place of a in {@link #POLES}
 * @param order the place of n in {@link #ORDERS}
 * @param integrators how many poles at 1 the plant is expected to have, before the functions correct that
 * @param delays each input's and then each disturbance's dead time in steps, beyond the one step that any input takes
 * @param drifts whether the plant was already moving when it was first seen
 * @param usesPrior whether the Laguerre functions only correct an {@link ArxPrior}
 * @param scales the prior variance of the first weight on each signal, and then of each {@link Hyperprior.Group}
 * @param noise the variance of e
 */
public record Structure(
        int pole,
        int order,
        int integrators,
        List<Integer> delays,
        boolean drifts,
        boolean usesPrior,
        Matrix scales,
        double noise) {
    /** Each has about 1.5 times the memory of the one before. */
    static final List<Double> POLES = List.of(0.0, 0.3, 0.5, 0.65, 0.76, 0.84, 0.89, 0.93, 0.955, 0.97);

    static final List<Integer> ORDERS = List.of(2, 2, 3, 4, 6, 8, 12);

    public Structure {
        delays = List.copyOf(delays);
    }

    /** a. */
    public double observerPole() {
        return POLES.get(pole);
    }

    /** n. */
    public int functions() {
        return ORDERS.get(order);
    }

    /** Whether the plant is taken to be lags and a dead time, with no zeros. A few samples are enough to fit that. */
    boolean isAllPole() {
        return order == 0;
    }

    Structure withShape(int newPole, int newOrder) {
        return new Structure(newPole, newOrder, integrators, delays, drifts, usesPrior, scales, noise);
    }

    Structure withIntegrators(int count) {
        return new Structure(pole, order, count, delays, drifts, usesPrior, scales, noise);
    }

    Structure withDelay(int input, int delay) {
        List<Integer> changed = new ArrayList<>(delays);
        changed.set(input, delay);
        return new Structure(pole, order, integrators, changed, drifts, usesPrior, scales, noise);
    }

    Structure withDrift(boolean newDrifts) {
        return new Structure(pole, order, integrators, delays, newDrifts, usesPrior, scales, noise);
    }

    Structure withVariances(Matrix newScales, double newNoise) {
        return new Structure(pole, order, integrators, delays, drifts, usesPrior, newScales, newNoise);
    }
}
