package dev.dualctl.internal.control;

/** Chooses the {@link Planner} of a strategy. */
final class Planners {
    private Planners() {}

    static Planner of(Strategy strategy) {
        if (strategy instanceof Strategy.Dual) {
            return new DualPlanner();
        } else if (strategy instanceof Strategy.Paper) {
            return new PaperPlanner();
        } else if (strategy instanceof Strategy.Identify identify) {
            return new IdentifyPlanner(identify);
        } else if (strategy instanceof Strategy.Naive naive) {
            return (situation, stop) -> Baselines.naive(situation, naive);
        } else if (strategy instanceof Strategy.Sampling) {
            return (situation, stop) -> Baselines.sampling(situation);
        } else if (strategy instanceof Strategy.Thompson) {
            return (situation, stop) -> Baselines.thompson(situation);
        } else if (strategy instanceof Strategy.IntrinsicReward) {
            return (situation, stop) -> Baselines.intrinsicReward(situation);
        }
        return (situation, stop) -> Plan.feedback(situation.lqr().gain());
    }
}
