package dev.dualctl.internal.sim;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.update.DelayedDesigns;
import dev.dualctl.internal.update.DesignSource;
import java.util.function.IntPredicate;

/** A controller and a plant in process, in lock-step or with a given {@link Lateness}. */
public final class ClosedLoop {
    private final Controller controller;
    private final boolean reportsApplied;
    private final Sample sample;
    private final InputHold hold;
    private final DesignSource designs;

    public ClosedLoop(Controller controller, Lateness lateness, long seed) {
        this(controller, lateness, seed, iterations -> false);
    }

    /** @param stop cuts designs short, as in {@code DesignRequest.solve} */
    public ClosedLoop(Controller controller, Lateness lateness, long seed, IntPredicate stop) {
        this.controller = controller;
        reportsApplied = lateness.reportsApplied();
        sample = controller.newSample();
        hold = new InputHold(lateness, sample.applied.length, seed);
        designs = new DelayedDesigns(lateness.designSteps(), stop);
    }

    /** {@link #run(Plant, long)} in lock-step. */
    public static boolean run(Controller controller, Plant plant, long steps) {
        return new ClosedLoop(controller, Lateness.NONE, 0).run(plant, steps);
    }

    /**
     * Runs {@code steps} more steps, or fewer if the controller reaches its horizon. Returns false if the plant's state
     * grew beyond what the controller accepts, or the plant has failed.
     */
    public boolean run(Plant plant, long steps) {
        for (long i = 0; i < steps && !controller.finished(); i++) {
            plant.measure(sample.reset(controller.steps()));
            System.arraycopy(hold.applied(), 0, sample.applied, 0, sample.applied.length);
            sample.hasApplied = reportsApplied;
            Action action = controller.step(sample, designs, null);
            if (action.error != null || plant.hasFailed()) {
                return false;
            }
            plant.step(hold.apply(action.input));
        }
        return true;
    }
}
