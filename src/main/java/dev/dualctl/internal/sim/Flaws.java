package dev.dualctl.internal.sim;

/**
 * The ways in which a simulated plant departs from the controller's model of it. Zero switches one off.
 *
 * @param sensorNoise the deviation of each sensor's white noise, as a multiple of that state's disturbance
 * @param lag the time constant of each actuator, in steps
 * @param delay the dead time of each input, in steps
 * @param deadZone how far from zero an input has no effect
 * @param tails the degrees of freedom of Student disturbances, which keep the covariance of the normal ones; at least 3
 */
public record Flaws(double sensorNoise, double lag, int delay, double deadZone, int tails) {
    public static final Flaws NONE = new Flaws(0, 0, 0, 0, 0);
}
