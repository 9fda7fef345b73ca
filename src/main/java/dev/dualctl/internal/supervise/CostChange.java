package dev.dualctl.internal.supervise;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import java.util.stream.IntStream;

/** What a change of the cost's weights does to the cost of a step under a law. */
record CostChange(Cost before, Supervisor.Forecaster underOld, Cost after, Supervisor.Forecaster underNew) {
    /** By the estimate. If that has no opinion, it is the most that any signal's weight has grown, so that no law is held to too low a cost. */
    double factor(ControlLaw law) {
        if (before.equals(after)) {
            return 1;
        }
        return underOld.forecast(law)
                .flatMap(old -> underNew.forecast(law).map(now -> now.meanCost() / old.meanCost()))
                .filter(ratio -> ratio > 0 && Double.isFinite(ratio))
                .orElseGet(this::largestRatio);
    }

    private double largestRatio() {
        Matrix old = before.weight();
        Matrix now = after.weight();
        return IntStream.range(0, old.rows())
                .filter(i -> old.get(i, i) > 0)
                .mapToDouble(i -> now.get(i, i) / old.get(i, i))
                .max()
                .orElse(1);
    }
}
