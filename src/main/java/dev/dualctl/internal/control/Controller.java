package dev.dualctl.internal.control;

import dev.dualctl.internal.control.Design.Cause;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Estimator;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.estimate.Evidence;
import dev.dualctl.internal.estimate.Screen;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The adaptive controller, as a deterministic function of its settings and the calls it gets. For each sample, one
 * thread calls {@link #estimate}, then {@link #adopt} and {@link #request} as designs finish and fall due, and then
 * {@link #actuate}. {@link #step} is that sequence for a plant that waits. Ordinary steps allocate nothing.
 */
public final class Controller {
    /** A late design no longer suits a state that costs this many times more than it was planned for. */
    private static final double STALE_COST_RATIO = 25;

    /** Until a design has been timed, one is taken to need this many steps in real time. */
    private static final long UNKNOWN_DESIGN_DELAY = 1000;

    private final Settings settings;
    private final Journal journal;
    private final Estimator estimator;
    private final Meter meter;
    private final Updates updates;
    private final Actuator actuator;
    private final Announcer announcer;
    private final Supervisor supervisor;
    private final ResponseSearch search;
    private final LateReplies lateReplies;
    private final ControlAlarms alarms;

    private boolean started;
    private boolean usable;
    private boolean affine;
    private boolean awaitingDesign;
    private double stateCostAtRequest;
    private double recentCost;
    private double cost;
    private long designDelay;
    private boolean dwelling;
    private Optional<Estimate> estimate = Optional.empty();

    public Controller(Settings settings, Journal journal) {
        this.settings = settings;
        this.journal = journal;
        estimator = new Estimator(
                settings.rowLayout(),
                Models.belief(settings),
                Models.units(settings),
                settings.forgetting(),
                settings.uses(Ingredient.CONSISTENCY_CHECK));
        meter = new Meter(settings);
        updates = new Updates(settings, meter);
        actuator = new Actuator(settings);
        announcer = new Announcer(settings, journal);
        supervisor = new Supervisor(settings, law -> forecastOf(law).isPresent());
        search = new ResponseSearch(settings);
        lateReplies = new LateReplies(settings.inputCount());
        alarms = new ControlAlarms(settings, journal);
        designDelay = settings.realTime() ? UNKNOWN_DESIGN_DELAY : 0;
        affine = settings.setpoint().isPresent()
                || settings.prior().flatMap(Settings.Prior::offset).isPresent();
    }

    /** An empty sample of the right size. */
    public Sample newSample() {
        return new Sample(settings.stateCount(), settings.inputCount());
    }

    /** One whole step in lock-step: a design that falls due is made at once. */
    public Action step(Sample sample) {
        estimate(sample);
        DesignRequest request = request();
        if (request != null) {
            adopt(request.solve(iterations -> false));
        }
        return actuate(sample);
    }

    /** Checks a sample, and learns from it if it directly follows the last one. */
    public void estimate(Sample sample) {
        boolean newSetpoint = sample.hasSetpoint && !(affine && actuator.hasSetpoint(sample.setpoint));
        usable = actuator.observe(sample);
        if (!usable) {
            return;
        }
        if (newSetpoint) {
            affine = true;
            updates.setpointMoved();
        }
        if (!started) {
            started = true;
            announcer.started();
            install(snapshot(Cause.START, new Schedule(settings)).solve(iterations -> true));
        }
        double[] transition = meter.spansReset(steps()) ? null : actuator.transition();
        Verdict verdict =
                transition != null ? learn(transition, settings.realTime() && !sample.hasApplied) : Verdict.SET_ASIDE;
        boolean late = settings.realTime()
                && lateReplies.observe(sample, transition != null && estimator.screening() == Screen.State.LATE_REPLY);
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
            announcer.screened(estimator.screening(), steps());
        }
        announcer.judged(verdict, steps());
        return verdict;
    }

    private void supervise(double[] transition, Verdict verdict) {
        Supervisor.Reversion reversion =
                supervisor.observe(transition, actuator.stacked(), verdict, estimator.suspectsLoad(), steps());
        if (reversion != null) {
            actuator.adopt(reversion.law());
            supervisor.expect(forecast(reversion.law()));
            journal.reverted(reversion.law(), steps());
            alarms.reverted(reversion, steps());
        }
    }

    /** Whether the sample given to {@link #estimate} is usable. Only then may a design be adopted. */
    public boolean accepting() {
        return usable;
    }

    /** The design that is due, if any. There is no second request until the first has been answered by {@link #adopt}. */
    public @Nullable DesignRequest request() {
        Cause cause = usable && !awaitingDesign ? updates.due(steps()) : null;
        if (cause == null) {
            return null;
        }
        awaitingDesign = true;
        stateCostAtRequest = actuator.stateCost();
        return snapshot(cause, updates.requested(steps()));
    }

    /** Lets a design take effect from this step on. If it has no law, the last one stays. */
    public void adopt(Design design) {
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

    /** The answer to the sample given to {@link #estimate}. It is reused by the next step. */
    public Action actuate(Sample sample) {
        // A surprise during a search is the answer that it is looking for.
        boolean quiet = estimator.doubts() && !search.isActive();
        return conclude(sample, actuator.respond(quiet));
    }

    /** In place of {@link #actuate}, when rebuilding from a log: the answer is the one that was sent. */
    public Action restore(Sample sample, Action logged) {
        return conclude(sample, actuator.overrule(sample, logged));
    }

    /** The number of usable samples answered. */
    public long steps() {
        return actuator.steps();
    }

    /** The sum of their stage costs. */
    public double cost() {
        return cost;
    }

    /** The energy that an identification has spent of its budget. */
    public double energy() {
        return meter.spent();
    }

    public boolean finished() {
        return steps() >= settings.horizon().orElse(Long.MAX_VALUE);
    }

    /** A copy of all that has been learnt so far. */
    public Evidence evidence() {
        return estimator.evidence(affine);
    }

    private DesignRequest snapshot(Cause cause, Schedule schedule) {
        return new DesignRequest(new Snapshot(
                steps(),
                cause,
                schedule,
                evidence(),
                actuator.stackedState(),
                actuator.setpoint(),
                estimator.standsStill(),
                estimator.hasAnswered(),
                actuator.law(),
                meter.allowance(steps()),
                supervisor.oversight(steps()),
                search.signal(),
                designDelay,
                lateReplies.risk()));
    }

    private Optional<Forecast> forecastOf(ControlLaw law) {
        return estimate.flatMap(model -> Forecast.of(model, law.steadyGain(), settings));
    }

    private @Nullable Forecast forecast(ControlLaw law) {
        Optional<Forecast> forecast = forecastOf(law);
        forecast.ifPresent(alarms::expect);
        return forecast.orElse(null);
    }

    private void install(Design design) {
        estimate = design.estimate().isPresent() ? design.estimate() : estimate;
        design.law().ifPresent(law -> {
            actuator.adopt(law);
            supervisor.adopted(law, forecast(law));
        });
        journal.design(design, steps());
        design.estimate().ifPresent(estimator::expect);
        if (design.outcome() == Design.Outcome.PLANNED || design.outcome() == Design.Outcome.UNSTABILISABLE) {
            search.adopted(design.law().orElseThrow().periodic(), steps());
            alarms.adopted(steps());
        }
        announcer.designed(design, actuator.stackedState(), actuator.setpoint(), steps());
    }

    private Action conclude(Sample sample, Action action) {
        if (action.error == null) {
            cost += action.cost;
            recentCost += (action.cost - recentCost) / Math.min(steps(), 100);
            supervisor.acted(actuator.stacked(), action);
            lateReplies.replied(action.input);
            alarms.acted(sample, action);
            meter.spend(action.cost, action.step);
            if (meter.isOverrun(action.step)) {
                announcer.overran(meter.spent(), meter.allowance(action.step), action.step);
            }
        }
        announcer.acted(sample, action, actuator.fallingBack());
        journal.step(sample, action);
        return action;
    }
}
