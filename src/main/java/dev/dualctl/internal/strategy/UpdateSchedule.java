package dev.dualctl.internal.strategy;

import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;

/**
 * The planned update times, as seen from one moment of a run.
 *
 * @param epoch the step at which learning began, or began again after a contradiction or a standstill
 * @param plantChanged whether the data has ever contradicted the model
 */
public record UpdateSchedule(Settings settings, long epoch, boolean plantChanged) {
    /** Each update comes when the data has grown by this factor. */
    private static final double GROWTH = 1.3;

    /** The paper's times are τ_k = round(T (k / 20)^1.7). */
    private static final int PAPER_UPDATES = 20;

    private static final double PAPER_EXPONENT = 1.7;

    /** A cold start runs this many steps, at most, beyond the number of unknowns in a row of θ. */
    private static final int MAX_TO_SEE_NOISE = 6;

    /** With no horizon, a plan looks this far ahead, plus twice as far as the run has come. */
    private static final long MIN_LOOKAHEAD = 2000;

    /** Thirty years at 1 kHz. It keeps the arithmetic on steps far from overflow. */
    private static final double MAX_LOOKAHEAD = 1e12;

    /** The schedule at the beginning of a run. */
    public UpdateSchedule(Settings settings) {
        this(settings, 0, false);
    }

    /** The first update after {@code step}. */
    public long next(long step) {
        long begin = startUpSteps();
        if (step < begin) {
            return settings.start().isEmpty() && step == 0 ? 1 : begin;
        }
        if (settings.strategy() instanceof Strategy.Identify identify) {
            return step + identify.samples() - (step - begin) % identify.samples();
        }
        if (!settings.uses(Ingredient.EARLY_UPDATES)) {
            return nextOfPaper(step, begin);
        }
        double age = Math.min((double) (step - epoch), memory());
        return step + Math.max(1, (long) (age * (GROWTH - 1)));
    }

    private long nextOfPaper(long step, long begin) {
        long length = end(step) - begin;
        for (int k = 1; k < PAPER_UPDATES; k++) {
            long time = begin + Math.round(length * StrictMath.pow((double) k / PAPER_UPDATES, PAPER_EXPONENT));
            if (time > step) {
                return time;
            }
        }
        return end(step);
    }

    /** The step up to which a plan made at {@code step} can profit from what it learns. */
    public long end(long step) {
        long end = settings.horizon().orElse(step + MIN_LOOKAHEAD + 2 * (step - epoch));
        return step + Math.max(1, (long) Math.min(Math.min((double) (end - step), MAX_LOOKAHEAD), 2 * memory()));
    }

    /** The steps before the first design: the user's, none with a prior, or else as few as can show a model. */
    public long startUpSteps() {
        if (settings.start().isPresent()) {
            return settings.start().get().steps();
        }
        int toSeeNoise = Math.min(MAX_TO_SEE_NOISE, settings.stateCount() + 1);
        return settings.prior().isPresent() || settings.outputs() ? 0 : settings.history() + unknowns() + toSeeNoise;
    }

    /** Whether the start-up is still on. Without a prior it goes on until the plant has given a few samples. */
    public boolean isStartingUp(long step, long samples) {
        long min = Math.min(startUpSteps() - settings.history(), unknowns() + 2L);
        return step < startUpSteps() || (settings.prior().isEmpty() && samples < min);
    }

    private int unknowns() {
        return StackedState.size(settings)
                + settings.inputCount()
                + (settings.setpoint().isPresent() ? 1 : 0);
    }

    /** The number of steps that the estimator remembers; infinite without forgetting. */
    private double memory() {
        return 1 / (1 - settings.forgetting());
    }
}
