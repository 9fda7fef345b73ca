package dev.dualctl.internal.strategy.start;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;

/**
 * Finds a model that has led an input to its limit and keeps it there, where nothing more is learnt. An input may be at its limit for
 * a good reason. It is not if the plant has gone through its setpoint meanwhile, or has left it under a model that has yet to hold it.
 */
public final class StallWatch {
    /** For so many steps, with an error of so many tolerances. */
    private static final int PATIENCE = 32;

    private static final double FAR = 3;

    private final Settings settings;
    private final double[] error;
    private final double[] firstError;
    private final double[] firstSetpoint;
    private long stepsAtLimit;
    private long stepsAstray;
    private int stepsOnTarget;

    public StallWatch(Settings settings) {
        this.settings = settings;
        error = new double[settings.stateCount()];
        firstError = new double[error.length];
        firstSetpoint = new double[error.length];
    }

    /** Takes in a step under automatic control. Allocates nothing. */
    public void observe(double[] readings, double[] setpoint, double[] input) {
        Kernels.add(readings, -1, setpoint, error);
        boolean isSameSetpoint = Arrays.equals(setpoint, 0, error.length, firstSetpoint, 0, error.length);
        stepsAtLimit = settings.limits().saturates(input) && isSameSetpoint ? stepsAtLimit + 1 : 0;
        if (stepsAtLimit <= 1) {
            Kernels.copy(error, firstError);
            System.arraycopy(setpoint, 0, firstSetpoint, 0, error.length);
        }
        Matrix q = settings.cost().q();
        double cost = q.form(error, error);
        stepsOnTarget += stepsOnTarget < PATIENCE && cost < 1 ? 1 : 0;
        boolean hasLeft = stepsOnTarget < PATIENCE && cost > q.form(firstError, firstError) + FAR * FAR;
        boolean isAstray = stepsAtLimit > 0 && cost > FAR * FAR && (hasLeft || q.form(error, firstError) < 0);
        stepsAstray = isAstray ? stepsAstray + 1 : 0;
    }

    /** The model is new, and has yet to hold the plant. */
    public void modelChanged() {
        stepsOnTarget = 0;
    }

    public boolean hasStalled() {
        return stepsAstray >= PATIENCE;
    }
}
