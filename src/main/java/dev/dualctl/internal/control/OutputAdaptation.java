package dev.dualctl.internal.control;

import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.estimate.arx.ArxEstimator;
import dev.dualctl.internal.estimate.arx.ArxPrior;
import dev.dualctl.internal.estimate.arx.HiddenStateDetector;
import dev.dualctl.internal.estimate.arx.ModelPrior;
import dev.dualctl.internal.estimate.arx.RowBuffer;
import dev.dualctl.internal.estimate.monitor.DataScreen;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.UpdateSchedule;
import dev.dualctl.internal.strategy.output.ExploredRange;
import dev.dualctl.internal.strategy.output.SetpointMoves;
import dev.dualctl.internal.strategy.output.StepTest;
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
import org.jspecify.annotations.Nullable;

/** Adaptation to a plant whose state is not measured. */
final class OutputAdaptation implements Adaptation {
    /** While an input has not answered, designs come when the test has gone on for this share longer. */
    private static final double SEARCH_GROWTH = 1 / 32.0;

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
    private @Nullable StepTest stepTest;
    private boolean takesOver;
    private boolean hadAnswered;

    /** Whether the model rests on a cold start's step test alone, and has not yet held the plant at its setpoint. */
    private boolean isUnconfirmed;

    private boolean isAtLimit;
    private double plannedStepsToReach;
    private long nextSearch = Long.MAX_VALUE;
    private List<String> unanswered = List.of();

    OutputAdaptation(Loop loop) {
        this(loop, new RowBuffer(IncrementLayout.of(loop.settings())));
        isUnconfirmed = settings.start().isEmpty() && settings.outputPrior().isEmpty();
    }

    /** Takes over from a model of states, with the latest rows, which are the nearest to the operating point. */
    OutputAdaptation(Loop loop, HiddenStateDetector from) {
        this(loop, from.recent());
        hadAnswered = true;
        estimator.knowEffects(from.effects());
        from.change()
                .ifPresentOrElse(
                        estimator::beginAgain,
                        () -> estimator.learn(
                                Math.min(layout.lags(), from.recent().size())));
    }

    /** Takes over from manual control, under which a model of states has seen no input act. */
    static OutputAdaptation takingOver(Loop loop, HiddenStateDetector from) {
        OutputAdaptation next = new OutputAdaptation(loop, from);
        next.hadAnswered = false;
        next.takesOver = true;
        return next;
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
        takesOver = true;
        loop.updates().retry(Cause.SEARCH);
    }

    @Override
    public Verdict learn(Sample sample) {
        moves.observe(loop.observation().reference());
        int held = loop.observation().increments().newlyHeld();
        if (held >= 0) {
            loop.modelAlarms().heldDisturbance(held, sample.state[held], loop.step());
        }
        double[] row = loop.observation().increments().row();
        if (row == null) {
            if (loop.step() == 0) {
                explored.observe(sample.state);
            }
            return Verdict.SET_ASIDE;
        }
        if (stepsToReach(loop.observation().reference()) > 1) {
            estimator.entersNewGround(explored.distance(sample.state));
        }
        Verdict verdict = estimator.observe(row, moves.stepsSinceMove() > layout.lags() / 2);
        if (verdict != Verdict.SET_ASIDE) {
            explored.observe(sample.state);
        }
        loop.updates().hear(verdict, loop.step());
        if (stepsToReach(loop.observation().reference()) < WAY_LEFT * plannedStepsToReach - NEARLY_THERE) {
            plannedStepsToReach = 0;
            loop.updates().retry(Cause.SETPOINT);
        }
        if (estimator.foundSpike()) {
            loop.modelAlarms().screened(DataScreen.State.JUMP, loop.step());
        }
        loop.modelAlarms().judged(verdict, loop.step());
        return verdict;
    }

    @Override
    public void search() {
        if (loop.step() >= nextSearch) {
            nextSearch = Long.MAX_VALUE;
            loop.updates().retry(Cause.SEARCH);
        }
        loop.alarms().searched(unanswered, loop.step());

        if (wasMisled()) {
            loop.updates().retry(Cause.SEARCH);
        }
    }

    /**
     * A plant that was not at rest moves by itself during the step test. If that is taken for an answer of the wrong sign,
     * the law drives the input to a limit, where it learns nothing more.
     */
    private boolean wasMisled() {
        return isUnconfirmed
                && isAtLimit
                && estimate.isPresent()
                && estimate.get().answered() == layout.inputs()
                && loop.alarms().isOffTarget();
    }

    /** A misled model gives way to a second step test, from where the inputs are. The plant's own motion is over by then. */
    @Override
    public Adaptation successor() {
        if (!wasMisled()) {
            return this;
        }
        OutputAdaptation next = new OutputAdaptation(loop, new RowBuffer(layout));
        next.takesOver = true;
        loop.modelAlarms().testsAgain(loop.step());
        loop.supervisor().modelReplaced();
        loop.updates().hear(Verdict.AWAKENED, loop.step());
        return next;
    }

    @Override
    public void acted(Action action) {
        isAtLimit = settings.limits().saturates(action.input);
        isUnconfirmed &= !loop.observation().isManual()
                && (loop.step() < layout.lags() || loop.alarms().errorCost() > 1);
    }

    @Override
    public DesignRequest request(Cause cause, UpdateSchedule schedule, long designDelay) {
        Matrix increments = Matrix.column(loop.observation().increments().vector());
        plannedStepsToReach = stepsToReach(loop.observation().reference());
        Matrix error = increments.block(layout.output(0), 0, layout.outputs(), 1);
        if (stepTest == null || loop.observation().isManual() || takesOver) {
            // A PID has its own sum to hold the plant with.
            boolean continues = (loop.observation().isManual() || takesOver)
                    && settings.pid().isEmpty();
            takesOver = false;
            stepTest = StepTest.of(
                    settings,
                    Math.max(loop.step(), schedule.startUpSteps()),
                    increments.block(layout.level(0), 0, layout.inputs(), 1).times(continues ? 1 : 0),
                    error);
        }
        return new OutputDesignRequest(
                loop.step(),
                cause,
                schedule,
                estimator.data(),
                increments,
                loop.supervisor().status(loop.step()),
                new OutputStart(
                        settings,
                        loop.step(),
                        stepTest,
                        hadAnswered,
                        settings.cost().ofState(error)),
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
        return estimator.data().estimate();
    }

    @Override
    public void expect(Design design) {
        if (design.predictor().isEmpty()) {
            return;
        }
        ArxEstimate newest = design.predictor().get();
        estimate = design.predictor();
        estimator.expect(newest);
        hadAnswered = loop.observation().isManual() ? newest.answered() == layout.inputs() : hadAnswered;
        StepTest test = requireNonNull(stepTest);
        long step = loop.step();
        nextSearch = newest.answered() == layout.inputs()
                ? Long.MAX_VALUE
                : step + 1 + (long) (SEARCH_GROWTH * (step - test.begin()));
        unanswered = IntStream.range(0, layout.inputs())
                .filter(j -> !newest.hasAnswered(j)
                        && test.isExhausted(j, step, loop.alarms().errorCost()))
                .mapToObj(settings.inputs()::get)
                .toList();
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
