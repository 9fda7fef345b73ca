package dev.dualctl.internal.study.everyday;

import java.util.function.UnaryOperator;

/**
 * All that one run meets. The faults and the characteristic are those of the first loop. A {@link Situation} changes what it
 * needs, and the rest stays calm.
 */
final class Conditions {
    /** The usual setpoint moves this often. */
    static final int SETPOINT_PERIOD = 400;

    /**
     * Each part is a share of the input at which the plant rests at its first setpoint.
     *
     * @param output the input that would hold the outputs where they begin
     * @param input where the inputs have been
     * @param safe the safe input
     */
    record Start(double output, double input, double safe) {
        static final Start AT_REST = new Start(1, 1, 1);

        /** The inputs have been off for a while, and that is their safe position too. */
        static Start switchedOn(double output) {
            return new Start(output, 0, 0);
        }
    }

    interface Setpoints {
        double at(int t, int loop);
    }

    int steps = 1500;
    Start start = Start.AT_REST;
    Setpoints setpoints;
    Characteristic characteristic = Characteristic.LINEAR;
    UnaryOperator<Loop.Sensor> sensors = UnaryOperator.identity();
    Fault valve = Fault.NONE;
    Fault load = Fault.NONE;
    Fault reading = Fault.NONE;

    /** The controller's key of that name. */
    double forgetting = 1;

    Conditions(EverydayPlant plant) {
        setpoints = (t, loop) -> plant.loops().get(loop).levels().get(Math.min(3, t / SETPOINT_PERIOD));
    }
}
