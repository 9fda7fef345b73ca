package dev.dualctl.internal.study;

import java.util.Arrays;

/** A run of a single loop as it truly was, without the sensor's errors. Each array has a value for each step. */
@SuppressWarnings("ArrayRecordComponent") // drawn and never compared
public record Trajectory(double[] output, double[] input, double[] setpoint, double[] load, double[] cost) {
    static Trajectory ofLength(int steps) {
        return new Trajectory(
                new double[steps], new double[steps], new double[steps], new double[steps], new double[steps]);
    }

    public int steps() {
        return cost.length;
    }

    /** From a step to the end. */
    public double costFrom(int step) {
        return Arrays.stream(cost, step, cost.length).sum();
    }
}
