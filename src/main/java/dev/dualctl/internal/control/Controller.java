package dev.dualctl.internal.control;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.Actuator;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.LimitChange;
import dev.dualctl.internal.actuate.LinearLaw;
import dev.dualctl.internal.alarm.Alarms;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.SavedState;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.estimate.SufficientStatistics;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.estimate.screen.Predictor;
import dev.dualctl.internal.estimate.screen.Screen;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.Guidance;
import dev.dualctl.internal.sense.Observation;
import dev.dualctl.internal.sense.RegressorLayout;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.sense.Unwrapper;
import dev.dualctl.internal.settings.Mode;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.strategy.UpdateSchedule;
import dev.dualctl.internal.strategy.identify.EnergyBudget;
import dev.dualctl.internal.strategy.output.Outlook;
import dev.dualctl.internal.strategy.start.StallWatch;
import dev.dualctl.internal.strategy.start.Start;
import dev.dualctl.internal.strategy.test.InputSpan;
import dev.dualctl.internal.strategy.test.TestProgress;
import dev.dualctl.internal.supervise.CostForecast;
import dev.dualctl.internal.supervise.Supervisor;
import dev.dualctl.internal.update.Design;
import dev.dualctl.internal.update.Design.Cause;
import dev.dualctl.internal.update.DesignSource;
import dev.dualctl.internal.update.ImmediateDesigns;
import dev.dualctl.internal.update.UpdateTrigger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The adaptive controller, as a deterministic function of its settings, its samples and the arrival of its designs.
 * One thread at a time may use it. Ordinary steps allocate nothing.
 *
 * <p>Each part {@linkplain #declare declares} what it keeps, and a checkpoint holds that.
 */
public final class Controller implements Stateful {

    private final Settings settings;
    private final ControlListener listener;
    private final ImmediateDesigns lockStep = new ImmediateDesigns();
    private final Observation observation;
    private final EnergyBudget budget;
    private final UpdateTrigger updates;
    private final Actuator actuator;
    private final PendingDesign pending;
    private final Supervisor supervisor;

    private final Alarms alarms;
    private final Unwrapper unwrapper;
    private final Screen screen;
    private final Start start;
    private final Guidance guidance;

    private final Adaptation.Loop loop;
    private final PathFollower path;

    private Adaptation adaptation;
    private Mode mode = Mode.AUTOMATIC;
    private boolean started;
    private boolean dwelling;
    private double cost;
    private Optional<TestProgress> progress = Optional.empty();

    public Controller(Settings settings, ControlListener listener) {
        this.settings = settings;
        this.listener = listener;
        budget = new EnergyBudget(settings);
        updates = new UpdateTrigger(settings, budget);
        observation = new Observation(settings);
        actuator = new Actuator(settings, observation);
        pending = new PendingDesign(settings.realTime());
        double[] increments = settings.lags() > 0 ? observation.increments().vector() : new double[0];
        supervisor = new Supervisor(settings, increments, new OnTheEstimate());
        alarms = new Alarms(settings, listener);
        unwrapper = new Unwrapper(settings);
        screen = new Screen(settings);
        start = new Start(settings);
        guidance = new Guidance(settings.stateCount(), settings.inputCount());

        loop = new Adaptation.Loop(
                settings,
                observation,
                actuator,
                supervisor,
                updates,
                budget,
                start,
                new StallWatch(settings),
                new InputSpan(settings),
                alarms.model());
        path = new PathFollower(loop);
        adaptation = settings.outputs() ? new OutputAdaptation(loop) : new StateAdaptation(loop);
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
     * The order of a step, for live runs, studies and logs alike: screen, estimate and supervise, update the law, actuate.
     *
     * @param logged when rebuilding from a log, the answer that was sent; otherwise null
     * @return the answer, which the next step reuses
     */
    public Action step(Sample sample, DesignSource designs, @Nullable Action logged) {
        return step(sample, designs, logged, logged == null ? null : logged.guidance);
    }

    /** A step that is computed anew from a log, which has no previews. What the setpoint's path added to the input is taken from it. */
    public Action recompute(Sample sample, DesignSource designs, Guidance logged) {
        return step(sample, designs, null, logged);
    }

    private Action step(Sample sample, DesignSource designs, @Nullable Action logged, @Nullable Guidance loggedPath) {
        if (logged == null) {
            path.playRecipe(sample);
            unwrapper.unwrap(sample, observation);
        }
        boolean wasManual = observation.isManual();
        boolean newSetpoint = sample.hasSetpoint && adaptation.isNewSetpoint(sample.setpoint);
        try {
            screen(sample);
        } catch (RuntimeException e) {
            Arrays.fill(guidance.standIns, Double.NaN);
            listener.stageFailed("screen", e);
        }
        // The actuator can answer without these stages, so a bug in them need not cost the plant its feedback.
        if (observation.take(sample, (logged == null ? guidance : logged.guidance).standIns)) {
            try {
                if (wasManual && !sample.manual) {
                    adaptation.takeOver();
                }
                followMode();
                path.observe();
                estimate(observation.sample(), newSetpoint, wasManual);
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
        followPath(sample, loggedPath);
        Action action = actuate(logged);
        observation.answered(action.input);
        account(sample, action);
        return action;
    }

    private void followPath(Sample sample, @Nullable Guidance logged) {
        if (logged != null) {
            Kernels.copy(logged.anticipation, guidance.anticipation);
            guidance.onPath = logged.onPath;
            return;
        }
        try {
            path.guide(sample, adaptation, mode, guidance);
        } catch (RuntimeException e) {
            Arrays.fill(guidance.anticipation, 0);
            listener.stageFailed("path", e);
        }
    }

    /** The law in force bears a change of the mode at once, and a design for the new one follows. */
    private void followMode() {
        if (mode.manualInputs() != observation.manualInputs() || mode.offControl() != observation.offControl()) {
            Mode before = mode;
            mode = new Mode(observation.manualInputs(), observation.offControl());
            supervisor.modeChanged();
            path.renew();
            updates.retry(Cause.MODE);
            alarms.manual().modeChanged(before, mode, steps());
        }
    }

    private UpdateSchedule inMode(UpdateSchedule schedule) {
        Sample sample = observation.sample();
        Settings partial = mode.appliedTo(settings, sample.hasApplied ? sample.applied : observation.lastInput());
        return new UpdateSchedule(
                adaptation.learnsHolds() ? screen.paced(partial) : partial, schedule.epoch(), schedule.plantChanged());
    }

    /** Finds stand-ins for the readings that are not to be believed. A frame that will be refused is not judged. */
    private void screen(Sample sample) {
        if (!observation.isSoundBesideReadings(sample) || !screen.admits(sample.state)) {
            Arrays.fill(guidance.standIns, Double.NaN);
            return;
        }
        double[] applied = sample.hasApplied ? sample.applied : observation.lastInput();
        if (observation.isNext(sample) && !sample.reconnected) {
            screen.judge(applied, observation.reference(), adaptation.learnsHolds(), guidance.standIns);
        } else {
            screen.resume(applied, guidance.standIns);
        }
        alarms.sensors().screened(screen, steps());
    }

    /** Learns from a sample that directly follows the last one, and tests the law in force on it. */
    private void estimate(Sample sample, boolean newSetpoint, boolean wasManual) {
        if (newSetpoint) {
            setpointMoved();
        }
        if (start.observe(
                sample,
                observation.reference(),
                actuator.restingInput(),
                !actuator.law().steadyGain().isZero())) {
            updates.retry(Cause.SEARCH);
        }
        if (!started) {
            started = true;
            alarms.model().started();
            install(adaptation
                    .request(Cause.START, new UpdateSchedule(settings), pending.delay())
                    .solve(iterations -> true));
        }
        if (screen.isBetweenReports()) {
            adaptation.reportsSeldom();
        }
        if (screen.pausesLearning()) {
            adaptation.skip();
            return;
        }
        Verdict verdict = adaptation.learn(sample);
        double[] transition = observation.transition();
        if (transition != null && verdict != Verdict.SET_ASIDE && !wasManual) {
            supervise(transition, verdict);
        }

        if (updates.playsWave() && loop.span().hasEscaped()) {
            updates.retry(Cause.TRIGGER);
        }
        if (dwelling && !supervisor.dwells()) {
            updates.retry(Cause.RETRY);
        }
        dwelling = supervisor.dwells();
    }

    private void supervise(double[] transition, Verdict verdict) {
        Supervisor.Reversion reversion =
                supervisor.observe(transition, observation.state(), verdict, adaptation.suspectsLoad(), steps());
        if (reversion != null) {
            actuator.adopt(reversion.law());
            path.renew();
            forecast(reversion.law());
            listener.reverted(reversion.law(), steps());
            alarms.control().reverted(reversion, steps());
        }
    }

    /** Adopts a design that has finished, and requests one that is due. */
    private void update(DesignSource designs) {
        for (Design design = designs.finished(steps()); design != null; design = designs.finished(steps())) {
            adopt(design);
        }
        Cause cause = pending.isAwaited() ? null : updates.due(steps());
        if (cause != null) {

            adaptation = adaptation.successor();
            designs.request(adaptation.request(cause, inMode(updates.requested(steps())), pending.delay()));
            pending.requested(actuator.stateCost());
        }
        for (Design design = designs.awaited(); design != null; design = designs.awaited()) {
            adopt(design);
        }
    }

    /** Lets a design take effect from this step on. If it has no law, the last one stays. */
    private void adopt(Design design) {
        boolean suits = design.requestedAt() == steps()
                || (!updates.restartedSince(design.requestedAt()) && pending.suits(actuator.stateCost()));
        pending.arrived(steps() - design.requestedAt());
        boolean withheld = supervisor.withholds(design.requestedAt(), updates.epoch(), steps());
        Design arrived = (withheld ? design.withheld(actuator.law().feedbackOnly()) : design).arriving(steps(), suits);
        updates.arrived(arrived, steps());
        if (withheld && !supervisor.dwells()) {
            updates.retry(Cause.RETRY);
        }
        install(arrived);
    }

    /**
     * A controller that goes on from here with all that this one has learnt, under settings with the same signals and the same kind of model.
     * It asks for a design at its first step, and gives up on one that is under way.
     */
    public Controller under(Settings next) {
        Controller successor = SavedState.of(this).restoreTo(new Controller(next, listener));
        successor.takeOverFrom(this);
        return successor;
    }

    private void takeOverFrom(Controller before) {
        LimitChange limits = new LimitChange(before.settings.limits(), settings.limits());
        boolean wasTesting = before.settings.strategy() instanceof Strategy.PlantTest;
        actuator.adopt(limits.forNow(wasTesting ? actuator.law().feedbackOnly() : actuator.law()));
        if (!wasTesting) {
            progress = Optional.empty();
        }
        if (!wasTesting && settings.strategy() instanceof Strategy.PlantTest) {
            updates.beginAgain(steps());
            loop.span().beginAt(actuator.lastAnswer().input);
        }
        actuator.holdWithinLimits();
        adaptation.carryOver(limits);
        supervisor.takeOverFrom(before.supervisor, limits::forGood);
        pending.forget();
        if (started) {
            forecast(actuator.law());
            updates.retry(Cause.SETTINGS);
        }
        settings.setpointSince(before.settings).ifPresent(setpoint -> {
            boolean isNew = adaptation.isNewSetpoint(setpoint.toArray());
            observation.request(setpoint);
            if (isNew) {
                setpointMoved();
            }
        });
    }

    private void setpointMoved() {
        adaptation.setpointMoved();
        updates.setpointMoved();
        supervisor.setpointMoved(observation.reference());
        if (!dwelling && supervisor.dwells()) {
            // The prior's regulator may have to make this move, from its first step on.
            updates.retry(Cause.SETPOINT);
        }
    }

    public Settings settings() {
        return settings;
    }

    /** A logged design with the errors of its predictor, from the data as it is now. */
    public Design withErrors(Design logged) {
        return logged.withPredictor(logged.predictor().flatMap(adaptation::withErrors));
    }

    /** Gives up on the outstanding request, as after a crash, and asks again. */
    public void forgetRequest() {
        if (pending.isAwaited()) {
            pending.forget();
            updates.retry(Cause.RETRY);
        }
    }

    private Action actuate(@Nullable Action logged) {
        if (observation.isManual()) {
            Arrays.fill(guidance.test, 0);
        } else if (observation.error() == null) {
            start.advance(guidance.test, actuator.restingInput(), screen.pausesLearning());
        }
        if (logged != null) {
            observation.overrule(logged.step, logged.setpoint, logged.offControl, logged.error);
            return actuator.restore(logged);
        }
        guidance.quiet = adaptation.suspendsProbing() || screen.pausesLearning();
        return actuator.act(guidance);
    }

    /** Says what the estimate in use has found of a known structure's parameters, at the end of a run. */
    public void reportParameters() {
        adaptation.estimateInUse().ifPresent(estimate -> alarms.learning().ended(estimate, steps()));
    }

    /** Raises again the alarms that have not ended, for a listener that has not heard them. */
    public void repeatAlarms() {
        alarms.repeat(steps());
    }

    /** Takes the cost so far from a log, which knows more than we do where entries are missing. */
    public void overruleCost(double logged) {
        cost = logged;
    }

    /** Whether a sample has the {@code t} that follows the last usable one's. */
    public boolean isNext(Sample sample) {
        return observation.isNext(sample);
    }

    /** Whether a sample is the one that was answered last, sent once more. */
    public boolean isRepeated(Sample sample) {
        unwrapper.unwrap(sample, observation);
        return observation.isRepeated(sample);
    }

    /** The law in force and the estimate in use, as a design that would bring them. */
    public Design standing() {
        return new Design(
                steps(),
                Cause.RETRY,
                Design.Outcome.PLANNED,
                adaptation.estimateInUse(),
                adaptation.predictorInUse(),
                Optional.of(actuator.law()),
                0,
                0,
                "",
                List.of(),
                Double.POSITIVE_INFINITY,
                progress);
    }

    public Outlook outlook() {
        return adaptation.outlook();
    }

    /** The steady state of the last step: the measured signals, and then the inputs. */
    public Matrix target() {
        return Matrix.of(
                settings.stateCount() + settings.inputCount(),
                1,
                (signal, unused) -> actuator.target().get(signal));
    }

    /** The last answer, which the next step reuses. */
    public Action lastAnswer() {
        return actuator.lastAnswer();
    }

    /** The stages that a replay needs. */
    public Observation observation() {
        return observation;
    }

    public Actuator actuator() {
        return actuator;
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
        return steps() >= settings.horizon().orElse(Long.MAX_VALUE) || hasReachedError(settings);
    }

    /** Whether some settings are those of a plant test that has come as far as they ask. */
    public boolean hasReachedError(Settings of) {
        return of.strategy() instanceof Strategy.PlantTest test
                && progress.isPresent()
                && progress.get().error() < test.error();
    }

    /** A copy of all that has been learnt so far, of a plant whose state is measured. */
    public SufficientStatistics statistics() {
        if (adaptation instanceof StateAdaptation states) {
            return states.statistics();
        }
        throw new IllegalStateException("the controller has a predictor, and no model of states");
    }

    /** The estimate from all rows so far, if the controller has found that the state is not measured. */
    public Optional<ArxEstimate> predictor() {
        return adaptation instanceof OutputAdaptation outputs ? Optional.of(outputs.estimate()) : Optional.empty();
    }

    private final class OnTheEstimate implements Supervisor.Forecaster {
        @Override
        public Optional<CostForecast> forecast(ControlLaw law) {
            return adaptation.forecast(law);
        }
    }

    private @Nullable CostForecast forecast(ControlLaw law) {
        Optional<CostForecast> forecast = adaptation.forecast(law);
        forecast.ifPresent(alarms.control()::expect);
        alarms.manual()
                .expect(forecast.filter(unused ->
                                !supervisor.isGiven(law) && !law.steadyGain().isZero())
                        .orElse(null));
        return forecast.orElse(null);
    }

    /** A plant test's wave is to cost so much in a step, which is no fault of the law or of the plant. */
    private void expectWave(double peakCost) {
        supervisor.expectWave(peakCost);
        alarms.control().expectWave(peakCost);
    }

    private void install(Design design) {
        adaptation.expect(design);
        path.renew();
        design.estimate().ifPresent(estimate -> screen.expect(Predictor.of(estimate, RegressorLayout.of(settings))));
        design.predictor().ifPresent(estimate -> screen.expect(Predictor.of(estimate)));

        design.law().ifPresent(law -> {
            start.designed(design.unanswered(), design.testBudget());
            actuator.adopt(law);
            if (law instanceof LinearLaw) {
                start.recentre(actuator.restingInput());
            }
            supervisor.adopted(law, forecast(law));
            supervisor.searching(design.searches());
            expectWave(
                    law.periodic().isZero()
                            ? 0
                            : design.progress().map(TestProgress::peakCost).orElse(0.0));
        });
        progress = design.progress().isPresent() ? design.progress() : progress;
        listener.design(design, steps());
        if (design.outcome() == Design.Outcome.PLANNED || design.outcome() == Design.Outcome.UNSTABILISABLE) {
            alarms.control().adopted(steps());
        }
        alarms.learning().designed(design, steps());
        alarms.model().designed(design, steps());
        alarms.reach().designed(design, observation.setpoint());
    }

    /** Counts an answer's cost, raises the alarms that it calls for, and reports it. */
    private void account(Sample sample, Action action) {
        if (action.error == null) {
            cost += action.cost;
            pending.spent(action.cost, steps());
            unwrapper.follow(observation.sample());
            alarms.manual().acted(sample, action);
            if (!sample.manual) {
                supervisor.acted(observation.state(), observation.reference(), action);
                loop.span().observe(action.input);
                alarms.control().searched(start, action.step);
                alarms.reach().acted(observation.sample(), action, actuator.target());
                alarms.control().acted(observation.sample(), observation.reference(), action, actuator.target());
            } else {
                supervisor.watched(action);
                loop.span().beginAt(action.input);
            }
            adaptation.acted(action);
            budget.spend(action.cost, action.step);
            if (budget.isOverrun(action.step)) {
                alarms.model().overran(budget.spent(), budget.allowance(action.step), action.step);
            }
        }
        alarms.model().acted(sample, observation.sample(), action, actuator.fallingBack());
        listener.step(sample, action);
    }

    @Override
    public void declare(Archive archive) {
        started = archive.flag("started", started);
        dwelling = archive.flag("dwelling", dwelling);
        mode = new Mode(
                archive.count("manualInputs", mode.manualInputs()), archive.count("offControl", mode.offControl()));
        cost = archive.number("cost", cost);
        progress = archive.optional("testProgress", progress, TestProgress.FORM);
        archive.part("observation", observation);
        archive.part("actuator", actuator);
        archive.part("guidance", guidance);
        archive.part("unwrapper", unwrapper);
        archive.part("path", path);
        archive.part("screen", screen);
        archive.part("start", start);
        archive.part("stalls", loop.stalls());
        archive.part("inputSpan", loop.span());
        archive.part("supervisor", supervisor);
        archive.part("updates", updates);
        archive.part("pendingDesign", pending);
        archive.part("budget", budget);
        archive.part("alarms", alarms);
        if (archive.has("modelOfOutputs") && adaptation instanceof StateAdaptation) {
            adaptation = new OutputAdaptation(loop);
        }
        archive.part(adaptation instanceof StateAdaptation ? "modelOfStates" : "modelOfOutputs", adaptation);
    }
}
