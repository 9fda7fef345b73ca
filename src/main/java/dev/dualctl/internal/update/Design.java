package dev.dualctl.internal.update;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.LinearLaw;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.strategy.test.TestPlanner;
import dev.dualctl.internal.strategy.test.TestProgress;
import java.util.List;
import java.util.Optional;

/**
 * What came of a {@link DesignRequest}: the event by which a new law reaches the controller.
 *
 * @param requestedAt the step whose estimate and state it was planned from
 * @param estimate that estimate; empty when there was none yet, or the design failed before it was computed
 * @param predictor in its place, the estimate of a plant whose state is not measured
 * @param law the new law; empty if the last one stays
 * @param gap the certified relative gap; 0 for strategies that do not iterate
 * @param iterations how many iterations ran; stopping there again gives the same design
 * @param remark why the design failed or fell short; otherwise empty
 * @param unanswered the inputs whose effect is needed and not known, which the step test is to move
 * @param testBudget the most that the test's moves may cost a step
 * @param progress that of a plant test, whose wave is the law's periodic input
 */
public record Design(
        long requestedAt,
        Cause cause,
        Outcome outcome,
        Optional<Estimate> estimate,
        Optional<ArxEstimate> predictor,
        Optional<ControlLaw> law,
        double gap,
        int iterations,
        String remark,
        List<Integer> unanswered,
        double testBudget,
        Optional<TestProgress> progress) {

    /** Why a design was requested. Logs hold these names. */
    public enum Cause {
        START,
        SCHEDULE,
        TRIGGER,
        CONTRADICTION,
        SETPOINT,
        BUDGET,
        RETRY,
        LOAD,
        SEARCH,
        SETTINGS,
        MODE,
        /** The law that a log had in force where entries are missing. */
        LOG
    }

    /** How a design ended. Logs hold these names. */
    public enum Outcome {
        /** As the strategy intended. */
        PLANNED,
        /** The estimate cannot be stabilised, which is an ordinary event: the last gain stays, with probing. */
        UNSTABILISABLE,
        /** It arrived when the plant had moved on, so only its feedback was adopted and none of its probing. */
        STALE,
        /** A proven law is serving its dwell time, so only the estimate is new. */
        WITHHELD,
        /** The designer threw or hung. */
        FAILED
    }

    public Design {
        unanswered = List.copyOf(unanswered);
    }

    /** A design with no predictor, and no input to test. */
    public Design(
            long requestedAt,
            Cause cause,
            Outcome outcome,
            Optional<Estimate> estimate,
            Optional<ControlLaw> law,
            double gap,
            int iterations,
            String remark) {
        this(
                requestedAt,
                cause,
                outcome,
                estimate,
                Optional.empty(),
                law,
                gap,
                iterations,
                remark,
                List.of(),
                Double.POSITIVE_INFINITY,
                Optional.empty());
    }

    /** Whether the cost under its law is mostly the step test's. A law on increments with feedback holds the plant against the test. */
    public boolean searches() {
        return !unanswered.isEmpty()
                && law.filter(one ->
                                one instanceof LinearLaw || one.steadyGain().isZero())
                        .isPresent();
    }

    /** Whether it has a predictor whose errors a log has left out. */
    public boolean lacksErrors() {
        return predictor.filter(one -> !one.hasErrors()).isPresent();
    }

    public Design withPredictor(Optional<ArxEstimate> other) {
        return new Design(
                requestedAt,
                cause,
                outcome,
                estimate,
                other,
                law,
                gap,
                iterations,
                remark,
                unanswered,
                testBudget,
                progress);
    }

    /** This design with a plant test's wave on its law. */
    Design with(TestPlanner.Wave wave) {
        return new Design(
                requestedAt,
                cause,
                outcome,
                estimate,
                predictor,
                law.map(plain -> plain.with(plain.origin(), plain.policy(), wave.probe())),
                wave.gap(),
                wave.iterations(),
                remark,
                unanswered,
                testBudget,
                Optional.of(wave.progress()));
    }

    /** This design with some inputs to test. */
    Design testing(List<Integer> inputs, double budget) {
        return new Design(
                requestedAt,
                cause,
                outcome,
                estimate,
                predictor,
                law,
                gap,
                iterations,
                remark,
                inputs,
                budget,
                progress);
    }

    /** This design with the law that is in force in place of its own. */
    public Design withheld(ControlLaw inForce) {
        return law.isEmpty() || outcome == Outcome.FAILED
                ? this
                : new Design(
                        requestedAt,
                        cause,
                        Outcome.WITHHELD,
                        estimate,
                        predictor,
                        Optional.of(inForce),
                        gap,
                        iterations,
                        remark,
                        unanswered,
                        testBudget,
                        progress);
    }

    /** This design as it takes effect at {@code step}, whole if it still suits the plant and otherwise stale. */
    public Design arriving(long step, boolean suits) {
        boolean stale = !suits && outcome == Outcome.PLANNED;
        Optional<ControlLaw> adopted = law.map(planned -> (stale ? planned.feedbackOnly() : planned).from(step));
        return new Design(
                requestedAt,
                cause,
                stale ? Outcome.STALE : outcome,
                estimate,
                predictor,
                adopted,
                gap,
                iterations,
                remark,
                unanswered,
                testBudget,
                progress);
    }
}
