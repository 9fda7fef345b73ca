package dev.dualctl.internal.analysis;

import dev.dualctl.internal.actuate.Actuator;
import dev.dualctl.internal.actuate.Target;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.sense.Observation;
import dev.dualctl.internal.settings.Settings;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a run is about to do: its target, the limits that bind, and the path of each signal. A second actuator catches up on the last steps,
 * and then runs the law with its limits against the model, with no noise and no new load. The signals are the measured ones, and then the inputs.
 *
 * @param step the present one, at which the paths begin
 * @param bounds for each signal, what holds its target, in words; empty if nothing does
 * @param paths a row for each signal. Without a model it has the present alone.
 */
public record Projection(long step, Matrix target, List<Target.Bound> kinds, List<String> bounds, Matrix paths) {
    /** How far ahead it looks. */
    public static final int STEPS = 100;

    public static Projection of(RecentRun.Excerpt run) {
        Settings settings = run.settings();
        Observation observation = new Observation(settings);
        Actuator actuator = new Actuator(settings, observation);
        actuator.adopt(run.law());
        for (Entry.Step step : run.steps()) {
            observation.take(step.sample, step.action.guidance.standIns);
            observation.overrule(step.action.step, step.action.setpoint, step.action.offControl, null);
            observation.answered(actuator.restore(step.action).input);
        }
        int signals = settings.stateCount() + settings.inputCount();
        Target target = actuator.target();
        return new Projection(
                observation.steps() - 1,
                Matrix.of(signals, 1, (signal, unused) -> target.get(signal)),
                IntStream.range(0, signals).mapToObj(target::bound).toList(),
                IntStream.range(0, signals).mapToObj(target::describeBound).toList(),
                new Rollout(run, observation, actuator).paths());
    }
}
