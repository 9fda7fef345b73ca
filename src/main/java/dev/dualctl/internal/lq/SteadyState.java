package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import java.util.Map;

/** The equilibrium x̄ = A x̄ + B ū + c that is nearest to a setpoint r in the weight Q; of several, the cheapest. */
public final class SteadyState {
    /** The weight of the input against that of the state. It only breaks ties, and refinement removes its bias. */
    private static final double TIE_BREAK = 1e-10;

    private SteadyState() {}

    /** The map from (r, 1) to (x̄, ū). It is an {@link ArithmeticException} if the model has no such equilibrium. */
    public static Matrix map(LinearModel model, Cost cost) {
        return map(model, cost, Map.of());
    }

    /** The same, with some inputs, by index, held at given values. */
    public static Matrix map(LinearModel model, Cost cost, Map<Integer, Double> held) {
        return map(model, cost, held, Matrix.zeros(model.system().inputs(), 1));
    }

    /** The same, where of several the one is taken whose other inputs are nearest to an anchor. */
    public static Matrix map(LinearModel model, Cost cost, Map<Integer, Double> held, Matrix anchor) {
        int n = model.system().states();
        int m = model.system().inputs();
        Matrix free = Matrix.of(m, m, (i, j) -> i == j && !held.containsKey(i) ? 1 : 0);
        Matrix fixed = Matrix.of(m, n + 1, (i, j) -> j == n ? held.getOrDefault(i, 0.0) : 0);
        Matrix offset = Matrix.zeros(n, n)
                .beside(model.offset())
                .plus(model.system().b().times(fixed));

        // ┌ Q      0    (I−A)ᵀ ┐ ┌ x̄ ┐   ┌ Q r   ┐
        // │ 0      εR   −Bᵀ    │ │ ū │ = │ εR ū₀ │   where ū₀ is the anchor at first, and then the first solution
        // └ I−A   −B     0     ┘ └ μ ┘   └ c     ┘
        Matrix effort = Matrix.of(m, m, (i, j) -> i == j ? TIE_BREAK * cost.r().get(i, i) : 0)
                .plus(
                        TIE_BREAK,
                        free.sandwich(
                                Matrix.of(m, m, (i, j) -> i == j ? 0 : cost.r().get(i, j))));
        Matrix balance = Matrix.identity(n)
                .minus(model.system().a())
                .beside(model.system().b().times(free).times(-1));
        Matrix conditions =
                new Cost(cost.q(), effort).weight().beside(balance.transpose()).above(balance.padded(n, 2 * n + m));
        Matrix solution = Matrix.zeros(n, n + 1).above(Matrix.zeros(m, n).beside(free.times(anchor)));
        for (int round = 0; round < 2; round++) {
            Matrix pull = effort.times(solution.block(n, 0, m, n + 1));
            solution = Linear.solve(
                    conditions, cost.q().padded(n, n + 1).above(pull).above(offset));
        }
        return solution.block(0, 0, n, n + 1)
                .above(solution.block(n, 0, m, n + 1).plus(fixed));
    }
}
