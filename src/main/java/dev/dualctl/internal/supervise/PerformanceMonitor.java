package dev.dualctl.internal.supervise;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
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
 * and their mean is the law's cost of a step. Without a forecast of V, δ is the stage cost c.
 *
 * <p>The excess y = δ − c / 2 leaves some slack for a model that is only roughly right, in a transient that is far larger than
 * the noise. Without V, it is also credited with the fall of c below its recent mean, as after a load.
 */
final class PerformanceMonitor implements Stateful {
    /** Before the first forecast, a disturbance is taken to go on costing for this many steps. */
    private static final double USUAL_SETTLING_STEPS = 10;

    /** After this many settling times, the cost of a load has long been falling. */
    private static final double AFTERMATH = 4;

    /** A law fails in three steps at the soonest. */
    static final double FEWEST_STEPS = 2.5;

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
    private double recentCost;
    private double difference;
    private double excess;
    private double errorCost;
    private double lastErrorCost;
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
        setpointMove = costOfMove(held);
        System.arraycopy(held, 0, reference, 0, miss.length);
        aim(law, target);
        for (int i = 0; i < miss.length; i++) {
            miss[i] = target[i] - reference[i];
        }
        targetCost = action.guidance.onPath ? 0 : settings.cost().q().form(miss, miss);
        setpointMove =
                Math.max(setpointMove, inputPrice().form(action.guidance.anticipation, action.guidance.anticipation));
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
            departure[i] = action.input[i] - settings.limits().clamp(i, departure[i] + action.guidance.anticipation[i]);
        }
        return inputPrice().form(departure, departure);
    }

    private Matrix inputPrice() {
        return forecast == null ? settings.cost().r() : forecast.inputPrice();
    }

    /** Takes in what came of the last answer: the row (1, s, u, x⁺), and the stacked state that followed it. */
    void observe(double[] row, double[] nextState) {
        lastErrorCost = errorCost;
        errorCost = settings.cost().q().form(deviate(nextState, target), deviation);
        difference = stageCost;
        predictionError = 0;
        double slack = stageCost / 2;
        if (forecast != null && forecast.value().isPresent()) {
            CostForecast.Value value = forecast.value().get();
            double reached = value.costToGo().form(deviate(nextState, target), deviation);
            Arrays.fill(deviation, 0);
            value.model().addProduct(1, row, deviation);
            Kernels.add(nextState, -1, deviation, miss);
            predictionError = settings.cost().q().form(miss, miss);
            double predicted = value.costToGo().form(deviate(deviation, target), deviation);
            difference = reached - CostForecast.DISCOUNT * predicted + targetCost;
        } else if (forecast != null) {
            slack += recentCost - stageCost;
        }
        recentCost += (stageCost - recentCost) / Math.max(1, settlingSteps);
        excess = difference - slack;
    }

    /** Converts the last steps' measures to another cost. */
    void scale(double factor) {
        stageCost *= factor;
        targetCost *= factor;
        recentCost *= factor;
        difference *= factor;
        errorCost *= factor;
    }

    /** What the state that followed costs, without any input. */
    double errorCost() {
        return errorCost;
    }

    /** What the miss of the model's prediction costs as an error; zero without a forecast of V. */
    double predictionError() {
        return predictionError;
    }

    boolean errorHasFallen() {
        return errorCost < lastErrorCost;
    }

    /** δ. */
    double temporalDifference() {
        return difference;
    }

    /** y. */
    double excess() {
        return excess;
    }

    /** The larger of the last step's two measures. */
    double lastCost() {
        return Math.max(difference, stageCost);
    }

    /** The cost of the last step. A target that falls short of the setpoint is charged for that. */
    double stageCost() {
        return stageCost;
    }

    /** What the change from the last answer's setpoint to the head of {@code held} costs as an error. */
    double costOfMove(double[] held) {
        for (int i = 0; i < miss.length; i++) {
            miss[i] = held[i] - reference[i];
        }
        return settings.cost().q().form(miss, miss);
    }

    /** The cost that δ is bound to show under any law: the setpoint's change at the last step or what its path called for, and the probe. */
    double foreseenCost() {
        return Math.max(setpointMove, forecast == null ? 0 : forecast.probeCost());
    }

    /**
     * More steps than one disturbance can keep y high for. With a forecast of V its whole cost shows at once, and one bad
     * reading spoils two steps.
     *
     * @param ownDoing whether the law's own moves explain the cost, so that it gets no time
     */
    double fewestSteps(boolean ownDoing) {
        boolean lingers = !ownDoing && forecast != null && forecast.value().isEmpty();
        return Math.max(FEWEST_STEPS, lingers ? AFTERMATH * settlingSteps : 0);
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

    @Override
    public void declare(Archive archive) {
        archive.numbers("reference", reference);
        archive.numbers("target", target);
        settlingSteps = archive.number("settlingSteps", settlingSteps);
        hadForecast = archive.flag("hadForecast", hadForecast);
        stageCost = archive.number("stageCost", stageCost);
        targetCost = archive.number("targetCost", targetCost);
        setpointMove = archive.number("setpointMove", setpointMove);
        recentCost = archive.number("recentCost", recentCost);
        difference = archive.number("difference", difference);
        excess = archive.number("excess", excess);
        errorCost = archive.number("errorCost", errorCost);
        lastErrorCost = archive.number("lastErrorCost", lastErrorCost);
        forecast = archive.nullable("forecast", forecast, CostForecast.FORM);
    }
}
