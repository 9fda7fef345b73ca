package dev.dualctl.internal.supervise;

import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Settings;
import java.util.Optional;

/**
 * How far from its data an estimate is believed. At a steady state z̄ = (1, s̄, ū) with the leverage h = z̄ᵀ Λ⁻¹ z̄, all that is
 * known is worth 1 / h rows. What was learnt at rest, under friction or a sensor's steps, says little about a move beyond
 * that, and a model from the move's first rows says less. A prior is meant for the whole range.
 */
public final class TrustRegion {
    /** Fewer rows than this may be from a plant that was only passing through. */
    private static final int MIN_ROWS = 10;

    private TrustRegion() {}

    /** Whether the data reaches a steady state (s̄, ū). */
    public static boolean contains(Estimate estimate, Matrix resting) {
        Matrix z = estimate.affine() ? Matrix.column(1).above(resting) : resting;
        return MIN_ROWS * z.dot(estimate.uncertainty().times(z)) <= 1;
    }

    /**
     * The share α of the way from one target (s̄, ū) to the next that is worth going. Under the gain, the whole way would move the model's
     * steady state by Δ = (Δs, Δu). That is meant to save ‖Δs‖²_Q, and the model's errors make it cost ΔᵀΛ⁻¹Δ times what a lasting Σw does, so
     *
     * <pre>α = saving / (saving + risk).</pre>
     *
     * An input whose effect the estimate has all but lost is then not sent far to cancel a small drift. The saving counts as at least
     * the cost of the noise, so that a harmless move is made whatever it is for. A model that the gain does not stabilise has no
     * steady state under it, and moves nothing.
     */
    public static double shareOfMove(Estimate estimate, Settings settings, Matrix gain, Matrix from, Matrix to) {
        LinearSystem system = Models.stacked(estimate, settings);
        int size = system.states();
        Matrix closedLoop = system.closedLoop(gain);
        Optional<Lyapunov> loop = Lyapunov.of(closedLoop);
        if (loop.isEmpty()) {
            return 0;
        }
        Matrix lasting = Linear.solve(Matrix.identity(size).minus(closedLoop), Matrix.identity(size));
        Matrix push = gain.beside(Matrix.identity(gain.rows())).times(to.minus(from));
        Matrix states = lasting.times(system.b()).times(push);
        Matrix move = states.above(push.minus(gain.times(states)));
        Matrix q = StackedState.cost(settings).q();
        Matrix noise = estimate.noise().padded(size, size);
        double saving = q.dot(states.times(states.transpose()).plus(loop.get().covariance(noise)));
        double risk = move.dot(estimate.uncertainty()
                        .block(1, 1, move.rows(), move.rows())
                        .times(move))
                * q.dot(lasting.sandwich(noise));
        return risk > 0 ? saving / (saving + risk) : 1;
    }
}
