package dev.dualctl.internal.update;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.actuate.PidController;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.output.StepTest;

/**
 * What a design with outputs keeps of the start: the law that was given, the step test of each input that has not answered, and
 * the bounds on the first models.
 *
 * @param hadAnswered whether the inputs answered before the step test, under someone else's control or a model of states
 * @param errorCost what the outputs' error costs now
 */
public record OutputStart(Settings settings, long step, StepTest test, boolean hadAnswered, double errorCost) {
    /** The step test is laid out for this many steps, in case the next design is late. */
    private static final int TEST_STEPS = 512;

    /** The PID, or the start gain, or no feedback. */
    ControlLaw given() {
        if (settings.pid().isPresent()) {
            return PidController.law(settings);
        }
        IncrementLayout layout = IncrementLayout.of(settings);
        Matrix gain = settings.start()
                .map(start -> layout.onErrors(start.gain()))
                .orElse(Matrix.zeros(layout.inputs(), layout.size()));
        return new IncrementalLaw(
                step, Policy.of(Policy.Segment.quiet(1, gain)), layout.onLevels(), Matrix.zeros(gain.rows(), 0));
    }

    /** That law with the start's probe. */
    ControlLaw probing(Settings.Start start) {
        ControlLaw given = given();
        Matrix gain = given.steadyGain();
        Policy policy =
                Policy.of(new Policy.Segment(start.steps(), gain, start.probe()), Policy.Segment.quiet(1, gain));
        return given.with(step, policy, given.periodic());
    }

    /** That of an {@link IncrementalLaw}. Only a cold start has a first model that nothing vouches for. */
    Matrix reach(boolean hasPrior) {
        boolean isCold = settings.start().isEmpty() && !hasPrior && !hadAnswered;
        return Matrix.of(settings.inputCount(), 2, (j, end) -> {
            double trusted = isCold ? test.trustedLevel(j, step, errorCost) : Double.POSITIVE_INFINITY;
            return test.centre().get(j, 0) + (end == 0 ? -trusted : trusted);
        });
    }

    /** A periodic probe with the step test in the rows of the inputs that have not answered. */
    Matrix withStepTest(Matrix probe, ArxEstimate estimate, long toNextUpdate) {
        if (estimate.answered() == probe.rows()) {
            return probe;
        }
        // Once the plant answers, a large error may be the test's own doing, and is no reason to push harder.
        double urgency = estimate.answered() == 0 ? errorCost : Math.min(test.firstErrorCost(), errorCost);
        int steps = probe.columns() > 0
                ? probe.columns()
                : settings.realTime() ? TEST_STEPS : (int) Math.min(TEST_STEPS, toNextUpdate);
        return Matrix.of(probe.rows(), steps, (j, t) -> {
            if (!estimate.hasAnswered(j)) {
                return test.level(j, step + t, urgency);
            }
            return probe.columns() > 0 ? probe.get(j, t) : 0;
        });
    }
}
