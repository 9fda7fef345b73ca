package dev.dualctl.internal.strategy.start;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;

/**
 * Finds a model that has led an input to its limit and keeps it there, where nothing more is learnt. An input may be at its limit for
 * a good reason. It is suspect if the model has yet to hold the plant, which has meanwhile left its setpoint or gone through it, and
 * is now slowing down. One that gathers speed is unstable, and no test would help it.
 */
public final class StallWatch implements Stateful {
    /** A model has held the plant after this many steps within a tolerance. */
    private static final int STEPS_TO_HOLD = 32;

    /** In tolerances. */
    private static final double FAR = 3;

    /** The error grows by less than this share of what it did in the window before. */
    private static final double SLOWING = 0.9;

    /** Within this share of its range an input is at its limit, since noise keeps moving it. */
    private static final double NEAR = 0.05;

    /** An error that changes by less than this share stands still. */
    private static final double STILL = 0.01;

    private final Settings settings;
    private final double[] error;
    private final double[] firstError;
    private final double[] firstSetpoint;
    private long stepsAtLimit;
    private long stepsAstray;
    private int stepsOnTarget;
    private double sizeAtFirst = Double.NaN;
    private double lastSize;
    private double lastGrowth;

    public StallWatch(Settings settings) {
        this.settings = settings;
        error = new double[settings.stateCount()];
        firstError = new double[error.length];
        firstSetpoint = new double[error.length];
    }

    /**
     * Takes in a step under automatic control, and returns whether the model has stalled. Allocates nothing.
     *
     * @param window the error's growth is taken over so many steps, and it takes two such windows
     */
    public boolean observe(double[] readings, double[] setpoint, Action action, long window) {
        Kernels.add(readings, -1, setpoint, error);
        boolean isSameSetpoint = Arrays.equals(setpoint, 0, error.length, firstSetpoint, 0, error.length);
        stepsAtLimit = action.consecutive && isSameSetpoint && isAtLimit(action) ? stepsAtLimit + 1 : 0;
        if (stepsAtLimit <= 1) {
            Kernels.copy(error, firstError);
            System.arraycopy(setpoint, 0, firstSetpoint, 0, error.length);
        }
        Matrix q = settings.cost().q();
        double size = Math.sqrt(q.form(error, error));
        sizeAtFirst = isSameSetpoint && !Double.isNaN(sizeAtFirst) ? sizeAtFirst : size;
        stepsOnTarget += stepsOnTarget < STEPS_TO_HOLD && size < 1 ? 1 : 0;
        boolean hasLeft = size > Math.min(sizeAtFirst, Math.sqrt(q.form(firstError, firstError))) + FAR;
        boolean isAstray = stepsAtLimit > 0
                && stepsOnTarget < STEPS_TO_HOLD
                && size > FAR
                && (hasLeft || q.form(error, firstError) < 0);
        stepsAstray = isAstray ? stepsAstray + 1 : 0;
        if (stepsAstray % window != 0) {
            return false;
        }
        double growth = size - lastSize;
        boolean slows = stepsAstray >= 2 * window
                && growth > -STILL * size
                && growth < Math.max(STILL * size, SLOWING * lastGrowth);
        lastSize = size;
        lastGrowth = growth;
        return slows;
    }

    /** The model is new, and has yet to hold the plant. */
    public void modelChanged() {
        stepsOnTarget = 0;
        sizeAtFirst = Double.NaN;
    }

    /** Apart from its probe. */
    private boolean isAtLimit(Action action) {
        Limits limits = settings.limits();
        for (int j = 0; j < action.input.length; j++) {
            double room = Math.min(
                    action.input[j] - limits.inputMin().get(j, 0),
                    limits.inputMax().get(j, 0) - action.input[j]);
            double range = limits.inputRange(j);
            if (room <= Math.abs(action.probe[j]) + (Double.isFinite(range) ? NEAR * range : 0)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("firstError", firstError);
        archive.numbers("firstSetpoint", firstSetpoint);
        stepsAtLimit = archive.count("stepsAtLimit", stepsAtLimit);
        stepsAstray = archive.count("stepsAstray", stepsAstray);
        stepsOnTarget = archive.count("stepsOnTarget", stepsOnTarget);
        sizeAtFirst = archive.number("sizeAtFirst", sizeAtFirst);
        lastSize = archive.number("lastSize", lastSize);
        lastGrowth = archive.number("lastGrowth", lastGrowth);
    }
}
