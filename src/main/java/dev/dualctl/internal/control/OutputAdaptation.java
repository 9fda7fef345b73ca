package dev.dualctl.internal.control;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.LimitChange;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.estimate.arx.ArxData;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.estimate.arx.ArxEstimator;
import dev.dualctl.internal.estimate.arx.ArxPrior;
import dev.dualctl.internal.estimate.arx.HiddenStateDetector;
import dev.dualctl.internal.estimate.arx.ModelPrior;
import dev.dualctl.internal.estimate.arx.RowBuffer;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.UpdateSchedule;
import dev.dualctl.internal.strategy.output.ExploredRange;
import dev.dualctl.internal.strategy.output.Outlook;
import dev.dualctl.internal.strategy.output.SetpointMoves;
import dev.dualctl.internal.supervise.CostForecast;
import dev.dualctl.internal.supervise.ImpulseResponses;
import dev.dualctl.internal.update.Design;
import dev.dualctl.internal.update.Design.Cause;
import dev.dualctl.internal.update.DesignRequest;
import dev.dualctl.internal.update.OutputDesignRequest;
import dev.dualctl.internal.update.OutputStart;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Adaptation to a plant whose state is not measured. */
final class OutputAdaptation implements Adaptation {

    private final Loop loop;
    private final Settings settings;
    private final IncrementLayout layout;
    private final ArxEstimator estimator;
    private final SetpointMoves moves;
    private final ExploredRange explored;

    private Optional<ArxEstimate> estimate = Optional.empty();

    /** A law from a log that has lost its model. */
    private Optional<ControlLaw> inherited = Optional.empty();

    private boolean hasStalled;

    /** A sensor reported seldom before there was a model to predict its readings with. */
    private boolean learnsHolds;

    /** An output may coast for as long as its history. A stall that comes back is likelier to be the plant's, so it gets twice the time. */
    private long stallWindow;

    OutputAdaptation(Loop loop) {
        this(loop, new RowBuffer(IncrementLayout.of(loop.settings())));
    }

    /** Takes over from a model of states, with the latest rows, which are the nearest to the operating point. */
    OutputAdaptation(Loop loop, HiddenStateDetector from) {
        this(loop, from.recent());

        loop.start().distrust();
        estimator.knowEffects(from.effects());
        from.change()
                .ifPresentOrElse(
                        estimator::beginAgain,
                        () -> estimator.learn(
                                Math.min(layout.lags(), from.recent().size())));
    }

    private OutputAdaptation(Loop loop, RowBuffer recent) {
        this.loop = loop;
        settings = loop.settings();
        layout = IncrementLayout.of(settings);
        stallWindow = layout.lags();
        Matrix units = Models.tolerances(settings.cost());
        Optional<ArxPrior> prior = settings.outputPrior().map(model -> new ModelPrior(model, layout, units));
        estimator = new ArxEstimator(settings, units, prior, recent);
        moves = new SetpointMoves(settings);
        explored = new ExploredRange(
                layout.outputs(),
                Matrix.of(
                        layout.outputs(),
                        1,
                        (i, j) -> settings.tracks(i) ? units.get(i, 0) : Double.POSITIVE_INFINITY));
    }

    /** The law follows any setpoint as it is, so only one on new ground needs a design. */
    @Override
    public boolean isNewSetpoint(double[] setpoint) {
        return explored.isNewGround(setpoint) && !loop.observation().hasSetpoint(setpoint);
    }

    /** The first step towards it must be gentle already. */
    @Override
    public void setpointMoved() {
        if (loop.start().explore()) {
            loop.updates().retry(Cause.SETPOINT);
        }
    }

    /** Any step test begins anew, from where the inputs are. */
    @Override
    public void takeOver() {
        loop.updates().retry(Cause.SEARCH);
    }

    @Override
    public Verdict learn(Sample sample) {
        moves.observe(loop.observation().reference(), loop.observation().offControl());
        int held = loop.observation().increments().newlyHeld();
        if (held >= 0) {
            loop.alarms().heldDisturbance(held, sample.state[held], loop.step());
        }
        double[] row = loop.observation().increments().row();
        if (row == null) {
            if (loop.step() == 0) {
                explored.observe(sample.state);
            }
            return Verdict.SET_ASIDE;
        }
        if (loop.start().isInVain()) {
            estimator.awaitsPlant();
        }
        double[] setpoint = loop.observation().reference();
        if (explored.isNewGround(setpoint)
                || (moves.stepsSinceMove() <= 1 && explored.isLongJump(sample.state, setpoint))) {
            estimator.entersNewGround(explored.distance(sample.state));
        }
        if (loop.updates().playsWave() && loop.span().isOnNewGround()) {
            estimator.forgetRecord();
        }
        Verdict verdict = estimator.observe(
                row,
                moves.stepsSinceMove() > layout.lags() / 2 && !loop.updates().playsWave());
        if (verdict != Verdict.SET_ASIDE) {
            explored.observe(sample.state);
        }
        if (estimator.isFarOff()) {
            loop.start().distrust();
        }

        loop.hear(verdict);
        loop.alarms().idle(estimator.idleInput(), loop.step());
        return verdict;
    }

    @Override
    public Outlook outlook() {
        return moves.history();
    }

    @Override
    public boolean learnsHolds() {
        return learnsHolds;
    }

    @Override
    public void reportsSeldom() {
        learnsHolds |= !estimator.hasProvedEffect();
    }

    @Override
    public void skip() {
        estimator.dropWaitingRows();
    }

    /** A model cannot go against a sign that was given, so then an input is at its limit for a good reason. */
    @Override
    public void acted(Action action) {
        if (loop.hasStalled(action, stallWindow)
                && estimator.idleInput().isEmpty()
                && settings.signs().isZero()) {
            hasStalled = true;
            loop.updates().retry(Cause.SEARCH);
        }
    }

    @Override
    public Adaptation successor() {
        if (!hasStalled) {
            return this;
        }
        loop.startAnew();
        loop.alarms().stalled(loop.step());
        OutputAdaptation fresh = new OutputAdaptation(loop);
        fresh.stallWindow = 2 * stallWindow;
        return fresh;
    }

    @Override
    public DesignRequest request(Cause cause, UpdateSchedule schedule, long designDelay) {
        Matrix increments = Matrix.column(loop.observation().increments().vector());

        List<Integer> doubted = IntStream.range(0, layout.inputs())
                .filter(loop.start()::doubts)
                .boxed()
                .toList();
        doubted.forEach(estimator::doubtSigns);
        ArxData data = estimator.data(loop.start().presumedSigns());
        estimator.requested();
        return new OutputDesignRequest(
                loop.step(),
                cause,
                schedule,
                data,
                increments,
                Matrix.copyOf(layout.outputs(), 1, loop.observation().reference(), 0),
                loop.supervisor().status(),
                new OutputStart(
                        schedule.settings(),
                        loop.step(),
                        loop.start().bounds(),
                        loop.span().grant(),
                        inherited,
                        doubted),
                moves.outlook(schedule.end(loop.step()) - loop.step()));
    }

    @Override
    public Optional<ArxEstimate> withErrors(ArxEstimate logged) {
        return estimator.data(loop.start().presumedSigns()).withErrors(logged);
    }

    @Override
    public void carryOver(LimitChange limits) {
        inherited = inherited.map(limits::forGood);
    }

    ArxEstimate estimate() {
        return estimator.data(loop.start().presumedSigns()).estimate();
    }

    @Override
    public void expect(Design design) {
        estimate = design.predictor().isPresent() ? design.predictor() : estimate;
        if (design.cause() == Cause.LOG && !estimator.hasProvedEffect()) {
            inherited = design.law().filter(law -> !law.steadyGain().isZero()).map(ControlLaw::feedbackOnly);
        } else if (estimate.filter(ArxEstimate::isProved).isPresent()) {
            inherited = Optional.empty();
        }
        for (int j = 0; j < layout.inputs() && design.predictor().isPresent(); j++) {
            loop.start()
                    .expect(
                            j,
                            design.predictor().get().deadTime(j),
                            design.predictor().get().isProved(j));
        }
        if (design.predictor().isPresent()
                && !estimator.expect(design.predictor().get())) {
            loop.hear(Verdict.CONTRADICTED);
        }
    }

    @Override
    public Optional<ArxEstimate> predictorInUse() {
        return estimate;
    }

    @Override
    public Optional<CostForecast> forecast(ControlLaw law) {
        return estimate.flatMap(model -> ImpulseResponses.forecast(model, law, settings.cost()));
    }

    @Override
    public void declare(Archive archive) {
        learnsHolds = archive.flag("learnsHolds", learnsHolds);
        archive.part("estimator", estimator);
        estimate = archive.optional("estimate", estimate, ArxEstimate.class);
        archive.part("moves", moves);
        archive.part("explored", explored);
        inherited = archive.optional("inherited", inherited, ControlLaw.class);
        hasStalled = archive.flag("hasStalled", hasStalled);
        stallWindow = archive.count("stallWindow", stallWindow);
    }
}
