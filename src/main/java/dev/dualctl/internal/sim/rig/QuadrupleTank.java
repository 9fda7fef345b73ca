package dev.dualctl.internal.sim.rig;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sim.RungeKutta;
import java.util.Arrays;

/**
 * Johansson's four tanks. Each pump feeds a lower tank, and the upper tank that drains into the other one. The state is the
 * levels in cm, lower tanks first; the inputs are in V; the load flows into the first tank, in cm³/s.
 *
 * @param areas of the tanks, in cm²
 * @param outlets their areas, in cm²
 * @param pumps the flows, in cm³/s for each volt
 * @param valves the share of each pump's flow that goes to its lower tank
 */
public record QuadrupleTank(Matrix areas, Matrix outlets, Matrix pumps, Matrix valves, double seconds)
        implements Dynamics {
    private static final double GRAVITY_IN_CM = 981;

    @Override
    public double[] next(double[] state, double[] drive) {
        return RungeKutta.advance(levels -> slope(levels, drive), state, seconds, seconds);
    }

    private double[] slope(double[] levels, double[] drive) {
        double[] out = new double[4];
        Arrays.setAll(out, i -> outlets.get(i, 0) * Math.sqrt(2 * GRAVITY_IN_CM * Math.max(0, levels[i])));
        double[] slope = new double[4];
        for (int i = 0; i < 2; i++) {
            double flow = pumps.get(i, 0) * drive[i];
            double lower = valves.get(i, 0) * flow;
            slope[i] = (out[2 + i] - out[i] + lower + (i == 0 ? drive[2] : 0)) / areas.get(i, 0);
            slope[3 - i] = (flow - lower - out[3 - i]) / areas.get(3 - i, 0);
        }
        return slope;
    }
}
