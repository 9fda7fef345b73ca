package dev.dualctl.internal.sim.rig;

import dev.dualctl.internal.lq.LinearModel;

/** x⁺ = A x + B v + c. */
public record LinearDynamics(LinearModel model) implements Dynamics {
    @Override
    public double[] next(double[] state, double[] drive) {
        double[] next = new double[state.length];
        model.predict(state, drive, next);
        return next;
    }

    @Override
    public LinearModel linearised(double[] state, double[] drive) {
        return model;
    }
}
