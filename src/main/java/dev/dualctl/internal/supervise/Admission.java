package dev.dualctl.internal.supervise;

import dev.dualctl.internal.estimate.ChiSquare;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.OrderSelection;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.sense.RegressorLayout;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.Plan;
import dev.dualctl.internal.strategy.PlanningContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * Decides how far a new gain may go from the proven one: the whole way, or a half, a quarter, an eighth, or not at all.
 * It tests each on {@link PlausibleModels}, here called the judges.
 *
 * <p>While the model fits, the design is trusted, and is shortened only if the state would run away on too many of them
 * before the next law can come. Once the data shows that the model is too short, they are drawn from a longer one. The
 * burden of proof then moves: a gain must be clearly cheaper on them than the given one, and probing is kept small.
 */
public final class Admission {

    /** A step towards the designed gain is halved at most this often: an eighth gains too little to be worth a trial. */
    private static final int HALVINGS = 3;

    /** The state runs away if it grows by e to this power while the law is in force. */
    private static final double RUNAWAY_GROWTH = 2;

    /** The share of the judges on which that may happen. */
    private static final double MAX_RISK = 0.05;

    /** On one model, a gain counts as at most this many times dearer or cheaper than another, so that none decides. */
    private static final double MAX_COST_RATIO = 10;

    private final PlanningContext now;
    private final SupervisorStatus status;
    private final ProbeAllowance probing;
    private final Matrix provenGain;
    private final boolean actedBefore;

    /**
     * There must be a proven law.
     *
     * @param actedBefore whether an input has had a sure effect, which a change or forgetting may since have hidden
     */
    public Admission(PlanningContext now, SupervisorStatus status, boolean actedBefore) {
        this.actedBefore = actedBefore;
        this.now = now;
        this.status = status;
        probing = new ProbeAllowance(now, status);
        provenGain = status.proven().orElseThrow().steadyGain();
    }

    /** The plan to run for {@code tenure} steps, in place of the one that was designed. */
    public Plan admit(Plan plan, Optional<OrderSelection.LongerModel> longer, long tenure) {
        if (status.state() == Supervisor.State.GROWING) {
            // The proven law is refuted, so there is no reason to stay near it.
            return plan;
        }
        Matrix designed = plan.policy().lastGain();
        List<Matrix> candidates = towards(designed, provenGain, status.trust());
        Optional<Plan> onLongerModel = longer.flatMap(model -> admitOnLongerModel(plan, model));
        if (onLongerModel.isPresent()) {
            return onLongerModel.get();
        }
        if (status.holds() && !actedBefore && !anyInputActs(now.estimate(), RegressorLayout.of(now.settings()))) {
            return identifiable(plan.tempered(provenGain, probing.shareWhileWaiting(plan)));
        }
        List<LinearSystem> judges =
                judges(now.estimate(), now.settings(), Optional.of(provenGain).filter(known -> status.holds()));
        Matrix gain = firstSafe(
                candidates,
                judges.isEmpty() ? judges(now.estimate(), now.settings(), Optional.empty()) : judges,
                tenure);
        double share = status.trust() * probing.affordableShare(plan);
        return gain.equals(designed) && share == 1 ? plan : plan.tempered(gain, share);
    }

    /**
     * Whether any input has a significant effect. If none has, as behind a dead time, the designed gain is a matter of
     * chance and the designed probe grows without bound.
     */
    private boolean anyInputActs(Estimate estimate, RegressorLayout layout) {
        double bar = ChiSquare.seldomExceeded(now.settings().stateCount());
        return estimate.showsAnyEffect(layout, bar);
    }

    private Plan identifiable(Plan plan) {
        return anyInputActs(now.estimate(), RegressorLayout.of(now.settings())) ? plan : probing.identifying(plan);
    }

    /** Gains on the line from {@code base} to the designed one, the boldest first and {@code base} last. */
    private static List<Matrix> towards(Matrix designed, Matrix base, double trust) {
        List<Matrix> gains = new ArrayList<>();
        for (int i = 0; i <= HALVINGS; i++) {
            double share = trust / (1 << i);
            gains.add(share == 1 ? designed : base.plus(share, designed.minus(base)));
        }
        gains.add(base);
        return gains;
    }

    private static Matrix firstSafe(List<Matrix> candidates, List<LinearSystem> judges, long tenure) {
        double damping = 1 / (1 + RUNAWAY_GROWTH / tenure);
        Matrix safest = candidates.get(0);
        long fewest = Long.MAX_VALUE;
        for (Matrix gain : candidates) {
            long runaways = judges.stream()
                    .filter(model ->
                            !PlausibleModels.isStable(model.closedLoop(gain).times(damping)))
                    .count();
            if (runaways <= MAX_RISK * judges.size()) {
                return gain;
            }
            safest = runaways < fewest ? gain : safest;
            fewest = Math.min(fewest, runaways);
        }
        return safest;
    }

    /**
     * Chooses the gain K that minimises mean + deviation of log (J(K) / J(base)) over draws of the longer model, if that
     * is negative. If hardly any draw is stable under the base, the gain in force stays; once that keeps failing, the
     * result is empty and the shorter model decides.
     */
    private Optional<Plan> admitOnLongerModel(Plan plan, OrderSelection.LongerModel longer) {
        List<Matrix> candidates = towards(plan.policy().lastGain(), provenGain, status.trust());
        Settings settings =
                now.settings().toBuilder().history(longer.layout().history()).build();
        status.givenGain()
                .filter(given -> !given.equals(provenGain))
                .ifPresent(given -> candidates.addAll(towards(plan.policy().lastGain(), given, status.trust() / 2)));
        // After a cold start the proven law is only an earlier guess, and has no such standing.
        Matrix base = status.givenGain().orElse(candidates.get(0));
        Estimate estimate = longer.estimate().withoutOffset();
        List<LinearSystem> judges = judges(estimate, settings, status.givenGain());
        if (judges.isEmpty()) {
            return status.state() == Supervisor.State.FAILING
                    ? Optional.empty()
                    : Optional.of(
                            status.holds()
                                    ? plan.tempered(now.lastGain(), 0)
                                    : identifiable(plan.tempered(now.lastGain(), 0)));
        }
        double[] baseCosts = costs(base, judges, estimate, settings);
        Matrix best = base;
        double bestScore = 0;
        for (Matrix gain : candidates) {
            double[] costs = costs(gain, judges, estimate, settings);
            SummaryStatistics ratios = new SummaryStatistics();
            for (int i = 0; i < costs.length; i++) {
                double ratio = costs[i] == baseCosts[i] ? 1 : costs[i] / baseCosts[i];
                ratios.addValue(StrictMath.log(Math.max(1 / MAX_COST_RATIO, Math.min(MAX_COST_RATIO, ratio))));
            }
            double score = ratios.getMean() + ratios.getStandardDeviation();
            if (score < bestScore) {
                best = gain;
                bestScore = score;
            }
        }
        Plan admitted =
                plan.tempered(best, status.trust() * probing.shareOnLongerModel(plan, best, estimate, settings));
        return Optional.of(anyInputActs(longer.estimate(), longer.layout()) ? admitted : identifiable(admitted));
    }

    /** The mean cost of a step on each judge; infinite where the gain does not stabilise. */
    private double[] costs(Matrix gain, List<LinearSystem> judges, Estimate estimate, Settings settings) {
        Matrix stacked = StackedState.withHistory(gain, now.settings(), settings);
        Matrix weight = StackedState.cost(settings).underGain(stacked);
        Matrix noise = estimate.noise().padded(weight.rows(), weight.rows());
        return judges.stream()
                .mapToDouble(model -> Lyapunov.of(model.closedLoop(stacked).times(PlausibleModels.DAMPING))
                        .map(loop -> loop.costToGo(weight).dot(noise))
                        .orElse(Double.POSITIVE_INFINITY))
                .toArray();
    }

    private List<LinearSystem> judges(Estimate estimate, Settings settings, Optional<Matrix> working) {
        return new PlausibleModels(estimate, settings, now.step())
                .draw(working.map(known -> StackedState.withHistory(known, now.settings(), settings)));
    }
}
