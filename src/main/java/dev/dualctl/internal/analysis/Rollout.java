package dev.dualctl.internal.analysis;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.Actuator;
import dev.dualctl.internal.actuate.Target;
import dev.dualctl.internal.estimate.screen.Predictor;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.sense.Guidance;
import dev.dualctl.internal.sense.Observation;
import dev.dualctl.internal.sense.RegressorLayout;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Runs an actuator that has caught up with a run against the model of that run. */
final class Rollout {
    private final Settings settings;
    private final Observation observation;
    private final Actuator actuator;
    private final Optional<Predictor> predictor;
    private final Sample sample;
    private final Guidance guidance;

    /** Where someone else keeps each input, or NaN. */
    private final double[] kept;

    /** Each signal's values, newest first. */
    private final double[][] past;

    Rollout(RecentRun.Excerpt run, Observation observation, Actuator actuator) {
        settings = run.settings();
        this.observation = observation;
        this.actuator = actuator;
        predictor = run.modelled()
                .flatMap(design -> design.predictor()
                        .map(Predictor::of)
                        .or(() -> design.estimate()
                                .map(estimate -> Predictor.of(estimate, RegressorLayout.of(settings)))));
        int n = settings.stateCount();
        List<Entry.Step> steps = run.steps();
        Entry.Step present = steps.get(steps.size() - 1);
        sample = present.believed(new Sample(n, settings.inputCount()));
        guidance = new Guidance(n, settings.inputCount());
        guidance.quiet = present.action.guidance.quiet;
        kept = IntStream.range(0, settings.inputCount())
                .mapToDouble(j -> sample.hasApplied
                                && (sample.isManual(j) || actuator.target().bound(n + j) == Target.Bound.HELD_BACK)
                        ? sample.applied[j]
                        : Double.NaN)
                .toArray();
        past = Matrix.of(
                        n + kept.length,
                        predictor.map(Predictor::depth).orElse(1),
                        (signal, lag) -> logged(steps, Math.max(0, steps.size() - 1 - lag), signal))
                .toRows();
    }

    private double logged(List<Entry.Step> steps, int index, int signal) {
        int input = signal - settings.stateCount();
        if (input < 0) {
            return steps.get(index).believed(signal);
        }
        if (index == steps.size() - 1) {
            return applied(steps.get(index).action, input);
        }
        Sample next = steps.get(index + 1).sample;
        return (next.hasApplied ? next.applied : steps.get(index).action.input)[input];
    }

    private double applied(Action action, int input) {
        return Double.isNaN(kept[input]) ? action.input[input] : kept[input];
    }

    Matrix paths() {
        List<double[]> rows = new ArrayList<>();
        do {
            rows.add(Arrays.stream(past).mapToDouble(values -> values[0]).toArray());
        } while (rows.size() <= Projection.STEPS && predictor.isPresent() && advance(predictor.get()));
        return Matrix.of(rows.toArray(double[][]::new)).transpose();
    }

    /** Returns false where the model runs out of the numbers that a plant can give. */
    private boolean advance(Predictor model) {
        int n = settings.stateCount();
        sample.t++;
        sample.hasSetpoint = false;
        sample.interrupted = false;
        sample.reconnected = false;
        sample.hasApplied = true;
        Arrays.setAll(sample.applied, j -> past[n + j][0]);
        Arrays.setAll(sample.state, i -> settings.valid().nearest(i, model.predict(i, past)));
        if (!observation.take(sample, guidance.standIns)) {
            return false;
        }
        Action action = actuator.act(guidance);
        observation.answered(action.input);
        for (int signal = 0; signal < past.length; signal++) {
            System.arraycopy(past[signal], 0, past[signal], 1, past[signal].length - 1);
            past[signal][0] = signal < n ? sample.state[signal] : applied(action, signal - n);
        }
        return true;
    }
}
