package dev.dualctl.internal.study.everyday;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** One run of a plant under a controller. The noise and the loads depend on the seed and the step alone. */
final class Simulation {
    private final EverydayPlant plant;
    private final Conditions conditions;
    private final Matrix inverseGains;
    private final Noise sensorNoise;
    private final Noise loadNoise;

    /** Where the valves have been at each step. */
    private final List<double[]> positions = new ArrayList<>();

    /** The state of each fast lag, in the input's unit, and of each slow one. */
    private final double[] inner;

    private final double[] outputs;
    private final double[] wander;

    private Simulation(EverydayPlant plant, Conditions conditions) {
        this.plant = plant;
        this.conditions = conditions;
        inverseGains = Linear.solve(plant.gains(), Matrix.identity(plant.size()));
        sensorNoise = new Noise(plant.seed(), Noise.Stream.DISTURBANCE);
        loadNoise = new Noise(plant.seed(), Noise.Stream.LOADS);
        wander = new double[plant.size()];
        inner = perLoop(i -> conditions.start.input() * loop(i).rest());
        outputs = steadyOutputs(0, perLoop(i -> conditions.start.output() * loop(i).rest()));
    }

    static Trace run(EverydayPlant plant, Situation situation, Feedback feedback) {
        Simulation simulation = new Simulation(plant, situation.conditions(plant));
        List<Trace.Step> steps = new ArrayList<>();
        for (int t = 0; t < simulation.conditions.steps; t++) {
            steps.add(simulation.step(t, feedback));
        }
        return new Trace(steps);
    }

    private Trace.Step step(int t, Feedback feedback) {
        double[] setpoints = perSignal(i -> conditions.setpoints.at(t, plant.loopOf(i)));
        double[] readings = readings(t);
        double[] wanted = feedback.inputs(t, readings, setpoints);
        double[] inputs = perLoop(i -> Loop.withinLimits(wanted[i]));
        double[] loads = perLoop(i -> i == 0 ? conditions.load.apply(t, wander[i]) : wander[i]);
        double[] errors = perLoop(i -> outputs[i] - setpoints[i]);
        double[] holding = holdingInputs(t, setpoints, loads);
        double cost = 0;
        for (int i = 0; i < plant.size(); i++) {
            double effort = (inputs[i] - holding[i]) / loop(i).effort();
            cost += errors[i] * errors[i] + effort * effort;
        }
        positions.add(perLoop(i -> i == 0 ? conditions.valve.apply(t, inputs[i]) : inputs[i]));
        advance(t, loads);
        double largestError = Arrays.stream(errors).map(Math::abs).max().orElseThrow();
        return new Trace.Step(
                setpoints[0],
                setpoints[0] + errors[0],
                readings[0],
                inputs[0],
                positions.get(t)[0],
                loads[0],
                largestError,
                cost);
    }

    /** An inner state is read in the output's unit, as the value that the output is heading for. */
    private double[] readings(int t) {
        sensorNoise.at(t);
        double[] readings = perSignal(i -> conditions
                .sensors
                .apply(loop(plant.loopOf(i)).sensor())
                .reading(i < plant.size() ? outputs[i] : steadyOutputs(t, inner)[0], sensorNoise.gaussian()));
        readings[0] = conditions.reading.apply(t, readings[0]);
        return readings;
    }

    private void advance(int t, double[] loads) {
        loadNoise.at(t);
        for (int i = 0; i < plant.size(); i++) {
            int sent = t - loop(i).delay();
            double arriving = sent < 0
                    ? conditions.start.input() * loop(i).rest()
                    : positions.get(sent)[i];
            inner[i] = lagged(inner[i], arriving + loads[i], loop(i).fastLag());
            wander[i] = loop(i).load().next(wander[i], loadNoise.gaussian());
        }
        double[] steady = steadyOutputs(t, inner);
        Arrays.setAll(outputs, i -> lagged(outputs[i], steady[i], loop(i).slowLag()));
    }

    private double[] steadyOutputs(int t, double[] drives) {
        double[] effects = perLoop(i -> characteristic(i).effect(t, drives[i] - loop(i).rest()));
        return plant.gains().times(Matrix.column(effects)).toArray();
    }

    /** The inputs that hold the setpoints under the loads, or come nearest to it. */
    private double[] holdingInputs(int t, double[] setpoints, double[] loads) {
        Matrix effects = inverseGains.times(Matrix.copyOf(plant.size(), 1, setpoints, 0));
        return perLoop(i ->
                Loop.withinLimits(loop(i).rest() + characteristic(i).inverse(t, effects.get(i, 0)) - loads[i]));
    }

    private static double lagged(double state, double input, double lag) {
        return input + Loop.pole(lag) * (state - input);
    }

    private Loop loop(int i) {
        return plant.loops().get(i);
    }

    private Characteristic characteristic(int loop) {
        return loop == 0 ? conditions.characteristic : Characteristic.LINEAR;
    }

    private double[] perLoop(IntToDoubleFunction entry) {
        return vector(plant.size(), entry);
    }

    private double[] perSignal(IntToDoubleFunction entry) {
        return vector(plant.signals(), entry);
    }

    private static double[] vector(int size, IntToDoubleFunction entry) {
        double[] vector = new double[size];
        Arrays.setAll(vector, entry);
        return vector;
    }
}
