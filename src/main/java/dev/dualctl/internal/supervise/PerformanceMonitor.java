package dev.dualctl.internal.supervise;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Measures the law in force, step by step and without allocating. The stage cost itself says little about a law: a new
 * setpoint, a probe or a saturated input raises it under any law. So this takes the temporal difference
 *
 * <pre>δ = V(s⁺) − λ V(ŝ⁺),    V(s) = (s − s̄)ᵀ P (s − s̄),</pre>
 *
 * between the next state and the model's prediction of it. The δ add up to the real cost less all that the model foresaw,
 * and their mean is the law's cost of a step. Without a forecast of V, δ is the stage cost.
 */
final class PerformanceMonitor {
    /** Before the first forecast, a disturbance is taken to go on costing for this many steps. */
    private static final double USUAL_SETTLING_STEPS = 10;

    /** Most of a disturbance's cost is over after this many settling times. */
    private static final double AFTERMATH = 2;

    private final Settings settings;
    private final double[] reference;
    private final double[] increments;
    private final double[] safeInput;

    /** (s̄, ū) of the law in force, and of the other law. */
    private final double[] target;

    private final double[] otherTarget;
    private final double[] deviation;
    private final double[] departure;
    private final double[] miss;

    private @Nullable CostForecast forecast;
    private double settlingSteps = USUAL_SETTLING_STEPS;
    private boolean hadForecast;
    private double stageCost;
    private double targetCost;
    private double setpointMove;
    private double predictionError;

    /** @param increments ξ, which the loop keeps up to date */
    PerformanceMonitor(Settings settings, double[] increments) {
        this.increments = increments;
        safeInput = settings.limits().safe();
        this.settings = settings;
        int size = StackedState.size(settings);
        reference = new double[settings.stateCount() + 1];
        reference[settings.stateCount()] = 1;
        target = new double[size + settings.inputCount()];
        otherTarget = new double[target.length];
        deviation = new double[size];
        departure = new double[settings.inputCount()];
        miss = new double[settings.stateCount()];
    }

    void expect(@Nullable CostForecast next) {
        forecast = next;
        if (next != null) {
            settlingSteps = Math.min(CostForecast.HORIZON / 2, next.settlingSteps());
        } else if (hadForecast) {
            // The estimate says that the law is unstable, so it gets no time to settle.
            settlingSteps = 1;
        }
        hadForecast |= next != null;
    }

    /** Notes an answer under a law, for the setpoint that is the head of {@code held}. */
    void acted(Action action, ControlLaw law, double[] held) {
        for (int i = 0; i < miss.length; i++) {
            miss[i] = held[i] - reference[i];
        }
        setpointMove = settings.cost().q().form(miss, miss);
        System.arraycopy(held, 0, reference, 0, miss.length);
        aim(law, target);
        for (int i = 0; i < miss.length; i++) {
            miss[i] = target[i] - reference[i];
        }
        targetCost = settings.cost().q().form(miss, miss);
        stageCost = action.cost + targetCost;
    }

    /** vᵀΨ v for the difference v between that answer and another law's: about what the difference costs. */
    double departureCost(double[] state, Action action, ControlLaw other) {
        if (other instanceof IncrementalLaw incremental) {
            incremental.hold(increments, safeInput, departure);
            other.steadyGain().addProduct(-1, increments, departure);
        } else {
            aim(other, otherTarget);
            System.arraycopy(otherTarget, deviation.length, departure, 0, departure.length);
            other.steadyGain().addProduct(-1, deviate(state, otherTarget), departure);
        }
        for (int i = 0; i < departure.length; i++) {
            departure[i] = action.input[i] - settings.limits().clamp(i, departure[i]);
        }
        return (forecast == null ? settings.cost().r() : forecast.inputPrice()).form(departure, departure);
    }

    /** δ of the last answer, from the row (1, s, u, x⁺) and the stacked state that followed it. */
    double temporalDifference(double[] row, double[] nextState) {
        if (forecast == null || forecast.value().isEmpty()) {
            return stageCost;
        }
        CostForecast.Value value = forecast.value().get();
        double reached = value.costToGo().form(deviate(nextState, target), deviation);
        Arrays.fill(deviation, 0);
        value.model().addProduct(1, row, deviation);
        for (int i = 0; i < miss.length; i++) {
            miss[i] = nextState[i] - deviation[i];
        }
        predictionError = settings.cost().q().form(miss, miss);
        return reached
                - CostForecast.DISCOUNT * value.costToGo().form(deviate(deviation, target), deviation)
                + targetCost;
    }

    /** The cost of the last step. A target that falls short of the setpoint is charged for that. */
    double stageCost() {
        return stageCost;
    }

    /** What a stacked state's distance from the target costs, without the input. */
    double errorCost(double[] state) {
        return settings.cost().q().form(deviate(state, target), deviation);
    }

    /** The cost that δ is bound to show under any law: the setpoint's change at the last step, and the probe. */
    double foreseenCost() {
        return Math.max(setpointMove, forecast == null ? 0 : forecast.probeCost());
    }

    /** For how many steps one disturbance goes on raising δ. With a forecast of V, its whole cost shows at once. */
    double aftermathSteps() {
        return forecast == null || forecast.value().isPresent() ? 0 : AFTERMATH * settlingSteps;
    }

    /** What the last error of prediction costs as a state. */
    double predictionError() {
        return predictionError;
    }

    double settlingSteps() {
        return settlingSteps;
    }

    /** The cost of a step that the model promises, or zero. */
    double promisedCost() {
        return forecast == null ? 0 : forecast.meanCost() + targetCost;
    }

    private void aim(ControlLaw law, double[] into) {
        Arrays.fill(into, 0);
        if (law instanceof IncrementalLaw) {
            System.arraycopy(reference, 0, into, 0, miss.length);
        } else {
            law.target().addProduct(1, reference, into);
        }
    }

    private double[] deviate(double[] state, double[] from) {
        for (int i = 0; i < deviation.length; i++) {
            deviation[i] = state[i] - from[i];
        }
        return deviation;
    }
}
