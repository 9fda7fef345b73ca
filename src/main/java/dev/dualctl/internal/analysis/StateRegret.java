package dev.dualctl.internal.analysis;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.SteadyState;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.SteadyStateTarget;
import dev.dualctl.internal.strategy.path.LoopResponses;
import java.util.Arrays;

/**
 * Compares a run, step by step, with the optimal regulator of a known plant. Costs are taken about the plant's own
 * steady state for the setpoint in force, or about the setpoint itself while that moves along a path.
 *
 * <p>The paired regret follows a twin that starts in the same state, runs the optimal gain, and meets the same
 * disturbances w = x⁺ − A x − B u − c. Where the run has a break, the twin starts again from the run's state.
 */
public final class StateRegret implements Regret {
    private final LinearModel plant;
    private Settings settings;
    private Lqr optimum;
    private ReferencePath path;

    /** The steps before the last change of the settings, and the sum of J* over them. */
    private long earlierSteps;

    private double earlierOptimum;

    private final double[] setpoint;
    private final double[] targetState;
    private final double[] targetInput;
    private final double[] lastState;
    private final double[] lastInput;
    private final double[] twinState;
    private final double[] twinInput;
    private final double[] predicted;
    private final double[] twinPredicted;
    private final double[] stateDeviation;
    private final double[] inputDeviation;

    private long steps;
    private double cost;
    private double twinCost;

    public StateRegret(LinearModel plant, Settings settings) {
        int n = settings.stateCount();
        int m = settings.inputCount();
        KnownPlant.requireSize(plant.system().states(), plant.system().inputs(), settings);
        this.plant = plant;
        this.settings = settings;
        optimum = optimum(plant, settings);
        path = new ReferencePath(settings);
        setpoint = new double[n];
        targetState = new double[n];
        targetInput = new double[m];
        lastState = new double[n];
        lastInput = new double[m];
        twinState = new double[n];
        twinInput = new double[m];
        predicted = new double[n];
        twinPredicted = new double[n];
        stateDeviation = new double[n];
        inputDeviation = new double[m];
    }

    @Override
    public void step(Sample sample, Action action) {
        if (action.error != null) {
            return;
        }
        if (steps == earlierSteps || !Arrays.equals(setpoint, action.setpoint)) {
            aimAt(action.setpoint);
        }
        if (steps > 0 && action.consecutive) {
            plant.predict(lastState, sample.hasApplied ? sample.applied : lastInput, predicted);
            plant.predict(twinState, twinInput, twinPredicted);
            for (int i = 0; i < twinState.length; i++) {
                twinState[i] = twinPredicted[i] + (sample.state[i] - predicted[i]);
            }
        } else {
            System.arraycopy(sample.state, 0, twinState, 0, twinState.length);
        }
        subtract(twinState, targetState, stateDeviation);
        Kernels.add(targetInput, 1, path.addition(action, this::responses), twinInput);
        optimum.gain().addProduct(-1, stateDeviation, twinInput);

        twinCost += costOf(twinState, twinInput);
        cost += costOf(sample.state, action.input);
        steps++;
        System.arraycopy(sample.state, 0, lastState, 0, lastState.length);
        System.arraycopy(action.input, 0, lastInput, 0, lastInput.length);
    }

    @Override
    public void change(Settings next) {
        earlierOptimum = (double) steps * optimalCost();
        earlierSteps = steps;
        settings = next;
        optimum = optimum(plant, next);
        path = new ReferencePath(next);
    }

    private static Lqr optimum(LinearModel plant, Settings settings) {
        return Lqr.solve(plant.system(), settings.cost())
                .orElseThrow(() -> new BadInputException("the plant cannot be stabilised, so it has no optimal cost"));
    }

    private LoopResponses responses() {
        int n = setpoint.length;
        Matrix map = SteadyState.map(plant, settings.cost());
        return LoopResponses.of(plant.system(), Matrix.identity(n), optimum.gain(), map.block(0, 0, map.rows(), n));
    }

    private void aimAt(double[] next) {
        System.arraycopy(next, 0, setpoint, 0, setpoint.length);
        Matrix wished = Matrix.column(setpoint);
        double[] target = new double[targetState.length + targetInput.length];
        if (!wished.isZero() || !plant.offset().isZero()) {
            try {
                target = SteadyStateTarget.at(SteadyStateTarget.map(plant, settings, wished), wished)
                        .toArray();
            } catch (ArithmeticException e) {
                throw new BadInputException("the plant has no steady state for the setpoint " + wished.transpose(), e);
            }
        }
        System.arraycopy(target, 0, targetState, 0, targetState.length);
        System.arraycopy(target, targetState.length, targetInput, 0, targetInput.length);
    }

    private double costOf(double[] state, double[] input) {
        subtract(state, path.isMoving() ? setpoint : targetState, stateDeviation);
        subtract(input, targetInput, inputDeviation);
        return settings.cost().at(stateDeviation, inputDeviation);
    }

    private static void subtract(double[] a, double[] b, double[] difference) {
        for (int i = 0; i < difference.length; i++) {
            difference[i] = a[i] - b[i];
        }
    }

    @Override
    public long steps() {
        return steps;
    }

    @Override
    public double cost() {
        return cost;
    }

    @Override
    public double optimalCost() {
        double now = optimum.averageCost(plant.noise());
        return earlierSteps == 0 ? now : (earlierOptimum + (double) (steps - earlierSteps) * now) / (double) steps;
    }

    @Override
    public double pairedRegret() {
        return cost - twinCost;
    }
}
