package dev.dualctl.internal.analysis;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.rig.Lqg;
import dev.dualctl.internal.sim.rig.Rig;
import java.util.Arrays;

/**
 * Compares a run with LQG that knows a plant with outputs. The twin's readings are the run's, plus the plant's answer to the
 * difference of their inputs, so it meets the same loads and the same noise without either being known. Costs are taken on
 * the readings, and about the input that holds the setpoint under the load that the twin's filter finds. Setpoints and loads
 * have no steady mean, so J* is the twin's mean cost.
 */
public final class OutputRegret implements Regret {
    private Settings settings;
    private final Lqg twin;
    private ReferencePath path;
    private final Superposition difference;
    private final double[] lastInput;
    private final double[] twinReading;
    private final double[] error;
    private final double[] effort;

    private double[] twinInput = {};
    private long steps;
    private double cost;
    private double twinCost;

    OutputRegret(KnownPlant.OfOutputs plant, Settings settings) {
        this.settings = settings;
        Rig rig = plant.rig();
        KnownPlant.requireSize(rig.outputs(), rig.inputs(), settings);
        twin = new Lqg(
                rig, settings.cost(), settings.limits(), plant.walks().orElse(Lqg.Walks.usual(rig, settings.cost())));
        difference = plant.superposition(settings);
        path = new ReferencePath(settings);
        lastInput = new double[rig.inputs()];
        twinReading = new double[rig.outputs()];
        error = new double[rig.outputs()];
        effort = new double[rig.inputs()];
    }

    @Override
    public void step(Sample sample, Action action) {
        if (action.error != null) {
            return;
        }
        Kernels.copy(sample.state, twinReading);
        if (steps > 0) {
            twin.applied(twinInput);
            difference.advance(sample, action, sample.hasApplied ? sample.applied : lastInput, twinInput, twinReading);
        }
        twinInput = twin.input(twinReading, Matrix.column(action.setpoint));
        double[] ahead = path.addition(action, () -> twin.responses(settings.stateCount()));
        Arrays.setAll(twinInput, j -> settings.limits().clamp(j, twinInput[j] + ahead[j]));
        double[] holding = twin.holding().toArray();
        Arrays.setAll(holding, j -> settings.limits().clamp(j, holding[j]));
        twinCost += costOf(twinReading, twinInput, action.setpoint, holding);
        cost += costOf(sample.state, action.input, action.setpoint, holding);
        Kernels.copy(action.input, lastInput);
        steps++;
    }

    @Override
    public void change(Settings next) {
        settings = next;
        path = new ReferencePath(next);
        twin.retune(next.cost(), next.limits());
    }

    private double costOf(double[] reading, double[] input, double[] setpoint, double[] holding) {
        Kernels.add(reading, -1, setpoint, error);
        Kernels.add(input, -1, holding, effort);
        return settings.cost().at(error, effort);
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
        return twinCost / (double) Math.max(1, steps);
    }

    @Override
    public double pairedRegret() {
        return cost - twinCost;
    }
}
