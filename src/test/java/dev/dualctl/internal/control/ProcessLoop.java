package dev.dualctl.internal.control;

import dev.dualctl.internal.sense.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;

/** A lag behind a dead time, with a noisy sensor, under a controller. Any of it may be changed between steps. */
final class ProcessLoop {
    static final double NOISE = 0.02;

    final Bench bench;
    final Random random = new Random(1);
    final List<Double> applied = new ArrayList<>();
    final List<Double> outputs = new ArrayList<>();
    double pole = 0.9;
    int delay = 4;
    double setpoint;
    double output;

    /** It acts like the input, with the same dead time, and is sent if the controller has a disturbance. */
    DoubleSupplier load = () -> 0;

    /** The error of that reading. */
    double misread;

    /** Moves the input in place of the controller, from the error, unless it is null. */
    DoubleUnaryOperator operator;

    /** What the sensor makes of a sound reading, and the valve of the input. */
    DoubleUnaryOperator sensor = reading -> reading;

    DoubleUnaryOperator valve = input -> input;

    private final List<Double> pipe = new ArrayList<>();

    ProcessLoop(String keys) {
        this(Bench.of("{inputs: 1, cost: {Q: 1, R: 0.05}, %s}", keys));
    }

    ProcessLoop(Bench bench) {
        this.bench = bench;
    }

    /** A heater of 0 to 100 % with a tolerance of 0.5, whose output settles where its input is. */
    static ProcessLoop heater(String measured, String keys) {
        ProcessLoop loop = new ProcessLoop(Bench.of(
                "{%s: [temperature], inputs: [power], cost: {Q: 4, R: 0.01}, limits: {input: {min: 0, max: 100}}%s}",
                measured, keys));
        loop.pole = 0.97;
        loop.delay = measured.equals("states") ? 0 : 4;
        return loop;
    }

    /** The same, once it has been learnt and rests at 50. */
    static ProcessLoop learntHeater(String measured, String keys) {
        ProcessLoop loop = heater(measured, keys);
        loop.follow(50, 47, 50, 50);
        return loop;
    }

    /** Returns the root mean square of the true error. */
    double run(int steps) {
        double squares = 0;
        for (int i = 0; i < steps; i++) {
            Sample sample = bench.sample(applied.size(), sensor.applyAsDouble(output + NOISE * random.nextGaussian()));
            double now = load.getAsDouble();
            Arrays.fill(sample.state, 1, sample.state.length, now + misread);
            sample.hasSetpoint = true;
            sample.setpoint[0] = setpoint;
            sample.manual = operator != null;
            sample.hasApplied = !applied.isEmpty();
            sample.applied[0] = applied.isEmpty() ? 0 : applied.get(applied.size() - 1);
            double answer = bench.controller.step(sample).input[0];
            applied.add(operator == null ? answer : operator.applyAsDouble(setpoint - sample.state[0]));
            pipe.add(valve.applyAsDouble(applied.get(applied.size() - 1)) + now);
            output = pole * output + (1 - pole) * (pipe.size() > delay ? pipe.get(pipe.size() - 1 - delay) : 0);
            outputs.add(output);
            squares += (output - setpoint) * (output - setpoint);
        }
        return Math.sqrt(squares / steps);
    }

    /** Goes through some setpoints, and returns the sum of those errors. */
    double follow(double... setpoints) {
        double sum = 0;
        for (double next : setpoints) {
            setpoint = next;
            sum += run(150);
        }
        return sum;
    }

    DoubleSummaryStatistics lastOutputs(int steps) {
        return outputs.stream().skip(outputs.size() - steps).mapToDouble(y -> y).summaryStatistics();
    }
}
