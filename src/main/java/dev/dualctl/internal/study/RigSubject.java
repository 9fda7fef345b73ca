package dev.dualctl.internal.study;

import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.InputHold;
import dev.dualctl.internal.sim.Lateness;
import dev.dualctl.internal.sim.rig.Lqg;
import dev.dualctl.internal.sim.rig.Pid;
import dev.dualctl.internal.sim.rig.ReferenceController;
import dev.dualctl.internal.sim.rig.Rig;
import dev.dualctl.internal.update.Design;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A plant with outputs, on which a run is held against LQG on the same noise and the same late replies.
 *
 * @param settings what its controllers are told
 */
public record RigSubject(String name, Rig rig, Settings settings, Lqg.Walks walks, Optional<Pid.Gains> pid)
        implements Study.Subject {
    private static final int CHECKPOINTS = 20;

    @Override
    public int signals(long seed) {
        return rig.outputs() + rig.inputs();
    }

    @Override
    public RunResult run(Study.Contender contender, Protocol protocol, long seed) {
        int steps = (int) Math.min(protocol.steps(), rig.schedule().steps().orElse(Long.MAX_VALUE));
        ScoredRig best = underReference(Study.Reference.LQG, steps, protocol.lateness(), seed);
        int[] failedDesigns = {0};
        ScoredRig run = contender
                .reference()
                .map(reference -> underReference(reference, steps, protocol.lateness(), seed))
                .orElseGet(() -> underStrategy(contender, steps, protocol.lateness(), seed, failedDesigns));
        List<RunResult.Checkpoint> checkpoints = IntStream.rangeClosed(1, CHECKPOINTS)
                .map(k -> (int) Math.max(1, (long) steps * k / CHECKPOINTS))
                .distinct()
                .mapToObj(end -> new RunResult.Checkpoint(end, measures(run, best, end)))
                .toList();
        boolean failed = run.steps() < steps;
        return new RunResult(seed, failed, !failed, failedDesigns[0], checkpoints);
    }

    private ScoredRig underStrategy(
            Study.Contender contender, int steps, Lateness lateness, long seed, int[] failedDesigns) {
        Settings told = settings.toBuilder()
                .strategy(contender.strategyForSize().apply(signals(seed)))
                .without(contender.without())
                .seed(seed)
                .horizon(steps)
                .realTime(!lateness.equals(Lateness.NONE))
                .build();
        Controller controller = new Controller(told, new ControlListener() {
            @Override
            public void design(Design design, long step) {
                failedDesigns[0] += design.outcome() == Design.Outcome.FAILED ? 1 : 0;
            }
        });
        ScoredRig plant = plant(steps, seed);
        new ClosedLoop(controller, lateness, seed).run(plant, steps);
        return plant;
    }

    /** The plant, for a controller to run on. */
    public ScoredRig plant(int steps, long seed) {
        return new ScoredRig(rig, settings, steps, seed);
    }

    public ScoredRig underReference(Study.Reference reference, int steps, Lateness lateness, long seed) {
        ReferenceController controller = reference == Study.Reference.LQG
                ? new Lqg(rig, settings.cost(), settings.limits(), walks)
                : new Pid(pid.orElseThrow(), rig, settings.limits());
        ScoredRig plant = plant(steps, seed);
        InputHold hold = new InputHold(lateness, rig.inputs(), seed);
        while (plant.steps() < steps && !plant.hasFailed()) {
            double[] input =
                    hold.apply(controller.input(plant.state(), plant.setpoint().orElseThrow()));
            controller.applied(input);
            plant.step(input);
        }
        return plant;
    }

    private static Map<Measure, Double> measures(ScoredRig run, ScoredRig best, int end) {
        Map<Measure, Double> values = new EnumMap<>(Measure.class);
        values.put(Measure.COST_OVER_LQG, run.cost(0, end) / best.cost(0, end));
        values.put(Measure.SECOND_HALF_OVER_LQG, run.cost(end / 2, end) / best.cost(end / 2, end));
        int lastThird = (int) (2L * end / 3);
        values.put(Measure.LAST_THIRD_OVER_LQG, run.cost(lastThird, end) / best.cost(lastThird, end));
        values.put(Measure.PEAK_ERROR_OVER_LQG, run.peakError(end) / best.peakError(end));
        values.put(Measure.STEPS_OUTSIDE, (double) run.stepsOutside(end));
        return values;
    }
}
