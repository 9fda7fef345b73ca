package dev.dualctl.internal.strategy.start;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;

/**
 * Finds a model that has led an input to its limit and keeps it there, where nothing more is learnt. An input may be at its limit for
 * a good reason. It is not if the plant has gone through its setpoint meanwhile, or has left it under a model that has yet to hold it,
 * and is now slowing down. One that gathers speed is unstable, and no test would help it.
 */
public final class StallWatch {
    /** For twice so many steps, with an error of so many tolerances. */
    private static final int WINDOW = 16;

    private static final double FAR = 3;

    /** The error grows by less than this share of what it did in the window before. */
    private static final double SLOWING = 0.9;

    private final Settings settings;
    private final double[] error;
    private final double[] firstError;
    private final double[] firstSetpoint;
    private long stepsAtLimit;
    private long stepsAstray;
    private int stepsOnTarget;
    private double lastSize;
    private double lastGrowth;

    public StallWatch(Settings settings) {
        this.settings = settings;
        error = new double[settings.stateCount()];
        firstError = new double[error.length];
        firstSetpoint = new double[error.length];
    }

    /** Takes in a step under automatic control, and returns whether the model has stalled. Allocates nothing. */
    public boolean observe(double[] readings, double[] setpoint, Action action) {
        Kernels.add(readings, -1, setpoint, error);
        boolean goesOn = action.consecutive && Arrays.equals(setpoint, 0, error.length, firstSetpoint, 0, error.length);
        stepsAtLimit = goesOn && settings.limits().saturates(action.input) ? stepsAtLimit + 1 : 0;
        if (stepsAtLimit <= 1) {
            Kernels.copy(error, firstError);
            System.arraycopy(setpoint, 0, firstSetpoint, 0, error.length);
        }
        Matrix q = settings.cost().q();
        double size = Math.sqrt(q.form(error, error));
        stepsOnTarget += stepsOnTarget < 2 * WINDOW && size < 1 ? 1 : 0;
        boolean hasLeft = stepsOnTarget < 2 * WINDOW && size > Math.sqrt(q.form(firstError, firstError)) + FAR;
        boolean isAstray = stepsAtLimit > 0 && size > FAR && (hasLeft || q.form(error, firstError) < 0);
        stepsAstray = isAstray ? stepsAstray + 1 : 0;
        if (stepsAstray % WINDOW != 0) {
            return false;
        }
        double growth = size - lastSize;
        boolean slows = stepsAstray >= 2 * WINDOW && growth >= 0 && growth < SLOWING * lastGrowth;
        lastSize = size;
        lastGrowth = growth;
        return slows;
    }

    /** The model is new, and has yet to hold the plant. */
    public void modelChanged() {
        stepsOnTarget = 0;
    }
}
