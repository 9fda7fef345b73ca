package dev.dualctl.internal.sim;

import dev.dualctl.internal.control.Action;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.control.DesignRequest;
import dev.dualctl.internal.control.Sample;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A controller and a plant in process, in lock-step or with a given {@link Lateness}. */
public final class ClosedLoop {
    private final Controller controller;
    private final Lateness lateness;
    private final Sample sample;
    private final InputHold hold;
    private IntPredicate stop = iterations -> false;
    private @Nullable DesignRequest underWay;

    public ClosedLoop(Controller controller, Lateness lateness, long seed) {
        this.controller = controller;
        this.lateness = lateness;
        sample = controller.newSample();
        hold = new InputHold(lateness, sample.applied.length, seed);
    }

    /** Lets late designs be cut short, as by {@link DesignRequest#solve}. */
    public void cutDesignsShort(IntPredicate when) {
        stop = when;
    }

    /** {@link #run(Plant, long)} in lock-step. */
    public static boolean run(Controller controller, Plant plant, long steps) {
        return new ClosedLoop(controller, Lateness.NONE, 0).run(plant, steps);
    }

    /**
     * Runs {@code steps} more steps, or fewer if the controller reaches its horizon. Returns false if the plant's state
     * grew beyond what the controller accepts.
     */
    public boolean run(Plant plant, long steps) {
        for (long i = 0; i < steps && !controller.finished(); i++) {
            sample.reset(controller.steps());
            System.arraycopy(plant.state(), 0, sample.state, 0, sample.state.length);
            System.arraycopy(hold.applied(), 0, sample.applied, 0, sample.applied.length);
            sample.hasApplied = lateness.reportsApplied();
            Action action = lateness.designSteps() == 0 ? controller.step(sample) : stepWithLateDesigns();
            if (action.error != null) {
                return false;
            }
            plant.step(hold.apply(action.input));
        }
        return true;
    }

    private Action stepWithLateDesigns() {
        controller.estimate(sample);
        if (controller.accepting()
                && underWay != null
                && controller.steps() >= underWay.step() + lateness.designSteps()) {
            controller.adopt(underWay.solve(stop));
            underWay = null;
        }
        DesignRequest request = controller.request();
        underWay = request != null ? request : underWay;
        return controller.actuate(sample);
    }
}
