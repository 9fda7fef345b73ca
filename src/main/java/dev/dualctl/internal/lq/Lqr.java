package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import java.util.Arrays;
import java.util.Optional;

/**
 * The steady-state regulator u = −K x, from the stabilising root P of the discrete algebraic Riccati equation
 *
 * <pre>P = Q + AᵀPA − (N + AᵀPB) (R + BᵀPB)⁻¹ (N + AᵀPB)ᵀ.</pre>
 *
 * Doubling finds a stabilising gain and Newton's method polishes it, since Newton cannot leave the stabilising root.
 */
public record Lqr(Matrix costToGo, Matrix gain) {
    private static final int MAX_DOUBLINGS = 60;
    private static final int MAX_NEWTON_STEPS = 60;

    /** The regulator, or nothing if no gain stabilises the system. R must be positive definite. */
    public static Optional<Lqr> solve(LinearSystem system, Cost cost) {
        return polished(system, cost, cost).or(() -> polished(system, cost, seeingEveryState(system, cost)));
    }

    /** The same by doubling alone: several times faster, but only for a cost that sees every unstable mode. */
    public static Optional<Lqr> unpolished(LinearSystem system, Cost cost) {
        return doubling(system, cost, 1e-6);
    }

    /** J = Tr(P Σw), the mean cost of a step. */
    public double averageCost(Matrix noise) {
        return costToGo.dot(noise);
    }

    /** The expected cost of some steps and of the state they end in, from a first state of second moment X₀. */
    public double costOver(long steps, Matrix initialMoment, Matrix noise) {
        return costToGo.dot(initialMoment) + steps * averageCost(noise);
    }

    /** [K I], which takes z = (x, u) to the input's departure from this regulator. */
    public Matrix departure() {
        return gain.beside(Matrix.identity(gain.rows()));
    }

    /** Ψ = R + BᵀPB: a departure v costs vᵀΨ v in the end. */
    public Matrix inputPrice(LinearSystem system, Cost cost) {
        return cost.r().plus(system.b().transpose().sandwich(costToGo));
    }

    /** K = (R + BᵀPB)⁻¹ (Nᵀ + BᵀPA), the best gain for one step that ends in the cost-to-go P. */
    static Matrix greedyGain(LinearSystem system, Cost cost, Matrix costToGo) {
        Matrix bp = system.b().transpose().times(costToGo);
        return Symmetric.solve(
                cost.r().plus(bp.times(system.b())), cost.cross().transpose().plus(bp.times(system.a())));
    }

    private static Optional<Lqr> polished(LinearSystem system, Cost cost, Cost forFirstGain) {
        return doubling(system, forFirstGain, 1e-10).flatMap(first -> newton(system, cost, first.gain));
    }

    /** The structure-preserving doubling algorithm: round k gives the cost-to-go H of 2ᵏ steps. */
    private static Optional<Lqr> doubling(LinearSystem system, Cost cost, double tolerance) {
        int n = system.states();
        try {
            Matrix rInverse = Symmetric.inverse(cost.r());
            Matrix a = system.closedLoop(rInverse.times(cost.cross().transpose()));
            Matrix g = system.b().sandwich(rInverse);
            Matrix h = cost.q().minus(cost.cross().sandwich(rInverse));
            for (int k = 0; k < MAX_DOUBLINGS && h.isFinite(); k++) {
                // W = I + G H;  H ← H + Aᵀ H W⁻¹ A;  G ← G + A W⁻¹ G Aᵀ;  A ← A W⁻¹ A
                Matrix solved = Linear.solve(Matrix.identity(n).plus(g.times(h)), a.beside(g));
                Matrix wa = solved.block(0, 0, n, n);
                Matrix next = h.plus(a.transpose().times(h).times(wa)).symmetrised();
                if (change(h, next) < tolerance) {
                    return Optional.of(new Lqr(next, greedyGain(system, cost, next)));
                }
                h = next;
                g = g.plus(a.sandwich(solved.block(0, n, n, n)));
                a = a.times(wa);
            }
            return Optional.empty();
        } catch (ArithmeticException breakdown) {
            return Optional.empty();
        }
    }

    /** Policy iteration from a gain; nothing if that gain does not stabilise. */
    private static Optional<Lqr> newton(LinearSystem system, Cost cost, Matrix start) {
        Lqr best = null;
        Matrix gain = start;
        double lastChange = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
            Optional<Lyapunov> loop = Lyapunov.of(system.closedLoop(gain));
            if (loop.isEmpty()) {
                break;
            }
            Matrix costToGo = loop.get().costToGo(cost.underGain(gain));
            double change = best == null ? 1 : change(best.costToGo, costToGo);
            best = new Lqr(costToGo, gain);
            if (change < 1e-13 || (change < 1e-6 && change >= lastChange)) {
                break;
            }
            lastChange = change;
            try {
                gain = greedyGain(system, cost, costToGo);
            } catch (ArithmeticException lostToRounding) {
                break;
            }
        }
        return Optional.ofNullable(best).filter(lqr -> lqr.costToGo.isFinite());
    }

    /** A cost with weight on every state, so that doubling stabilises the modes that the true cost cannot see. */
    private static Cost seeingEveryState(LinearSystem system, Cost cost) {
        Matrix reach = system.b().sandwich(Symmetric.inverse(cost.r()));
        for (int i = 1; i < system.states(); i++) {
            reach = reach.plus(system.a().sandwich(reach));
        }
        double[] weights = Symmetric.deviations(reach);
        Arrays.setAll(weights, i -> cost.q().get(i, i) + (weights[i] > 0 ? 1 / (weights[i] * weights[i]) : 0));
        return new Cost(Matrix.diagonal(weights), cost.r());
    }

    /** The largest relative change on the diagonal, which bounds the others since the iterates are ordered. */
    private static double change(Matrix before, Matrix after) {
        double largest = 0;
        for (int i = 0; i < before.rows(); i++) {
            double difference = Math.abs(after.get(i, i) - before.get(i, i));
            if (difference != 0) {
                largest =
                        Math.max(largest, difference / Math.max(Math.abs(after.get(i, i)), Math.abs(before.get(i, i))));
            }
        }
        return largest;
    }
}
