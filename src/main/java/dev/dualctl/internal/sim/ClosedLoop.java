package dev.dualctl.internal.sim;

import dev.dualctl.internal.control.Action;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.control.Sample;

/** A controller and a plant in lock-step, in process. */
public final class ClosedLoop {
    private ClosedLoop() {}

    /**
     * Runs {@code steps} more steps, or fewer if the controller reaches its horizon. Returns false if the plant's state
     * grew beyond what the controller accepts.
     */
    public static boolean run(Controller controller, Plant plant, long steps) {
        Sample sample = controller.newSample();
        for (long i = 0; i < steps && !controller.finished(); i++) {
            sample.reset(controller.steps());
            System.arraycopy(plant.state(), 0, sample.state, 0, sample.state.length);
            Action action = controller.step(sample);
            if (action.error != null) {
                return false;
            }
            plant.step(action.input);
        }
        return true;
    }
}
