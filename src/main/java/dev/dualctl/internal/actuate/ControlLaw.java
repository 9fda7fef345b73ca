package dev.dualctl.internal.actuate;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.Observation;
import dev.dualctl.internal.settings.Settings;

/**
 * How a state becomes an input. Each kind of law that a log can hold is one class, whose arithmetic is frozen once it is
 * released. Every kind has a linear part, which is what it does near its target and what supervision judges.
 */
public sealed interface ControlLaw permits LinearLaw, IncrementalLaw {
    /** The step at which the policy begins. */
    long origin();

    /** The gains, and the covariance of the probe. */
    Policy policy();

    /** The matrix from which it finds the steady state and input (s̄, ū) that hold the setpoint. */
    Matrix target();

    /** A periodic input, with a column for each step of its period. It may have none. */
    Matrix periodic();

    /** What it plans for the limits with. */
    Constraints constraints();

    ControlLaw with(Constraints constraints);

    /** A law of the same kind, target and constraints. */
    ControlLaw with(long origin, Policy policy, Matrix periodic);

    /** Makes what computes this law's inputs, from the step at which it takes effect. */
    Evaluator evaluator(Settings settings, Observation observation);

    /** A law at work. It may keep a state, and allocates nothing in an ordinary step. */
    interface Evaluator {
        /** Sets {@code target} to (s̄, ū) for the present step. */
        void aim(double[] target);

        /** What the gain acts on, with no target taken off. */
        double[] signals();

        /**
         * Adds the feedback and the probe of a step to {@code input}, which holds ū.
         *
         * @param deviation s − s̄
         * @param quiet whether probing is suspended
         * @param probe is given as zero, and receives the probe's part of the input
         */
        void addTo(double[] input, long step, double[] deviation, boolean quiet, double[] probe);
    }

    /** The gain that holds once the plan has run out, and whenever probing is suspended. */
    default Matrix steadyGain() {
        return policy().lastGain();
    }

    default ControlLaw from(long step) {
        return with(step, policy(), periodic());
    }

    default ControlLaw feedbackOnly() {
        return with(
                origin(),
                Policy.of(Policy.Segment.quiet(1, steadyGain())),
                Matrix.zeros(periodic().rows(), 0));
    }

    default boolean hasFeedbackOf(ControlLaw other) {
        return steadyGain().equals(other.steadyGain()) && target().equals(other.target());
    }

    default boolean isFinite() {
        return target().isFinite()
                && periodic().isFinite()
                && policy().segments().stream()
                        .allMatch(segment ->
                                segment.gain().isFinite() && segment.probe().isFinite());
    }
}
