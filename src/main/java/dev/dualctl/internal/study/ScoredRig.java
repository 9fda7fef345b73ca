package dev.dualctl.internal.study;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.sim.rig.Rig;
import dev.dualctl.internal.sim.rig.RigPlant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * A rig that notes what each step truly costs: on the outputs without the sensors' errors, and about the input that truly
 * holds the setpoint under the load.
 */
public final class ScoredRig implements Plant {
    private final Rig rig;
    private final RigPlant plant;
    private final Settings settings;
    private final Trajectory firstLoop;
    private final double[] costs;
    private final double[] errorCosts;
    private final BitSet outside = new BitSet();

    private Matrix condition = Matrix.column();
    private double[] holding = {};
    private int steps;

    ScoredRig(Rig rig, Settings settings, int maxSteps, long seed) {
        this.rig = rig;
        this.settings = settings;
        plant = new RigPlant(rig, seed);
        firstLoop = Trajectory.ofLength(maxSteps);
        costs = firstLoop.cost();
        errorCosts = new double[maxSteps];
    }

    @Override
    public double[] state() {
        return plant.state();
    }

    @Override
    public Optional<Matrix> setpoint() {
        return plant.setpoint().or(settings::setpoint).map(setpoint -> setpoint.padded(rig.outputs(), 1));
    }

    @Override
    public boolean hasFailed() {
        return plant.hasFailed();
    }

    @Override
    public void step(double[] input) {
        Matrix setpoint = setpoint().orElseThrow();
        Matrix load = plant.load();
        if (!condition.equals(setpoint.above(load))) {
            condition = setpoint.above(load);
            holding = rig.equilibrium(setpoint, load, settings.cost()).input().toArray();
        }
        double[] error = Matrix.column(plant.outputs())
                .minus(setpoint)
                .padded(settings.stateCount(), 1)
                .toArray();
        double[] effort = new double[input.length];

        Kernels.add(input, -1, holding, effort);
        firstLoop.output()[steps] = plant.outputs()[0];
        firstLoop.input()[steps] = input[0];
        firstLoop.setpoint()[steps] = setpoint.get(0, 0);
        firstLoop.load()[steps] = load.rows() == 0 ? 0 : load.get(0, 0);
        costs[steps] = settings.cost().at(error, effort);
        errorCosts[steps] = settings.cost().q().form(error, error);
        outside.set(steps++, settings.limits().violatedState(plant.outputs()) >= 0);
        plant.step(input);
    }

    /** The first output, input and load, with the cost of all. */
    public Trajectory firstLoop() {
        return firstLoop;
    }

    int steps() {
        return steps;
    }

    /** Of the steps from {@code first} up to {@code end}; infinite if the plant failed before. */
    double cost(int first, int end) {
        return end > steps
                ? Double.POSITIVE_INFINITY
                : Arrays.stream(costs, first, end).sum();
    }

    /** The largest √(eᵀQ e) before a step. */
    double peakError(int end) {
        return Math.sqrt(Arrays.stream(errorCosts, 0, end).max().orElse(0));
    }

    /** How many steps before this one had an output outside its limits. */
    int stepsOutside(int end) {
        return outside.get(0, end).cardinality();
    }
}
