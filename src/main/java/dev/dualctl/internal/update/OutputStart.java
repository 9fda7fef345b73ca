package dev.dualctl.internal.update;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.actuate.PidController;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Settings;
import java.util.List;
import java.util.Optional;

/**
 * What a design with outputs keeps of the start: the law that was given, and the bounds that the step test sets.
 * @param bounds those of {@code Start}
 * @param testReach that of a plant test's {@code InputSpan}
 * @param inherited a law from a log that has lost its model, which stays until the data has proved another
 * @param doubted the inputs that are tested again, whatever the estimate says of them
 */
public record OutputStart(
        Settings settings,
        long step,
        Matrix bounds,
        Matrix testReach,
        Optional<ControlLaw> inherited,
        List<Integer> doubted) {
    /** Whether feedback may move an input. */
    boolean trusts(ArxEstimate estimate, int input) {
        return estimate.hasAnswered(input) && !doubted.contains(input);
    }

    /** The PID, or the start gain, or no feedback. */
    ControlLaw given() {
        if (settings.pid().isPresent()) {
            return PidController.law(settings);
        }
        return settings.start()
                .map(start -> law(IncrementLayout.of(settings).onErrors(start.gain())))
                .orElseGet(this::open);
    }

    /** No feedback. */
    ControlLaw open() {
        return law(
                Matrix.zeros(settings.inputCount(), IncrementLayout.of(settings).size()));
    }

    private ControlLaw law(Matrix gain) {
        return new IncrementalLaw(
                step,
                Policy.of(Policy.Segment.quiet(1, gain)),
                IncrementLayout.of(settings).onLevels(),
                Matrix.zeros(gain.rows(), 0));
    }

    /** That law with the start's probe. */
    ControlLaw probing(Settings.Start start) {
        ControlLaw given = given();
        Matrix gain = given.steadyGain();
        Policy policy =
                Policy.of(new Policy.Segment(start.steps(), gain, start.probe()), Policy.Segment.quiet(1, gain));
        return given.with(step, policy, given.periodic());
    }

    /** That of an {@link IncrementalLaw}. With no given law to hold it, an input that has not answered stays at its centre. */
    Matrix reach(ArxEstimate estimate) {
        double[] safe = settings.limits().safe();
        return Matrix.of(
                safe.length,
                2,
                (j, end) -> bounds.get(j, trusts(estimate, j) || !settings.startsCold() ? 1 + end : 0) - safe[j]);
    }
}
