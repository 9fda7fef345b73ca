package dev.dualctl.internal.strategy.start;

import dev.dualctl.internal.estimate.SufficientStatistics;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;

/** The probing for when there is no model to plan it with. Its size comes from the cost, so it follows any units. */
public final class ModelFreeProbe {
    /** A probe is this share of the size that costs 1, or that costs as much as the distance to the setpoint. */
    private static final double MODEST = 0.1;

    /** It costs at least this share of what a disturbance does. */
    private static final double SHARE_OF_NOISE = 0.5;

    /** An input with a range never moves by more than this share of it. */
    private static final double SHARE_OF_RANGE = 0.2;

    private ModelFreeProbe() {}

    /** For a cold start: in step with how far the state has moved by itself, so that its effect will show above that. */
    public static Matrix first(Settings settings, SufficientStatistics statistics, Matrix miss) {
        int n = settings.stateCount();
        Matrix data = statistics.data();
        Matrix change = data.block(0, data.columns() - n, data.rows(), n).minus(data.block(0, 1, data.rows(), n));
        return above(settings, change.transpose().times(change).times(1 / Math.max(1, statistics.weight())), miss);
    }

    /**
     * Probing of every input that shows above disturbances of a given covariance. An input with a range, which bounds
     * what it can do, may cost as much as the miss; any other far less.
     */
    public static Matrix above(Settings settings, Matrix noise, Matrix miss) {
        int m = settings.inputCount();
        double minCost =
                Math.max(MODEST * MODEST, SHARE_OF_NOISE * settings.cost().q().dot(noise));
        return Matrix.of(m, m, (i, j) -> {
            double max = SHARE_OF_RANGE * settings.limits().inputRange(i);
            double share = Double.isFinite(max) ? 1 : MODEST * MODEST;
            double cost = Math.max(minCost, share * settings.cost().ofState(miss));
            return i == j ? Math.min(max * max, cost / m / settings.cost().r().get(i, i)) : 0;
        });
    }
}
