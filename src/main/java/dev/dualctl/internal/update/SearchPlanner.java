package dev.dualctl.internal.update;

import dev.dualctl.internal.estimate.ChiSquare;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.estimate.OrderSelection;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.sense.RegressorLayout;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Which inputs a design on states must have the step test move: those with no known effect, when their effect is needed. */
final class SearchPlanner {
    /** A setpoint is missed when the state's cost is over 1, and this many times a disturbance's. */
    private static final double MISS = 25;

    /** After a change, or with no setpoint to reach, ordinary probing gets this many steps to find the plant. */
    private static final int PATIENCE = 100;

    /** In real time it also gets the time of this many designs. */
    private static final int PATIENCE_IN_DESIGNS = 5;

    /**
     * A real effect becomes more significant with time. One that is still doubtful after this many times the patience
     * may be chance, so the search goes on. With the setpoint missed, the patience itself is enough.
     */
    private static final int PATIENCE_TO_BE_SURE = 3;

    /** Beside a given law that holds the setpoint, the test may add this share to the cost, and less as it goes on. */
    private static final double SHARE_OF_COST = 0.1;

    private final ControllerSnapshot at;
    private final Settings settings;
    private final Estimate estimate;
    private final Estimate withoutNoiseFloor;
    private final Optional<OrderSelection.LongerModel> longer;

    /** The state, less the setpoint. */
    private final Matrix miss;

    /** The time since learning began, in units of the patience. */
    private final double waited;

    SearchPlanner(ControllerSnapshot at, Estimate estimate, Optional<OrderSelection.LongerModel> longer) {
        this.at = at;
        this.estimate = estimate;
        this.longer = longer;
        settings = at.schedule().settings();
        miss = at.state().block(0, 0, settings.stateCount(), 1).minus(at.setpoint());
        withoutNoiseFloor =
                at.statistics().minNoise().isZero() ? estimate : at.statistics().estimateWithoutNoiseFloor();
        waited = (double) (at.step() - at.schedule().epoch()) / (PATIENCE + PATIENCE_IN_DESIGNS * at.designDelay());
    }

    /** Whether no input has an effect yet, and it is time that one had. */
    boolean nothingAnswers() {
        boolean urgent = ((estimate.affine() && matters(miss)) || at.standsStill())
                && !at.schedule().plantChanged();
        // An effect that was once sure is more likely hidden by the feedback than gone.
        double patience = at.hasAnswered() ? PATIENCE_TO_BE_SURE : 1;
        return (waited >= patience || urgent) && areAllUntried(ChiSquare.seldomExceeded(settings.stateCount()));
    }

    /**
     * The inputs to test.
     *
     * @param modelMiss by how much the model's best steady state misses the setpoint. An input that has shown no effect
     *     may be the way there, and a model that takes it for useless would never try it.
     */
    List<Integer> inputs(Matrix modelMiss) {
        double likely = ChiSquare.seldomExceeded(settings.stateCount());
        boolean all = nothingAnswers()
                || (estimate.affine()
                        && waited >= (matters(miss) ? 1 : PATIENCE_TO_BE_SURE)
                        && areAllUntried(ChiSquare.rarelyExceeded(settings.stateCount())));
        boolean some = estimate.affine() && matters(miss) && matters(modelMiss) && !areAllUntried(likely);
        return IntStream.range(0, settings.inputCount())
                .filter(input -> (all || (some && isUntried(input, likely)))
                        && !settings.allocation().isHeld(input))
                .boxed()
                .toList();
    }

    /** The most that the test's moves may cost a step. An input that has never shown an effect is not worth much to a plant that does well without it. */
    double budget() {
        // Without a setpoint, a large state under a law that holds is the test's own doing.
        boolean misses = (estimate.affine() || !at.status().holds()) && matters(miss);
        boolean wasGiven = settings.start().isPresent() || settings.prior().isPresent();
        return !wasGiven || at.hasAnswered() || misses || at.standsStill()
                ? Double.POSITIVE_INFINITY
                : SHARE_OF_COST * at.status().provenCost() * Math.min(1, PATIENCE_TO_BE_SURE / waited);
    }

    private boolean matters(Matrix error) {
        return settings.cost().ofState(error)
                > Math.max(1, MISS * settings.cost().q().dot(estimate.noise()));
    }

    private boolean areAllUntried(double bar) {
        return IntStream.range(0, settings.inputCount()).allMatch(input -> isUntried(input, bar));
    }

    /** The first law has no time for a search, and an identification has its own excitation. */
    private boolean isUntried(int input, double bar) {
        return at.cause() != Design.Cause.START
                && !(settings.strategy() instanceof Strategy.Identify)
                && (hasWrongSign(input)
                        || (!withoutNoiseFloor.showsEffect(RegressorLayout.of(settings), input, bar)
                                && longer.stream()
                                        .noneMatch(model -> model.estimate().showsEffect(model.layout(), input, bar))));
    }

    /** Whether the estimate is stable, and its steady gains (I − A)⁻¹ B go against all the signs that were given for an input. */
    private boolean hasWrongSign(int input) {
        Matrix signs = settings.signs().block(0, input, settings.stateCount(), 1);
        if (signs.isZero()) {
            return false;
        }
        LinearSystem system = Models.of(estimate, settings).system();
        if (Lyapunov.of(system.a()).isEmpty()) {
            return false;
        }
        Matrix gains = Linear.solve(Matrix.identity(system.states()).minus(system.a()), system.b());
        return IntStream.range(0, signs.rows()).allMatch(i -> signs.get(i, 0) * gains.get(i, input) <= 0);
    }
}
