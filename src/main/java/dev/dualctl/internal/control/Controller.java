package dev.dualctl.internal.control;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.Actuator;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.alarm.ControlAlarms;
import dev.dualctl.internal.alarm.ModelAlarms;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Estimator;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.estimate.SufficientStatistics;
import dev.dualctl.internal.estimate.monitor.DataScreen;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.LateReplies;
import dev.dualctl.internal.sense.Observation;
import dev.dualctl.internal.sense.RegressorLayout;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.HoldRisk;
import dev.dualctl.internal.strategy.UpdateSchedule;
import dev.dualctl.internal.strategy.identify.EnergyBudget;
import dev.dualctl.internal.strategy.search.ResponseSearch;
import dev.dualctl.internal.supervise.CostForecast;
import dev.dualctl.internal.supervise.Supervisor;
import dev.dualctl.internal.update.ControllerSnapshot;
import dev.dualctl.internal.update.DelayedDesigns;
import dev.dualctl.internal.update.Design;
import dev.dualctl.internal.update.Design.Cause;
import dev.dualctl.internal.update.DesignRequest;
import dev.dualctl.internal.update.DesignSource;
import dev.dualctl.internal.update.UpdateTrigger;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The adaptive controller, as a deterministic function of its settings, its samples and the arrival of its designs.
 * One thread at a time may use it. Ordinary steps allocate nothing.
 */
public final class Controller {
    /** A late design no longer suits a state that costs this many times more than it was planned for. */
    private static final double STALE_COST_RATIO = 25;

    /** Until a design has been timed, one is taken to need this many steps in real time. */
    private static final long UNKNOWN_DESIGN_DELAY = 1000;

    /** The usual cost of a step is a mean over about this many. */
    private static final int RECENT_STEPS = 100;

    private final Settings settings;
    private final ControlListener listener;
    private final DesignSource lockStep = new DelayedDesigns(0, iterations -> false);
    private final Observation observation;
    private final Estimator estimator;
    private final EnergyBudget budget;
    private final UpdateTrigger updates;
    private final Actuator actuator;
    private final ModelAlarms modelAlarms;
    private final Supervisor supervisor;
    private final ResponseSearch search;
    private final LateReplies lateReplies;
    private final ControlAlarms alarms;

    private boolean started;
    private boolean affine;
    private boolean awaitingDesign;
    private double stateCostAtRequest;
    private double recentCost;
    private double cost;
    private long designDelay;
    private boolean dwelling;
    private Optional<Estimate> estimate = Optional.empty();

    public Controller(Settings settings, ControlListener listener) {
        this.settings = settings;
        this.listener = listener;
        estimator = new Estimator(
                RegressorLayout.of(settings),
                Models.prior(settings),
                Models.units(settings),
                settings.forgetting(),
                settings.uses(Ingredient.CONSISTENCY_CHECK));
        budget = new EnergyBudget(settings);
        updates = new UpdateTrigger(settings, budget);
        observation = new Observation(settings);
        actuator = new Actuator(settings, observation);
        modelAlarms = new ModelAlarms(settings, listener::notice);
        supervisor = new Supervisor(settings, law -> forecastOf(law).isPresent());
        search = new ResponseSearch(settings);
        lateReplies = new LateReplies(settings.inputCount());
        alarms = new ControlAlarms(settings, listener::notice);
        designDelay = settings.realTime() ? UNKNOWN_DESIGN_DELAY : 0;
        affine = settings.setpoint().isPresent()
                || settings.prior().flatMap(Settings.Prior::offset).isPresent();
    }

    /** An empty sample of the right size. */
    public Sample newSample() {
        return new Sample(settings.stateCount(), settings.inputCount());
    }

    /** A step in lock-step: a design that falls due is made at once. */
    public Action step(Sample sample) {
        return step(sample, lockStep, null);
    }

    /**
     * The order of a step, for live runs, studies and logs alike: sense, estimate and supervise, update the law, actuate.
     *
     * @param logged when rebuilding from a log, the answer that was sent; otherwise null
     * @return the answer, which the next step reuses
     */
    public Action step(Sample sample, DesignSource designs, @Nullable Action logged) {
        boolean newSetpoint = sample.hasSetpoint && !(affine && observation.hasSetpoint(sample.setpoint));
        // The actuator can answer without these two stages, so a bug in them need not cost the plant its feedback.
        if (observation.take(sample)) {
            try {
                estimate(sample, newSetpoint);
            } catch (RuntimeException e) {
                listener.stageFailed("estimate", e);
            }
            try {
                if (logged == null || logged.error == null) {
                    update(designs);
                }
            } catch (RuntimeException e) {
                listener.stageFailed("design", e);
            }
        }
        Action action = actuate(sample, logged);
        observation.answered(action.input);
        account(sample, action);
        return action;
    }

    /** Learns from a sample that directly follows the last one, and tests the law in force on it. */
    private void estimate(Sample sample, boolean newSetpoint) {
        if (newSetpoint) {
            affine = true;
            updates.setpointMoved();
        }
        if (!started) {
            started = true;
            modelAlarms.started();
            install(snapshot(Cause.START, new UpdateSchedule(settings)).solve(iterations -> true));
        }
        double[] transition = budget.spansReset(steps()) ? null : observation.transition();
        Verdict verdict =
                transition != null ? learn(transition, settings.realTime() && !sample.hasApplied) : Verdict.SET_ASIDE;
        boolean late = settings.realTime()
                && lateReplies.observe(
                        sample, transition != null && estimator.screening() == DataScreen.State.LATE_REPLY);
        // A step that the law did not really command, or at which nothing moves, says nothing about that law.
        boolean tells =
                verdict != Verdict.SET_ASIDE && !estimator.standsStill() && (!late || verdict == Verdict.CONTRADICTED);
        if (transition != null && tells) {
            supervise(transition, verdict);
        }
        if (search.advance(steps(), alarms.errorCost(), estimator.standsStill())) {
            updates.retry(Cause.SEARCH);
        }
        if (dwelling && !supervisor.dwells(steps())) {
            updates.retry(Cause.RETRY);
        }
        dwelling = supervisor.dwells(steps());
        alarms.searched(search, steps());
    }

    private Verdict learn(double[] transition, boolean inputInDoubt) {
        Verdict verdict = estimator.observe(transition, inputInDoubt);
        updates.hear(verdict, steps());
        if (estimator.screeningIsNews()) {
            modelAlarms.screened(estimator.screening(), steps());
        }
        modelAlarms.judged(verdict, steps());
        return verdict;
    }

    private void supervise(double[] transition, Verdict verdict) {
        Supervisor.Reversion reversion =
                supervisor.observe(transition, observation.state(), verdict, estimator.suspectsLoad(), steps());
        if (reversion != null) {
            actuator.adopt(reversion.law());
            supervisor.expect(forecast(reversion.law()));
            listener.reverted(reversion.law(), steps());
            alarms.reverted(reversion, steps());
        }
    }

    /** Adopts a design that has finished, and requests one that is due. */
    private void update(DesignSource designs) {
        for (Design design = designs.finished(steps()); design != null; design = designs.finished(steps())) {
            adopt(design);
        }
        Cause cause = awaitingDesign ? null : updates.due(steps());
        if (cause != null) {
            awaitingDesign = true;
            stateCostAtRequest = actuator.stateCost();
            designs.request(snapshot(cause, updates.requested(steps())));
        }
        for (Design design = designs.awaited(); design != null; design = designs.awaited()) {
            adopt(design);
        }
    }

    /** Lets a design take effect from this step on. If it has no law, the last one stays. */
    private void adopt(Design design) {
        awaitingDesign = false;
        boolean suits = design.requestedAt() == steps()
                || (!updates.restartedSince(design.requestedAt())
                        && actuator.stateCost() <= STALE_COST_RATIO * Math.max(stateCostAtRequest, recentCost));
        designDelay = steps() - design.requestedAt();
        boolean withheld = supervisor.withholds(design.requestedAt(), updates.epoch(), steps());
        Design arrived = (withheld ? design.withheld(actuator.law().feedbackOnly()) : design).arriving(steps(), suits);
        updates.arrived(arrived, steps());
        if (withheld && !supervisor.dwells(steps())) {
            updates.retry(Cause.RETRY);
        }
        install(arrived);
    }

    /** Gives up on the outstanding request, as after a crash, and asks again. */
    public void forgetRequest() {
        if (awaitingDesign) {
            awaitingDesign = false;
            updates.retry(Cause.RETRY);
        }
    }

    private Action actuate(Sample sample, @Nullable Action logged) {
        if (logged != null) {
            observation.overrule(sample, logged.step, logged.setpoint, logged.error);
            return actuator.restore(sample, logged);
        }
        // Probing stops while the model is in doubt, except in a search, where a surprise is the answer.
        return actuator.act(sample, estimator.doubts() && !search.isActive());
    }

    /** The number of usable samples answered. */
    public long steps() {
        return observation.steps();
    }

    /** The sum of their stage costs. */
    public double cost() {
        return cost;
    }

    /** The energy that an identification has spent of its budget. */
    public double energy() {
        return budget.spent();
    }

    public boolean finished() {
        return steps() >= settings.horizon().orElse(Long.MAX_VALUE);
    }

    /** A copy of all that has been learnt so far. */
    public SufficientStatistics statistics() {
        return estimator.statistics(affine);
    }

    private DesignRequest snapshot(Cause cause, UpdateSchedule schedule) {
        return new DesignRequest(new ControllerSnapshot(
                steps(),
                cause,
                schedule,
                statistics(),
                Matrix.column(observation.state()),
                observation.setpoint(),
                estimator.standsStill(),
                estimator.hasAnswered(),
                actuator.law(),
                budget.allowance(steps()),
                supervisor.status(steps()),
                search.signal(),
                designDelay,
                new HoldRisk(lateReplies.heldShares(), lateReplies.timelyReplies())));
    }

    private Optional<CostForecast> forecastOf(ControlLaw law) {
        return estimate.flatMap(model -> CostForecast.of(model, law.steadyGain(), settings));
    }

    private @Nullable CostForecast forecast(ControlLaw law) {
        Optional<CostForecast> forecast = forecastOf(law);
        forecast.ifPresent(alarms::expect);
        return forecast.orElse(null);
    }

    private void install(Design design) {
        estimate = design.estimate().isPresent() ? design.estimate() : estimate;
        design.law().ifPresent(law -> {
            actuator.adopt(law);
            supervisor.adopted(law, forecast(law));
        });
        listener.design(design, steps());
        design.estimate().ifPresent(estimator::expect);
        if (design.outcome() == Design.Outcome.PLANNED || design.outcome() == Design.Outcome.UNSTABILISABLE) {
            search.adopted(design.law().orElseThrow().periodic(), steps());
            alarms.adopted(steps());
        }
        modelAlarms.designed(design, Matrix.column(observation.state()), observation.setpoint(), steps());
    }

    /** Counts an answer's cost, raises the alarms that it calls for, and reports it. */
    private void account(Sample sample, Action action) {
        if (action.error == null) {
            cost += action.cost;
            recentCost += (action.cost - recentCost) / Math.min(steps(), RECENT_STEPS);
            supervisor.acted(observation.state(), action);
            lateReplies.replied(action.input);
            alarms.acted(sample, action);
            budget.spend(action.cost, action.step);
            if (budget.isOverrun(action.step)) {
                modelAlarms.overran(budget.spent(), budget.allowance(action.step), action.step);
            }
        }
        modelAlarms.acted(sample, action, actuator.fallingBack());
        listener.step(sample, action);
    }
}
