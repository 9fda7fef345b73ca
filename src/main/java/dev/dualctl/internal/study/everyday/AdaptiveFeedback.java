package dev.dualctl.internal.study.everyday;

import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.update.Design;

/** The adaptive controller in lock-step. It gets the readings and the setpoints, and is not told where the valves went. */
final class AdaptiveFeedback implements Feedback {
    private final Controller controller;
    private final Sample sample;
    private int failedDesigns;

    AdaptiveFeedback(Settings settings) {
        controller = new Controller(settings, new ControlListener() {
            @Override
            public void design(Design design, long step) {
                failedDesigns += design.outcome() == Design.Outcome.FAILED ? 1 : 0;
            }
        });
        sample = controller.newSample();
    }

    @Override
    public double[] inputs(int t, double[] readings, double[] setpoints) {
        sample.reset(t).hasSetpoint = true;
        Kernels.copy(readings, sample.state);
        Kernels.copy(setpoints, sample.setpoint);
        return controller.step(sample).input;
    }

    int failedDesigns() {
        return failedDesigns;
    }
}
