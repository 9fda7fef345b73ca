package dev.dualctl.internal.control;

import dev.dualctl.internal.actuate.ControlLaw;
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
import dev.dualctl.internal.strategy.output.SetpointMoves;
import dev.dualctl.internal.supervise.CostForecast;
import dev.dualctl.internal.supervise.ImpulseResponses;
import dev.dualctl.internal.update.Design;
import dev.dualctl.internal.update.Design.Cause;
import dev.dualctl.internal.update.DesignRequest;
import dev.dualctl.internal.update.OutputDesignRequest;
import dev.dualctl.internal.update.OutputStart;
import java.util.Optional;

/** Adaptation to a plant whose state is not measured. */
final class OutputAdaptation implements Adaptation {

    /** A law that was slowed for new ground is made again when this share of the way is left, less a fraction of a step. */
    private static final double WAY_LEFT = 0.7;

    private static final double NEARLY_THERE = 0.1;

    private final Loop loop;
    private final Settings settings;
    private final IncrementLayout layout;
    private final ArxEstimator estimator;
    private final SetpointMoves moves;
    private final ExploredRange explored;

    private Optional<ArxEstimate> estimate = Optional.empty();

    /** A law from a log that has lost its model. */
    private Optional<ControlLaw> inherited = Optional.empty();

    private double plannedStepsToReach;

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
        Matrix units = Models.tolerances(settings.cost());
        Optional<ArxPrior> prior = settings.outputPrior().map(model -> new ModelPrior(model, layout, units));
        estimator = new ArxEstimator(settings, units, prior, recent);
        moves = new SetpointMoves(
                layout.outputs(),
                Matrix.of(
                        units.rows(), 1, (i, j) -> i >= layout.outputs() || settings.tracks(i) ? units.get(i, 0) : 0));
        explored = new ExploredRange(
                layout.outputs(),
                Matrix.of(
                        layout.outputs(),
                        1,
                        (i, j) -> settings.tracks(i) ? units.get(i, 0) : Double.POSITIVE_INFINITY));
    }

    /** The law follows any setpoint as it is, so only one further from all that has been seen than it was made for needs a design. */
    @Override
    public boolean isNewSetpoint(double[] setpoint) {
        return stepsToReach(setpoint) > Math.max(1, plannedStepsToReach / WAY_LEFT)
                && !loop.observation().hasSetpoint(setpoint);
    }

    /** The first step towards it must be gentle already. */
    @Override
    public void setpointMoved() {
        loop.updates().retry(Cause.SETPOINT);
    }

    /** Any step test begins anew, from where the inputs are. */
    @Override
    public void takeOver() {
        loop.updates().retry(Cause.SEARCH);
    }

    @Override
    public Verdict learn(Sample sample) {
        moves.observe(loop.observation().reference());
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
        if (stepsToReach(loop.observation().reference()) > 1) {
            estimator.entersNewGround(explored.distance(sample.state));
        }
        Verdict verdict = estimator.observe(row, moves.stepsSinceMove() > layout.lags() / 2);
        if (verdict != Verdict.SET_ASIDE) {
            explored.observe(sample.state);
        }
        if (estimator.isFarOff()) {
            loop.start().distrust();
        }
        loop.updates().hear(verdict, loop.step());
        if (stepsToReach(loop.observation().reference()) < WAY_LEFT * plannedStepsToReach - NEARLY_THERE) {
            plannedStepsToReach = 0;
            loop.updates().retry(Cause.SETPOINT);
        }

        loop.alarms().judged(verdict, loop.step());
        loop.alarms().idle(estimator.idleInput(), loop.step());
        return verdict;
    }

    @Override
    public void skip() {
        estimator.dropWaitingRows();
    }

    @Override
    public DesignRequest request(Cause cause, UpdateSchedule schedule, long designDelay) {
        Matrix increments = Matrix.column(loop.observation().increments().vector());
        plannedStepsToReach = stepsToReach(loop.observation().reference());

        ArxData data = estimator.data(loop.start().presumedSigns());
        estimator.requested();
        return new OutputDesignRequest(
                loop.step(),
                cause,
                schedule,
                data,
                increments,
                loop.supervisor().status(),
                new OutputStart(settings, loop.step(), loop.start().bounds(), inherited),
                moves.outlook(schedule.end(loop.step()) - loop.step()),
                explored.speedWeights(loop.observation().reference()));
    }

    private double stepsToReach(double[] setpoint) {
        double steps = 0;
        for (int i = 0; i < layout.outputs(); i++) {
            steps = Math.max(steps, settings.tracks(i) ? explored.stepsToReach(i, setpoint[i]) : 0);
        }
        return steps;
    }

    ArxEstimate estimate() {
        return estimator.data(loop.start().presumedSigns()).estimate();
    }

    @Override
    public void expect(Design design) {
        estimate = design.predictor().isPresent() ? design.predictor() : estimate;
        if (design.predictor().isEmpty()
                && design.outcome() == Design.Outcome.PLANNED
                && design.cause() == Cause.RETRY
                && !estimator.hasProvedEffect()) {
            inherited = design.law().filter(law -> !law.steadyGain().isZero()).map(ControlLaw::feedbackOnly);
        } else if (estimate.filter(ArxEstimate::isProved).isPresent()) {
            inherited = Optional.empty();
        }
        if (design.predictor().isPresent()
                && !estimator.expect(design.predictor().get())) {
            loop.updates().hear(Verdict.CONTRADICTED, loop.step());
            loop.alarms().judged(Verdict.CONTRADICTED, loop.step());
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
}
