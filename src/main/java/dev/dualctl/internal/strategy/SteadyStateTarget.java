package dev.dualctl.internal.strategy;

import dev.dualctl.internal.estimate.ChiSquare;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.SteadyState;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Allocation;
import dev.dualctl.internal.settings.Settings;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** The steady state to hold for a setpoint, given a model and the input limits. */
public final class SteadyStateTarget {
    private SteadyStateTarget() {}

    /**
     * The map from (r, 1) to (x̄, ū). Inputs that this setpoint would take out of their range are held at its end, and
     * the others make up for them as well as they can.
     */
    public static Matrix map(LinearModel model, Settings settings, Matrix setpoint) {
        int n = settings.stateCount();
        Allocation allocation = settings.allocation();
        Map<Integer, Double> held = new HashMap<>();
        IntStream.range(0, settings.inputCount())
                .filter(allocation::isHeld)
                .forEach(j -> held.put(j, allocation.held().get(j, 0)));
        // With no setpoint, only a plan for the limits may take the inputs to where they are preferred.
        Matrix anchor = settings.trackedCount() > 0
                ? allocation.anchor()
                : allocation.isPartial() ? allocation.present() : Matrix.column(settings.initialInput());
        while (true) {
            Matrix map = SteadyState.map(model, settings.cost(), held, anchor);
            Matrix target = at(map, setpoint);
            int worst = -1;
            double worstExcess = 0;
            for (int i = 0; i < settings.inputCount(); i++) {
                double excess = target.get(n + i, 0) - settings.limits().clamp(i, target.get(n + i, 0));
                excess *= excess * settings.cost().r().get(i, i);
                if (excess > worstExcess && !held.containsKey(i)) {
                    worst = i;
                    worstExcess = excess;
                }
            }
            if (worst < 0) {
                return map;
            }
            held.put(worst, settings.limits().clamp(worst, target.get(n + worst, 0)));
        }
    }

    /** The model to aim by. At a setpoint of zero, an offset that neither the prior nor the data shows is not worth chasing. */
    public static LinearModel model(Estimate estimate, Settings settings, Matrix setpoint) {
        LinearModel model = Models.of(estimate, settings);
        boolean hasOffset = estimate.isSignificant(0)
                || settings.prior()
                        .flatMap(Settings.Prior::offset)
                        .filter(offset -> !offset.isZero())
                        .isPresent();
        return hasOffset || !setpoint.isZero() ? model : new LinearModel(model.system(), model.noise());
    }

    /** Applies a map to a setpoint. */
    public static Matrix at(Matrix map, Matrix setpoint) {
        return map.times(setpoint.above(Matrix.column(1)));
    }

    /** The state of the steady state for a setpoint. */
    public static Matrix nearestState(LinearModel model, Settings settings, Matrix setpoint) {
        return at(map(model, settings, setpoint), setpoint).block(0, 0, setpoint.rows(), 1);
    }

    /** Whether the model misses an equilibrium at the setpoint by more than its own uncertainty explains. */
    public static boolean isOutOfReach(Estimate estimate, Settings settings, Matrix setpoint) {
        int n = settings.stateCount();
        Matrix target;
        try {
            target = at(map(Models.of(estimate, settings), settings, setpoint), setpoint);
        } catch (ArithmeticException noEquilibrium) {
            return false;
        }
        // States that cost nothing may rest anywhere.
        Matrix wished = Matrix.of(
                target.rows(), 1, (i, j) -> (i < n && settings.cost().q().get(i, i) > 0 ? setpoint : target).get(i, 0));
        Matrix z = Matrix.column(1).above(StackedState.atRest(settings).times(wished));
        Matrix miss = estimate.theta().times(z).minus(wished.block(0, 0, n, 1));
        double doubt = z.dot(estimate.uncertainty().times(z));
        return miss.dot(Symmetric.solve(estimate.noise(), miss)) > ChiSquare.rarelyExceeded(n) * doubt;
    }
}
