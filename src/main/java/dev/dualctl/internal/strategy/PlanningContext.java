package dev.dualctl.internal.strategy;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.design.DesignProblem.Term;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What a {@link Planner} sees: a regulation problem about the origin, with the offset, the setpoint and the history
 * already taken care of.
 *
 * @param estimate the posterior, for its Λ on (s, u)
 * @param lqr the certainty-equivalent regulator
 * @param state s, less its target
 * @param allowance the energy left for this episode of an identification
 */
public record PlanningContext(
        long step,
        UpdateSchedule schedule,
        Estimate estimate,
        LinearSystem system,
        Matrix noise,
        Cost cost,
        Lqr lqr,
        Matrix state,
        Matrix lastGain,
        double allowance) {

    /** Forming Λ squares the condition of its root, so its diagonal gets this margin against rounding. */
    private static final double DIAGONAL_MARGIN = 1e-10;

    public static PlanningContext of(
            long step,
            UpdateSchedule schedule,
            Estimate estimate,
            Lqr lqr,
            Matrix state,
            Matrix lastGain,
            double allowance) {
        return new PlanningContext(
                step,
                schedule,
                estimate.withoutOffset(),
                Models.stacked(estimate, schedule.settings()),
                estimate.noise().padded(state.rows(), state.rows()),
                StackedState.cost(schedule.settings()),
                lqr,
                state,
                lastGain,
                allowance);
    }

    public Settings settings() {
        return schedule.settings();
    }

    /** x xᵀ, widened for a design that will take effect only when the state has moved on. */
    public Matrix initialMoment() {
        Matrix known = state.times(state.transpose());
        return settings().realTime()
                ? known.plus(
                        Lyapunov.of(system.closedLoop(lqr.gain())).orElseThrow().covariance(noise))
                : known;
    }

    /** The same moment under another model or cost; nothing if that has no regulator. */
    public Optional<PlanningContext> with(LinearSystem otherSystem, Cost otherCost) {
        return Lqr.solve(otherSystem, otherCost)
                .map(other -> new PlanningContext(
                        step, schedule, estimate, otherSystem, noise, otherCost, other, state, lastGain, allowance));
    }

    /** A draw of θ − θ̂ from the posterior, with zeros in the rows that only shift the history along. */
    public Matrix plausibleError(Noise random) {
        return Models.plausibleError(estimate, settings(), random)
                .padded(system.states(), estimate.root().rows());
    }

    /** What each future controller will lose to the error that is left when it is made, at this price a step. */
    public List<Term> futureLosses(Matrix pricePerStep) {
        List<Term> terms = new ArrayList<>();
        long end = schedule.end(step);
        for (long update = schedule.next(step); update < end; ) {
            long middle = update;
            long next = Math.min(end, schedule.next(update));
            if (settings().realTime() && !terms.isEmpty() && next < end) {
                // A design's time goes with its terms, and here it is dear. So three updates count as their middle one.
                middle = next;
                next = Math.min(end, schedule.next(next));
                next = next < end ? Math.min(end, schedule.next(next)) : end;
            }
            terms.add(new Term(middle - step, pricePerStep.times((double) (next - update))));
            update = next;
        }
        return terms;
    }

    /** The problem of the steps to go: their cost, a final cost-to-go, and the terms. */
    public DesignProblem problem(Matrix costToGo, List<Term> terms, double budget) {
        Matrix weight = cost.weight();
        return new DesignProblem(
                system,
                noise,
                initialMoment(),
                stepsToGo(),
                terms,
                information(),
                weight,
                costToGo,
                weight,
                costToGo,
                budget);
    }

    /** Λ. */
    public Matrix information() {
        Matrix exact = estimate.information();
        return Matrix.of(exact.rows(), exact.rows(), (i, j) -> exact.get(i, j) * (i == j ? 1 + DIAGONAL_MARGIN : 1));
    }

    public long stepsToNextUpdate() {
        return schedule.next(step) - step;
    }

    public long stepsToGo() {
        return schedule.end(step) - step;
    }

    /** The strategy's random numbers for this update. */
    public Noise random() {
        return new Noise(schedule.settings().seed(), Noise.Stream.STRATEGY).at(step);
    }
}
