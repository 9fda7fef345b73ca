package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Solves X = F X Fᵀ + W for a stable F by doubling: after k rounds the sum Σ Fⁱ W Fⁱᵀ has 2ᵏ terms. The powers of F
 * are kept, so further right-hand sides are cheap.
 */
public final class Lyapunov {
    /** 2⁴⁴ terms reach closed loops that decay by a part in 10¹¹ a step; slower ones count as unstable. */
    private static final int MAX_DOUBLINGS = 44;

    /** Far enough below rounding that states in very different units cannot hide a term. */
    private static final double NEGLIGIBLE = 1e-24;

    private final List<Matrix> powers;

    private Lyapunov(List<Matrix> powers) {
        this.powers = powers;
    }

    /** The solver for F, or nothing if F is not stable. */
    public static Optional<Lyapunov> of(Matrix f) {
        List<Matrix> powers = new ArrayList<>();
        Matrix power = f;
        while (powers.size() < MAX_DOUBLINGS && power.isFinite()) {
            powers.add(power);
            power = power.times(power);
            if (power.norm() < NEGLIGIBLE) {
                return Optional.of(new Lyapunov(powers));
            }
        }
        return Optional.empty();
    }

    /** X = F X Fᵀ + W: the stationary covariance under noise W. */
    public Matrix covariance(Matrix noise) {
        Matrix sum = noise;
        for (Matrix power : powers) {
            sum = sum.plus(power.sandwich(sum));
        }
        return sum;
    }

    /** P = Fᵀ P F + W: the cost-to-go under stage weight W. */
    public Matrix costToGo(Matrix weight) {
        Matrix sum = weight;
        for (Matrix power : powers) {
            sum = sum.plus(power.transpose().sandwich(sum));
        }
        return sum;
    }
}
