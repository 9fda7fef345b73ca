package dev.dualctl.internal.control;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.design.DesignProblem.Term;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Lyapunov;
import java.util.ArrayList;
import java.util.List;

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
        Matrix lastGain,
        double allowance) {

    static Situation of(
            long step, Schedule schedule, Estimate estimate, Lqr lqr, Matrix state, Matrix lastGain, double allowance) {
        return new Situation(
                step,
                schedule,
                estimate.withoutOffset(),
                Models.stacked(estimate, schedule.settings()),
                estimate.noise().padded(state.rows(), state.rows()),
                Models.stackedCost(schedule.settings()),
                lqr,
                state,
                lastGain,
                allowance);
    }

    Settings settings() {
        return schedule.settings();
    }

    /** x xᵀ, widened for a design that will take effect only when the state has moved on. */
    Matrix initialMoment() {
        Matrix known = state.times(state.transpose());
        return settings().realTime() || dev.dualctl.internal.estimate.Tune.get("wide", 0) > 0
                ? known.plus(
                        Lyapunov.of(system.closedLoop(lqr.gain())).orElseThrow().covariance(noise))
                : known;
    }

    /** Tr(P Σw) Λ⁻¹: by how much the error in θ̂ is expected to raise the cost-to-go, as a weight on z. */
    Matrix priceOfError(Lqr regulator) {
        return estimate.uncertainty().times(regulator.averageCost(noise));
    }

    /** What each future controller will lose to the error that is left when it is made, at this price a step. */
    List<Term> futureLosses(Matrix pricePerStep) {
        List<Term> terms = new ArrayList<>();
        long end = schedule.end(step);
        for (long update = schedule.next(step); update < end; ) {
            long next = Math.min(end, schedule.next(update));
            terms.add(new Term(update - step, pricePerStep.times((double) (next - update))));
            update = next;
        }
        return terms;
    }

    /** The problem of the steps to go: their cost, under a weight and then a cost-to-go, plus the terms. */
    DesignProblem problem(Matrix weight, Matrix costToGo, List<Term> terms, double budget) {
        return new DesignProblem(
                system,
                noise,
                initialMoment(),
                stepsToGo(),
                terms,
                estimate.information(),
                weight,
                costToGo,
                weight,
                costToGo,
                budget);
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
