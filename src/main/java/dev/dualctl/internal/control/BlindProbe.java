package dev.dualctl.internal.control;

import dev.dualctl.internal.estimate.Evidence;
import dev.dualctl.internal.estimate.Tune;
import dev.dualctl.internal.linalg.Matrix;

/** The probing for when there is no model to plan with: at a cold start, and while the estimate cannot be stabilised. */
final class BlindProbe {
    /** Before the plant has shown any scale, each input moves by this share of the size that costs 1. */
    private static final double MODEST = 0.1;

    /** An input with a range never moves by more than this share of it. */
    private static final double SHARE_OF_RANGE = 0.2;

    private BlindProbe() {}

    /** Probing that costs about as much as the state moves in a step, so that its effect shows above the noise. */
    static Matrix covariance(Settings settings, Evidence evidence) {
        int m = settings.inputCount();
        double cost = Math.max(MODEST * MODEST, Tune.get("blind", 1) * movement(settings, evidence) / m);
        Limits limits = settings.limits();
        return Matrix.of(m, m, (i, j) -> {
            double most = SHARE_OF_RANGE
                    * (limits.inputMax().get(i, 0) - limits.inputMin().get(i, 0));
            return i == j ? Math.min(most * most, cost / settings.cost().r().get(i, i)) : 0;
        });
    }

    /** The mean cost of the part of the next state that the state before it does not explain by staying put. */
    private static double movement(Settings settings, Evidence evidence) {
        int n = settings.stateCount();
        Matrix data = evidence.data();
        Matrix change = data.block(0, data.columns() - n, data.rows(), n).minus(data.block(0, 1, data.rows(), n));
        return change.times(settings.cost().q()).dot(change) / Math.max(1, evidence.weight());
    }
}
