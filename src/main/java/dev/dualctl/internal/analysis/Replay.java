package dev.dualctl.internal.analysis;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.Actuator;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.archive.SavedState;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.SettingsParser;
import dev.dualctl.internal.record.LogPlayer;
import dev.dualctl.internal.sense.Observation;
import dev.dualctl.internal.settings.Settings;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Recomputes every input of a log from its measurements and its laws, and compares bits. It runs neither the estimator
 * nor the designer, so a release that improves them still verifies an old log.
 */
public final class Replay implements Consumer<Entry> {

    private final SettingsParser parser;
    private Settings settings;
    private Observation observation;
    private Actuator actuator;
    private @Nullable ControlLaw arriving;
    private @Nullable Difference difference;
    private long firstStep;
    private long steps;
    private long uncheckedSteps;
    private long stepsToTrust;

    public Replay(Settings settings, SettingsParser parser) {
        this.parser = parser;
        this.settings = settings;
        observation = new Observation(settings);
        actuator = new Actuator(settings, observation);
    }

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Step step && !step.superseded) {
            replay(step);
        } else if (entry instanceof Entry.Changed changed) {
            change(parser.parse(changed.configuration()));
            arriving = changed.law().orElse(arriving);
        } else if (entry.newLaw().isPresent()) {
            arriving = entry.newLaw().get();
        } else if (entry instanceof Entry.Resumed resumed) {
            arriving = resumed.law().orElse(null);
        } else if (entry instanceof Entry.Gap gap) {
            bridge(gap.law());
        } else if (entry instanceof Entry.Checkpoint checkpoint && steps == 0 && checkpoint.steps() > 0) {
            firstStep = checkpoint.steps();
            LogPlayer.restored(checkpoint, settings, ControlListener.NONE)
                    .ifPresentOrElse(this::takeUp, () -> bridge(checkpoint.law()));
        }
    }

    private void change(Settings next) {
        observation = SavedState.of(observation).restoreTo(new Observation(next));
        actuator = SavedState.of(actuator).restoreTo(new Actuator(next, observation));
        actuator.holdWithinLimits();
        next.setpointSince(settings).ifPresent(observation::request);
        settings = next;
    }

    private void takeUp(Controller controller) {
        observation = controller.observation();
        actuator = controller.actuator();
    }

    private void bridge(Optional<ControlLaw> inForce) {
        arriving = inForce.orElse(null);
        stepsToTrust = Math.max(settings.history(), settings.lags()) + Actuator.MEMORY;
    }

    private void replay(Entry.Step step) {
        if (arriving != null) {
            actuator.adopt(arriving);
            arriving = null;
        }
        int counts = step.usable() ? 1 : 0;
        steps += counts;
        observation.take(step.sample, step.action.guidance.standIns);
        if (stepsToTrust > 0 || difference != null) {
            observation.overrule(step.action.step, step.action.setpoint, step.action.offControl, step.action.error);
            observation.answered(actuator.restore(step.action).input);
            uncheckedSteps += stepsToTrust > 0 ? counts : 0;
            stepsToTrust -= stepsToTrust == 1 && actuator.isTakingOver() ? 0 : counts;
        } else {
            Action action = actuator.act(step.action.guidance);
            observation.answered(action.input);
            difference = Difference.between(step.action, action, settings);
        }
    }

    /** The number of the first step, which is 0 unless the beginning of the log is gone. */
    public long firstStep() {
        return firstStep;
    }

    /** The usable steps in the log. */
    public long steps() {
        return steps;
    }

    /** The steps after gaps that cannot be checked, since they depend on what was lost. */
    public long uncheckedSteps() {
        return uncheckedSteps;
    }

    public Optional<Difference> firstDifference() {
        return Optional.ofNullable(difference);
    }
}
