package dev.dualctl.internal.sim.rig;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Limits;

/** A PID controller for one loop, with a filtered reading, a setpoint weight, and back-calculation against wind-up. */
public final class Pid implements ReferenceController {
    /** The share of what a limit cuts off that is taken from the integral in a step. */
    private static final double TRACKING = 0.2;

    /**
     * The gains are per step.
     *
     * @param setpointWeight the share of the setpoint that the proportional part sees
     * @param filter the pole of the reading's filter
     */
    public record Gains(double kp, double ki, double kd, double setpointWeight, double filter) {}

    private final Gains gains;
    private final Limits limits;
    private final double output0;

    private double integral;
    private double last;

    /** It starts at rest at the rig's operating point. */
    public Pid(Gains gains, Rig rig, Limits limits) {
        this.gains = gains;
        this.limits = limits;
        output0 = rig.sensors().outputs(rig.x0().toArray())[0];
        integral = rig.input0().get(0, 0);
    }

    @Override
    public double[] input(double[] reading, Matrix setpoint) {
        double wished = setpoint.get(0, 0) - output0;
        double seen = gains.filter * last + (1 - gains.filter) * (reading[0] - output0);
        double wanted = gains.kp * (gains.setpointWeight * wished - seen) + integral - gains.kd * (seen - last);
        double input = limits.clamp(0, wanted);
        integral += gains.ki * (wished - seen) + TRACKING * (input - wanted);
        last = seen;
        return new double[] {input};
    }
}
