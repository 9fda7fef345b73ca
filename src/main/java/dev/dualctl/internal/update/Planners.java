package dev.dualctl.internal.update;

import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.strategy.Plan;
import dev.dualctl.internal.strategy.Planner;
import dev.dualctl.internal.strategy.baseline.Baselines;
import dev.dualctl.internal.strategy.baseline.PaperPlanner;
import dev.dualctl.internal.strategy.dual.DualPlanner;
import dev.dualctl.internal.strategy.identify.IdentifyPlanner;
import dev.dualctl.internal.strategy.limits.ConstraintPlanner;

/** Chooses the {@link Planner} of a strategy. */
final class Planners {
    private Planners() {}

    static Planner of(Strategy strategy) {
        if (strategy instanceof Strategy.Dual) {
            return new DualPlanner();
        } else if (strategy instanceof Strategy.PlantTest) {
            // Its wave needs a plan for the limits. Until there can be one, it probes as dual does.
            return (context, stop) -> context.estimate().samples() < ConstraintPlanner.MIN_SAMPLES
                    ? new DualPlanner().plan(context, stop)
                    : DualPlanner.feedback(context);
        } else if (strategy instanceof Strategy.Paper) {
            return new PaperPlanner();
        } else if (strategy instanceof Strategy.Identify identify) {
            return new IdentifyPlanner(identify);
        } else if (strategy instanceof Strategy.Naive naive) {
            return (context, stop) -> Baselines.naive(
                    context,
                    naive,
                    naive.hedged()
                            ? DualPlanner.feedback(context)
                            : Plan.feedback(context.lqr().gain()));
        } else if (strategy instanceof Strategy.Sampling) {
            return (context, stop) -> Baselines.sampling(context);
        } else if (strategy instanceof Strategy.Thompson) {
            return (context, stop) -> Baselines.thompson(context);
        } else if (strategy instanceof Strategy.IntrinsicReward) {
            return (context, stop) -> Baselines.intrinsicReward(context);
        }
        return (context, stop) -> Plan.feedback(context.lqr().gain());
    }
}
