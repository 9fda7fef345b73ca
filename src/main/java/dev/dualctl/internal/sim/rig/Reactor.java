package dev.dualctl.internal.sim.rig;

import dev.dualctl.internal.sim.RungeKutta;

/**
 * A cooled stirred tank with an exothermic reaction of first order. The state is the concentration, as a share of the feed's,
 * and the temperature in K. The input is the coolant's temperature, and the load adds to the feed's. Time is counted in
 * residence times.
 *
 * @param rate k₀ of the reaction's rate k₀ exp(−activation / T)
 * @param heat by how much the whole feed would warm by reacting, in K
 * @param cooling the rate of the exchange with the coolant
 */
public record Reactor(double rate, double activation, double heat, double cooling, double feed, double sampleTime)
        implements Dynamics {
    /** An ignition is stiff, so a sample is cut into parts that are short beside the reaction's time, up to so many. */
    private static final int MIN_PARTS = 3;

    private static final int MAX_PARTS = 200;

    @Override
    public double[] next(double[] state, double[] drive) {
        boolean isIgniting = speed(state[1]) * sampleTime > 0.14;
        return RungeKutta.advance(
                x -> slope(x, drive), state, sampleTime, 1.000001 * sampleTime / (isIgniting ? MAX_PARTS : MIN_PARTS));
    }

    private double[] slope(double[] x, double[] drive) {
        double burnt = speed(x[1]) * x[0];
        return new double[] {1 - x[0] - burnt, feed + drive[1] - x[1] + heat * burnt + cooling * (drive[0] - x[1])};
    }

    private double speed(double temperature) {
        return rate * StrictMath.exp(-activation / temperature);
    }
}
