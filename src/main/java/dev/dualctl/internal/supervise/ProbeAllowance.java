package dev.dualctl.internal.supervise;

import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.Plan;
import dev.dualctl.internal.strategy.PlanningContext;

/** How much an admitted plan may probe, and how much it must. A probe of covariance Θ costs Tr(Ψ Θ) a step. */
record ProbeAllowance(PlanningContext now, SupervisorStatus status) {
    /** Under a model that is too short, probing may add this share to the cost. */
    private static final double PROBING_SHARE = 0.05;

    /** A probe that has shown no effect may grow by its first size with each so many samples. */
    private static final int SAMPLES_PER_PROBE = 20;

    /** A probe that keeps B identifiable costs this share of what the state does. */
    private static final double IDENTIFYING_SHARE = 0.25;

    /**
     * Probing may cost as much as a step of the proven law does. If the model expects more than that even of the best
     * law, it has taken something for noise, perhaps the late effect of the probing itself, and the allowance shrinks.
     */
    double affordableShare(Plan plan) {
        double allowed = status.provenCost()
                * Math.min(1, status.provenCost() / now.lqr().averageCost(now.noise()));
        return status.holds() ? share(plan, now.lqr().inputPrice(now.system(), now.cost()), allowed) : 1;
    }

    /** Until an input has shown an effect, the probe grows from a start-up's size, no faster than the data. */
    double shareWhileWaiting(Plan plan) {
        Matrix price = now.cost().r();
        double first = now.settings()
                .start()
                .map(start -> price.dot(start.probe()))
                .filter(cost -> cost > 0)
                .orElse(now.cost().q().dot(now.noise()));
        double max = first * Math.max(1, (double) now.estimate().samples() / SAMPLES_PER_PROBE);
        return Math.min(share(plan, price, max), affordableShare(plan));
    }

    /** The share under a gain on a longer model, beside the disturbances' cost Tr(P Σw). */
    double shareOnLongerModel(Plan plan, Matrix gain, Estimate estimate, Settings settings) {
        Matrix stacked = StackedState.withHistory(gain, now.settings(), settings);
        LinearSystem system = Models.stacked(estimate, settings);
        Cost cost = StackedState.cost(settings);
        Matrix noise = estimate.noise().padded(system.states(), system.states());
        return Lyapunov.of(system.closedLoop(stacked).times(PlausibleModels.DAMPING))
                .map(loop -> new Lqr(loop.costToGo(cost.underGain(stacked)), stacked))
                .map(loop -> share(plan, loop.inputPrice(system, cost), PROBING_SHARE * loop.averageCost(noise)))
                .orElse(0.0);
    }

    /**
     * Under one gain and no probe, u = −K x hides B for ever, however the state grows. So a gain that is kept for lack of
     * knowledge gets a probe.
     */
    Plan identifying(Plan plan) {
        Matrix price = now.lqr().inputPrice(now.system(), now.cost());
        double noiseCost = Math.min(now.cost().q().dot(now.noise()), status.provenCost());
        // Behind a dead time the probe feeds the state, so it follows the state only once the proven law has failed.
        double stateCost = status.holds() ? noiseCost : Math.max(now.cost().ofState(now.state()), noiseCost);
        double cost = IDENTIFYING_SHARE * stateCost;
        if (price.dot(plan.policy().segments().get(0).probe()) >= cost) {
            return plan;
        }
        Matrix gain = plan.policy().lastGain();
        Matrix probe = Symmetric.inverse(price).times(cost / price.rows());
        // The state will have moved on within a few steps, and a probe of this size would then be too large.
        long steps = Math.min(now.stepsToNextUpdate(), SAMPLES_PER_PROBE);
        return Plan.of(
                Policy.of(new Policy.Segment(steps, gain, probe), Policy.Segment.quiet(1, gain)),
                plan.gap(),
                plan.iterations());
    }

    private static double share(Plan plan, Matrix price, double allowed) {
        double planned = price.dot(plan.policy().segments().get(0).probe());
        return planned > allowed ? allowed / planned : 1;
    }
}
