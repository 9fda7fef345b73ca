package dev.dualctl.internal.strategy.identify;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.strategy.UpdateSchedule;

/**
 * Counts the episodes of an identification and the energy really spent in them, since a plan keeps its budget only
 * under the estimate. Under any other strategy it stands still.
 */
public final class EnergyBudget implements Stateful {
    /** An episode is planned again each time that this share of its budget has been spent. */
    private static final double SHARE_BETWEEN_PLANS = 0.2;

    /** The budget is lost once a third of all that was spent is beyond it. */
    private static final double OVERRUN_DIVISOR = 3;

    private final Settings settings;
    private final long begin;

    private double spent;
    private double spentWhenPlanned;

    public EnergyBudget(Settings settings) {
        this.settings = settings;
        begin = new UpdateSchedule(settings).startUpSteps();
    }

    public void spend(double energy, long step) {
        if (settings.strategy() instanceof Strategy.Identify identify && step >= begin) {
            spent += (step - begin) % identify.samples() < identify.episode() ? energy : 0;
        }
    }

    public double spent() {
        return spent;
    }

    /** The energy left for this episode. What one episode overspends, the next one lacks. */
    public double allowance(long step) {
        if (settings.strategy() instanceof Strategy.Identify identify) {
            long episodesBegun = (step - begin) / identify.samples() + 1;
            return episodesBegun * identify.budget() - spent;
        }
        return Double.POSITIVE_INFINITY;
    }

    /** Whether the budget is so far exceeded that no later episode is likely to make up for it. */
    public boolean isOverrun(long step) {
        return -allowance(step) > spent / OVERRUN_DIVISOR;
    }

    public void planned() {
        spentWhenPlanned = spent;
    }

    /** Whether, since the last plan, a good part of the budget has gone, or the last of it. */
    public boolean needsReplanning(long step) {
        double since = spent - spentWhenPlanned;
        double left = allowance(step);
        return settings.strategy() instanceof Strategy.Identify identify
                && left + since >= 0
                && (left < 0 || since > SHARE_BETWEEN_PLANS * identify.budget());
    }

    /** Whether the transition into this step, history included, reaches back across a reset of the plant. */
    public boolean spansReset(long step) {
        return settings.strategy() instanceof Strategy.Identify identify
                && identify.reset()
                && step >= begin
                && (step - begin) % identify.samples() <= settings.history();
    }

    @Override
    public void declare(Archive archive) {
        spent = archive.number("spent", spent);
        spentWhenPlanned = archive.number("spentWhenPlanned", spentWhenPlanned);
    }
}
