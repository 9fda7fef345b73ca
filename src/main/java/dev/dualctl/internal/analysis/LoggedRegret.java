package dev.dualctl.internal.analysis;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.record.LogPlayer;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Path;
import java.util.function.Consumer;

/** What {@link Regret} needs in order to judge a logged run. */
public final class LoggedRegret {
    private LoggedRegret() {}

    public static Consumer<Entry> feeding(Regret regret) {
        return entry -> {
            if (entry instanceof Entry.Step step) {
                regret.step(step.sample, step.action);
            }
        };
    }

    /** What the controller knew after its last step, which is more than its last design did. */
    public static LinearModel finalModel(Path log, Settings settings) {
        Controller controller = new Controller(settings, ControlListener.NONE);
        try (LogReader reader = LogReader.open(log)) {
            reader.forEach(new LogPlayer(controller));
        }
        Estimate estimate = controller.statistics().estimate();
        LinearModel model = Models.of(estimate, settings);
        if (Lqr.solve(model.system(), settings.cost()).isEmpty()
                || (estimate.samples() < estimate.theta().columns()
                        && settings.prior().isEmpty())) {
            throw new BadInputException(log + ": its " + controller.steps()
                    + " steps give no model that can be stabilised; name the true plant with --plant");
        }
        return model;
    }
}
