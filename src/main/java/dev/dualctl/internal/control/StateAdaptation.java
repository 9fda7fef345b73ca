package dev.dualctl.internal.control;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.actuate.LinearLaw;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Estimator;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.estimate.Parametrisation;
import dev.dualctl.internal.estimate.SufficientStatistics;
import dev.dualctl.internal.estimate.arx.HiddenStateDetector;
import dev.dualctl.internal.estimate.monitor.DataScreen;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.LateReplies;
import dev.dualctl.internal.sense.RegressorLayout;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.HoldRisk;
import dev.dualctl.internal.strategy.UpdateSchedule;
import dev.dualctl.internal.strategy.output.Outlook;
import dev.dualctl.internal.strategy.output.SetpointMoves;
import dev.dualctl.internal.supervise.CostForecast;
import dev.dualctl.internal.update.ControllerSnapshot;
import dev.dualctl.internal.update.Design;
import dev.dualctl.internal.update.Design.Cause;
import dev.dualctl.internal.update.DesignRequest;
import dev.dualctl.internal.update.StateDesignRequest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adaptation to a plant whose state is measured, with the history that the settings give. */
final class StateAdaptation implements Adaptation {
    /** Why a step test on outputs takes over. */
    private enum NewStart {
        UNANSWERED("no input has shown an effect yet"),
        SELDOM("a sensor reports only every few steps"),
        STALLED("the model keeps an input at its limit, far from the setpoint");

        final String words;

        NewStart(String words) {
            this.words = words;
        }
    }

    /** A state has no lag, so a model that has stalled shows within two windows of this many steps. */
    private static final int STALL_WINDOW = 16;

    private final Loop loop;
    private final Settings settings;
    private final Estimator estimator;

    private final LateReplies lateReplies;

    private final @Nullable HiddenStateDetector hiddenStates;

    private boolean affine;
    private long stepsTested;
    private @Nullable NewStart reasonToStartAnew;

    /** Output feedback is due without rows to show it: a log has such a law after a gap, or a sensor reports seldom. */
    private boolean outgrown;

    private Optional<Estimate> estimate = Optional.empty();

    StateAdaptation(Loop loop) {
        this.loop = loop;
        settings = loop.settings();
        estimator = new Estimator(
                RegressorLayout.of(settings),
                Models.prior(settings),
                Parametrisation.of(settings),
                Models.units(settings),
                settings.forgetting(),
                settings.uses(Ingredient.CONSISTENCY_CHECK));

        lateReplies = new LateReplies(settings.inputCount());
        hiddenStates = settings.lags() > 0 ? new HiddenStateDetector(settings) : null;
        affine = settings.setpoint().isPresent()
                || settings.prior().flatMap(Settings.Prior::offset).isPresent();
    }

    @Override
    public boolean isNewSetpoint(double[] setpoint) {
        return !(affine && loop.observation().hasSetpoint(setpoint));
    }

    @Override
    public void setpointMoved() {
        affine = true;
    }

    /** The search of a model of states is about the safe input. Only the step test begins gently from where the plant is. */
    @Override
    public void takeOver() {
        if (!estimator.hasAnswered()) {
            startAnew(NewStart.UNANSWERED);
        }
    }

    /** A model that has been learnt or given predicts the readings in between. None can be learnt from them. */
    @Override
    public void reportsSeldom() {
        if (!estimator.hasAnswered() && settings.prior().isEmpty() && hiddenStates != null && !outgrown) {
            outgrown = true;
            startAnew(NewStart.SELDOM);
            loop.updates().retry(Cause.SEARCH);
        }
    }

    /** Without a given law or model, the plant is stable, and so may be found again as one with outputs. */
    private void startAnew(NewStart reason) {
        if (hiddenStates != null
                && settings.start().isEmpty()
                && settings.prior().isEmpty()) {
            reasonToStartAnew = reason;
            loop.updates().retry(Cause.SEARCH);
        }
    }

    @Override
    public Verdict learn(Sample sample) {
        double[] transition = loop.budget().spansReset(loop.step())
                ? null
                : loop.observation().transition();
        Verdict verdict =
                transition != null ? learn(transition, settings.realTime() && !sample.hasApplied) : Verdict.SET_ASIDE;
        boolean late = settings.realTime()
                && !sample.manual
                && lateReplies.observe(
                        sample, transition != null && estimator.screening() == DataScreen.State.LATE_REPLY);
        double[] row =
                hiddenStates == null ? null : loop.observation().increments().row();
        if (hiddenStates != null && row != null && hiddenStates.observe(row, verdict)) {
            loop.updates().retry(Cause.CONTRADICTION);
        }
        // A step that the law did not really command, or at which nothing moves, says nothing about that law.
        return estimator.standsStill() || (late && verdict != Verdict.CONTRADICTED) ? Verdict.SET_ASIDE : verdict;
    }

    private Verdict learn(double[] transition, boolean inputInDoubt) {
        Verdict verdict = estimator.observe(transition, inputInDoubt);
        if (hiddenStates != null) {
            hiddenStates.follow(transition, loop.observation().reference());
        }

        if (estimator.screeningIsNews()) {
            loop.alarms().screened(estimator.screening(), loop.step());
        }
        loop.hear(verdict);
        loop.alarms().idle(estimator.idleInput(), loop.step());
        return verdict;
    }

    @Override
    public boolean suspectsLoad() {
        return estimator.suspectsLoad();
    }

    /** Probing stops while the model is in doubt, except in a search, where a surprise is the answer. */
    @Override
    public boolean suspendsProbing() {
        return estimator.doubts() && !loop.start().isTesting();
    }

    @Override
    public Adaptation successor() {

        if (reasonToStartAnew != null && hiddenStates != null) {
            loop.startAnew();
            loop.alarms().startsAnew(reasonToStartAnew.words, loop.step());
            return reasonToStartAnew != NewStart.UNANSWERED
                    ? new OutputAdaptation(loop)
                    : new OutputAdaptation(loop, hiddenStates);
        }
        if (hiddenStates == null || !(outgrown || hiddenStates.change().isPresent() || needsLongerPast(hiddenStates))) {
            return this;
        }
        loop.alarms().foundHiddenStates(hiddenStates.change(), loop.step());
        loop.supervisor().modelReplaced();
        loop.updates().beginAgain(loop.step());
        return new OutputAdaptation(loop, hiddenStates);
    }

    /** Output feedback has far more to learn. That is not worth the risk while the law that was given holds the plant on target. */
    private boolean needsLongerPast(HiddenStateDetector detector) {
        return (!loop.supervisor().givenLawHolds() || detector.keepsAnOffset())
                && detector.found(estimator.orderSelection());
    }

    @Override
    public DesignRequest request(Cause cause, UpdateSchedule schedule, long designDelay) {
        return new StateDesignRequest(new ControllerSnapshot(
                loop.step(),
                cause,
                schedule,
                statistics(),
                Matrix.column(loop.observation().state()),
                loop.observation().setpoint(),
                estimator.standsStill(),
                estimator.hasAnswered(),
                loop.actuator().law(),
                loop.budget().allowance(loop.step()),
                loop.supervisor().status(),
                designDelay,
                new HoldRisk(lateReplies.heldShares(), lateReplies.timelyReplies()),
                loop.span().grant()));
    }

    @Override
    public Outlook outlook() {
        return new SetpointMoves(settings).history();
    }

    SufficientStatistics statistics() {
        return estimator.statistics(affine);
    }

    @Override
    public void expect(Design design) {
        outgrown |= design.law().filter(IncrementalLaw.class::isInstance).isPresent();
        estimate = design.estimate().isPresent() ? design.estimate() : estimate;
        design.estimate().ifPresent(estimator::expect);
        if (hiddenStates != null) {
            design.estimate().ifPresent(hiddenStates::expect);
        }
    }

    @Override
    public Optional<CostForecast> forecast(ControlLaw law) {
        return estimate.filter(model -> law instanceof LinearLaw)
                .flatMap(model -> CostForecast.of(model, law.steadyGain(), settings));
    }

    @Override
    public Optional<Estimate> estimateInUse() {
        return estimate;
    }

    @Override
    public void acted(Action action) {
        lateReplies.replied(action.input);

        // A plant that moves under the test, and still shows no effect, has a dead time.
        stepsTested += action.consecutive && loop.start().hasMovedThePlant() ? 1 : 0;
        if (stepsTested > settings.lags() && reasonToStartAnew == null) {
            startAnew(NewStart.UNANSWERED);
        }
        if (loop.hasStalled(action, STALL_WINDOW) && estimator.idleInput().isEmpty()) {
            startAnew(NewStart.STALLED);
        }
    }

    @Override
    public void declare(Archive archive) {
        archive.part("estimator", estimator);
        estimate = archive.optional("estimate", estimate, Estimate.class);
        archive.part("lateReplies", lateReplies);
        affine = archive.flag("affine", affine);
        stepsTested = archive.count("stepsTested", stepsTested);
        outgrown = archive.flag("outgrown", outgrown);
        reasonToStartAnew = archive.constant("reasonToStartAnew", reasonToStartAnew, NewStart.class);
        if (hiddenStates != null) {
            archive.part("hiddenStates", hiddenStates);
        }
    }
}
