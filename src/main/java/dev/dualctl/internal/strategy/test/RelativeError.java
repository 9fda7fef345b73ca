package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The squared relative error of a plant's response G, on inputs that move the outputs alike in all directions:
 *
 * <pre>Σ_ω w Tr(ΔGᴴ Q ΔG U) / Σ_ω w Tr(Gᴴ Q G U),    U = (Gᴴ Q G + R)⁻¹,</pre>
 *
 * where w is the spectrum of a step. So a weak direction, which needs large inputs, counts as much as a strong one, unless the cost
 * says that those inputs would never be sent. For a square plant with cheap inputs, it is the mean square of ΔG G⁻¹ in tolerances.
 */
public final class RelativeError {
    /** An output with no cost has this share of its range as its tolerance. A plan for the limits needs its model too. */
    private static final double SHARE_OF_RANGE = 0.1;

    /**
     * How one regression's error γ changes the outputs, at one frequency: ΔG u = onOutputs · γᵀ regressors u.
     *
     * @param onOutputs a column
     */
    public record Effect(ComplexMatrix onOutputs, ComplexMatrix regressors) {}

    private final ComplexMatrix scale;
    private final ComplexMatrix inputWeight;
    private final List<Matrix> weights = new ArrayList<>();
    private double total;

    public RelativeError(Settings settings) {
        Matrix range = settings.limits().stateMax().minus(settings.limits().stateMin());
        scale = ComplexMatrix.of(Matrix.diagonal(IntStream.range(0, settings.stateCount())
                .mapToDouble(i -> settings.tracks(i)
                        ? Math.sqrt(settings.cost().q().get(i, i))
                        : 1 / (SHARE_OF_RANGE * range.get(i, 0)))
                .toArray()));
        inputWeight = ComplexMatrix.of(settings.cost().r());
    }

    /** Adds a frequency that stands for a share of the band, with an effect for each regression. */
    public void add(double frequency, double bandwidth, ComplexMatrix plant, List<Effect> effects) {
        double share = bandwidth / (2 - 2 * StrictMath.cos(frequency));
        ComplexMatrix onOutputs = scale.times(plant).adjoint().times(scale.times(plant));
        ComplexMatrix prices = onOutputs.plus(inputWeight);
        total += share * prices.solve(onOutputs).real().trace();
        for (int r = 0; r < effects.size(); r++) {
            ComplexMatrix regressors = effects.get(r).regressors;
            Matrix part = regressors
                    .times(prices.solve(regressors.adjoint()))
                    .real()
                    .symmetrised()
                    .times(share * scale.times(effects.get(r).onOutputs).energy());
            if (r == weights.size()) {
                weights.add(part);
            } else {
                weights.set(r, weights.get(r).plus(part));
            }
        }
    }

    /** W such that a regression's part of the squared error is Tr(W Λ⁻¹). */
    public Matrix weight(int regression) {
        return weights.get(regression).times(1 / total);
    }
}
