package dev.dualctl.internal.analysis;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.estimate.arx.ModelReduction;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.SettingsParser;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.record.LogPlayer;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What {@link Regret} needs in order to judge a logged run. */
public final class LoggedRegret {
    private LoggedRegret() {}

    public static Consumer<Entry> feeding(Regret regret, SettingsParser parser) {
        return entry -> {
            if (entry instanceof Entry.Step step) {
                regret.step(believed(step), step.action);
            } else if (entry instanceof Entry.Changed changed) {
                regret.change(parser.parse(changed.configuration()));
            }
        };
    }

    /** What the controller knew after its last step, which is more than its last design did. */
    public static KnownPlant finalModel(LogRange range, Settings settings, SettingsParser parser) {
        return finalModels(range, settings, parser, 0).get(0);
    }

    /** The same, followed by up to {@code rivals} others that a predictor's posterior finds plausible. */
    public static List<KnownPlant> finalModels(LogRange range, Settings settings, SettingsParser parser, int rivals) {
        Path log = range.folder();
        LogPlayer player = new LogPlayer(settings, parser, ControlListener.NONE);
        player.rebuild(range);
        Controller controller = player.controller();
        Optional<ArxEstimate> predictor = controller.predictor();
        if (predictor.isEmpty()) {
            return List.of(new KnownPlant.OfStates(ofStates(controller, log, settings)));
        }
        Optional<Entry.Step> first = range.firstStep();
        if (predictor.get().answered() == 0 || first.isEmpty()) {
            throw noModel(log, controller);
        }
        ModelReduction reduction = new ModelReduction(predictor.get(), Models.tolerances(settings.cost()));
        return Stream.concat(
                        Stream.of(reduction.model()),
                        reduction.rivals().stream().limit(rivals))
                .<KnownPlant>map(model -> KnownPlant.OfOutputs.of(
                        model, Matrix.column(believed(first.get()).state), restingInput(first.get(), settings)))
                .toList();
    }

    private static Sample believed(Entry.Step step) {
        return step.believed(new Sample(step.sample.state.length, step.sample.applied.length));
    }

    /** A run begins under its initial input. Later on, the input that was sent is the best guess at what holds the plant. */
    private static Matrix restingInput(Entry.Step first, Settings settings) {
        return Matrix.column(first.action.step == 0 ? settings.initialInput() : first.action.input);
    }

    private static BadInputException noModel(Path log, Controller controller) {
        return new BadInputException(log + ": its " + controller.steps()
                + " steps give no model that can be stabilised; name the true plant with --plant");
    }

    private static LinearModel ofStates(Controller controller, Path log, Settings settings) {
        Estimate estimate = controller.statistics().estimate();
        LinearModel model = Models.of(estimate, settings);
        if (Lqr.solve(model.system(), settings.cost()).isEmpty()
                || (estimate.samples() < estimate.theta().columns()
                        && settings.prior().isEmpty())) {
            throw noModel(log, controller);
        }
        return model;
    }
}
