package dev.dualctl.internal.supervise;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Form;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Settings;
import java.util.Optional;

/**
 * What an estimate expects of a gain K, with F = A − B K and the stationary covariance X = F X Fᵀ + Σw.
 *
 * @param value what a state is worth; empty for a law on the long past, where that would be too dear to follow
 * @param inputPrice Ψ = R + BᵀPB
 * @param meanCost the cost of a step
 * @param stateCost Tr(Q X), the state's share of it
 * @param noiseCost Tr(Q Σw), the share of that from the last disturbance alone
 * @param settlingSteps τ: for how many steps a disturbance goes on costing
 * @param probeCost what the law's probe adds to a step, where no value accounts for it
 */
public record CostForecast(
        Optional<Value> value,
        Matrix inputPrice,
        double meanCost,
        double stateCost,
        double noiseCost,
        double settlingSteps,
        double probeCost) {
    /**
     * @param model θ̂ on (1, s, u), with a row for each entry of s
     * @param costToGo P = λ Fᵀ P F + (the stage cost under K), with the discount λ
     */
    record Value(Matrix model, Matrix costToGo) {}

    static final Form<CostForecast> FORM = new Form<>(CostForecast::save, CostForecast::restore);

    /** P looks this many steps ahead. A poor model's slow modes would otherwise drown all that happens meanwhile. */
    static final double HORIZON = 100;

    /** λ. */
    static final double DISCOUNT = 1 - 1 / HORIZON;

    /** Nothing if the gain does not stabilise the estimate. */
    public static Optional<CostForecast> of(Estimate estimate, Matrix gain, Settings settings) {
        LinearSystem system = Models.stacked(estimate, settings);
        Cost cost = StackedState.cost(settings);
        Matrix noise = estimate.noise().padded(system.states(), system.states());
        Matrix closedLoop = system.closedLoop(gain);
        Matrix weight = cost.underGain(gain);
        return Lyapunov.of(closedLoop).map(loop -> {
            Matrix costToGo = Lyapunov.of(closedLoop.times(Math.sqrt(DISCOUNT)))
                    .orElse(loop)
                    .costToGo(weight);
            Matrix covariance = loop.covariance(noise);
            double meanCost = weight.dot(covariance);
            return new CostForecast(
                    Optional.of(new Value(
                            estimate.offset().padded(system.states(), 1).beside(system.theta()), costToGo)),
                    new Lqr(costToGo, gain).inputPrice(system, cost),
                    meanCost,
                    cost.q().dot(covariance),
                    cost.q().dot(noise),
                    meanCost > 0 ? Math.max(1, weight.dot(loop.covariance(covariance)) / meanCost) : 1,
                    0);
        });
    }

    private static void save(Archive archive, CostForecast forecast) {
        forecast.value.ifPresent(value -> {
            archive.put("model", value.model());
            archive.put("costToGo", value.costToGo());
        });
        archive.put("inputPrice", forecast.inputPrice);
        archive.put("meanCost", forecast.meanCost);
        archive.put("stateCost", forecast.stateCost);
        archive.put("noiseCost", forecast.noiseCost);
        archive.put("settlingSteps", forecast.settlingSteps);
        archive.put("probeCost", forecast.probeCost);
    }

    private static CostForecast restore(Archive archive) {
        return new CostForecast(
                archive.has("model")
                        ? Optional.of(
                                new Value(archive.get("model", Matrix.class), archive.get("costToGo", Matrix.class)))
                        : Optional.empty(),
                archive.get("inputPrice", Matrix.class),
                archive.get("meanCost", Double.class),
                archive.get("stateCost", Double.class),
                archive.get("noiseCost", Double.class),
                archive.get("settlingSteps", Double.class),
                archive.get("probeCost", Double.class));
    }
}
