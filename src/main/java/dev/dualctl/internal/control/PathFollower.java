package dev.dualctl.internal.control;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.actuate.LinearLaw;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.sense.Guidance;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Mode;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.path.Anticipation;
import dev.dualctl.internal.strategy.path.LoopResponses;
import dev.dualctl.internal.strategy.path.SetpointPath;
import java.util.Arrays;
import java.util.Optional;

/** Plays a recipe, and adds to a law's inputs what a moving setpoint calls for. Only the first such step under each law allocates. */
final class PathFollower implements Stateful {
    private final Settings settings;
    private final Adaptation.Loop loop;
    private final SetpointPath path;

    /** For the law and the estimate in use, once it has been needed. */
    private Optional<Anticipation> tracker = Optional.empty();

    private boolean isPlanned;

    PathFollower(Adaptation.Loop loop) {
        this.loop = loop;
        settings = loop.settings();
        path = new SetpointPath(settings);
    }

    /** Gives a frame that has no setpoint of its own that of the recipe, and the rest of the recipe as its preview. */
    void playRecipe(Sample sample) {
        if (settings.recipe().isEmpty() || sample.hasSetpoint || sample.error != null) {
            return;
        }
        sample.hasSetpoint = true;
        sample.previewSteps = 0;
        settings.recipe().get().at(loop.step(), sample.setpoint, 0);
        for (int k = 1; k <= Sample.MAX_PREVIEW; k++) {
            int first = sample.extendPreview();
            settings.recipe().get().at(loop.step() + k, sample.preview, first);
        }
    }

    /** Takes in the setpoint of a usable step. */
    void observe() {
        path.observe(loop.observation().reference(), loop.observation().offControl());
    }

    /** The law, the estimate or the mode has changed. */
    void renew() {
        isPlanned = false;
    }

    /** Sets the part of a step's guidance that is about the path. A step test is left to itself. */
    void guide(Sample sample, Adaptation adaptation, Mode mode, Guidance guidance) {
        Arrays.fill(guidance.anticipation, 0);
        guidance.onPath = path.isMoving();
        if (loop.observation().error() != null
                || loop.start().isTesting()
                || (!guidance.onPath && sample.previewSteps == 0)) {
            return;
        }
        tracker = isPlanned ? tracker : plan(adaptation, mode);
        isPlanned = true;
        if (tracker.isPresent()) {
            path.anticipate(
                    tracker.get(),
                    sample,
                    loop.observation().offControl(),
                    loop.actuator().law().constraints().setpointRange(),
                    guidance.anticipation);
        }
    }

    /** A PID stays as it was given. */
    private Optional<Anticipation> plan(Adaptation adaptation, Mode mode) {
        ControlLaw law = loop.actuator().law();
        if (law.steadyGain().isZero()
                || (settings.pid().isPresent() && loop.supervisor().isGiven(law))
                || adaptation.forecast(law).isEmpty()) {
            return Optional.empty();
        }
        Optional<LoopResponses> responses = law instanceof IncrementalLaw incremental
                ? adaptation.predictorInUse().map(estimate -> LoopResponses.of(estimate, incremental))
                : adaptation.estimateInUse().map(estimate -> LoopResponses.of(estimate, (LinearLaw) law, settings));
        return responses.flatMap(closed -> Anticipation.of(
                closed, mode.appliedTo(settings, loop.observation().lastInput()).cost(), settings.moveWeights()));
    }

    @Override
    public void declare(Archive archive) {
        path.declare(archive);
    }
}
