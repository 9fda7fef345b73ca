package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import java.util.Optional;

/**
 * What it costs that the plant sometimes holds an input for longer than one step. Held for j more steps, z = (x, u)
 * becomes Mʲ z with M = [A B; 0 I], and departs from the regulator. So a step's weight grows by
 *
 * <pre>Σ_j p_j (Mʲ)ᵀ [K I]ᵀ Ψ [K I] Mʲ,</pre>
 *
 * where p_j is the share of inputs that are held for j more steps or longer. That favours inputs that are safe to keep.
 */
public final class HeldInput {
    /** K and Ψ come from the cost-to-go under the weight that they define, which this many rounds settle well enough. */
    private static final int ROUNDS = 3;

    private HeldInput() {}

    /** The stage cost with that addition, for a column of shares p₁, p₂, …. Nothing if a long hold on a very unstable model
     * makes it span more than a double can. */
    public static Optional<Cost> cost(LinearSystem system, Cost cost, Lqr nominal, Matrix shares) {
        int n = system.states();
        int m = system.inputs();
        Matrix held = system.theta().above(Matrix.zeros(m, n).beside(Matrix.identity(m)));
        Optional<Cost> aware = Optional.empty();
        Lqr lqr = nominal;
        for (int round = 0; round < ROUNDS; round++) {
            Matrix price = lqr.inputPrice(system, cost);
            Matrix departure = new Lqr(lqr.costToGo(), Lqr.greedyGain(system, cost, lqr.costToGo())).departure();
            Matrix weight = cost.weight();
            for (int j = 0; j < shares.rows(); j++) {
                departure = departure.times(held);
                weight = weight.plus(shares.get(j, 0), departure.transpose().sandwich(price));
            }
            Cost withHolds = Cost.of(weight, n);
            Optional<Lqr> next =
                    Symmetric.isPositiveDefinite(withHolds.r()) ? Lqr.solve(system, withHolds) : Optional.empty();
            if (next.isEmpty()) {
                break;
            }
            aware = Optional.of(withHolds);
            lqr = next.get();
        }
        return aware;
    }
}
