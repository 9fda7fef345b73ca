package dev.dualctl.internal.control;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;

/**
 * What a {@link Planner} sees: a regulation problem about the origin, with the offset, the setpoint and the history
 * already taken care of.
 *
 * @param estimate the posterior, for its Λ on (s, u)
 * @param lqr the certainty-equivalent regulator
 * @param state s, less its target
 * @param allowance the energy left for this episode of an identification
 */
record Situation(
        long step,
        Schedule schedule,
        Estimate estimate,
        LinearSystem system,
        Matrix noise,
        Cost cost,
        Lqr lqr,
        Matrix state,
        double allowance) {

    static Situation of(long step, Schedule schedule, Estimate estimate, Lqr lqr, Matrix state, double allowance) {
        return new Situation(
                step,
                schedule,
                estimate.withoutOffset(),
                Models.stacked(estimate, schedule.settings()),
                estimate.noise().padded(state.rows(), state.rows()),
                Models.stackedCost(schedule.settings()),
                lqr,
                state,
                allowance);
    }

    long stepsToNextUpdate() {
        return schedule.next(step) - step;
    }

    long stepsToGo() {
        return schedule.end(step) - step;
    }

    /** The strategy's random numbers for this update. */
    Noise random() {
        return new Noise(schedule.settings().seed(), Noise.Stream.STRATEGY).at(step);
    }
}
