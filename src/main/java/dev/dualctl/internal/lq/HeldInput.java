package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Matrix;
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

    /** The stage cost with that addition, for a column of shares p₁, p₂, …. */
    public static Cost cost(LinearSystem system, Cost cost, Lqr nominal, Matrix shares) {
        int n = system.states();
        int m = system.inputs();
        Matrix held = system.theta().above(Matrix.zeros(m, n).beside(Matrix.identity(m)));
        Cost aware = cost;
        Lqr lqr = nominal;
        for (int round = 0; round < ROUNDS; round++) {
            Matrix price = lqr.inputPrice(system, cost);
            Matrix departure = new Lqr(lqr.costToGo(), Lqr.greedyGain(system, cost, lqr.costToGo())).departure();
            Matrix weight = cost.weight();
            for (int j = 0; j < shares.rows(); j++) {
                departure = departure.times(held);
                weight = weight.plus(shares.get(j, 0), departure.transpose().sandwich(price));
            }
            Optional<Lqr> next = Lqr.solve(system, Cost.of(weight, n));
            if (next.isEmpty()) {
                break;
            }
            aware = Cost.of(weight, n);
            lqr = next.get();
        }
        return aware;
    }
}
