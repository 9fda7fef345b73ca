package dev.dualctl.internal.study.everyday;

/** A controller, as a simulation sees it. */
interface Feedback {
    /** The inputs of a step, from a reading and a setpoint for each signal. */
    double[] inputs(int t, double[] readings, double[] setpoints);
}
