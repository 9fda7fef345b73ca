package dev.dualctl.internal.analysis.law;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.actuate.PidController;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.estimate.arx.ModelReduction;
import dev.dualctl.internal.estimate.arx.Realisation;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.DeadTime;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.output.Outlook;
import dev.dualctl.internal.update.Design;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The law and the model at the end of a run.
 *
 * @param setpoint the one in force, for the signals that are no disturbances
 * @param target the measured signals and then the inputs, where the law would hold them for that setpoint
 * @param taps how many weights a law on the past had before it was reduced; otherwise 0
 * @param wholeCost of a step on the model, under the law as it ran
 * @param cost the same under {@code law}
 * @param model in deviations from the target, with its dead times as states
 * @param deadTimes in steps, for each input
 */
public record ExportedLaw(
        Settings settings,
        long steps,
        Matrix setpoint,
        Matrix target,
        StateSpaceLaw law,
        int taps,
        double wholeCost,
        double cost,
        Realisation model,
        List<Integer> deadTimes,
        Optional<TunedPid> pid) {
    public static ExportedLaw of(Controller controller, Path log) {
        Settings settings = controller.settings();
        Design standing = controller.standing();
        ControlLaw inForce = standing.law().orElseThrow();
        if (inForce.steadyGain().isZero()
                || (standing.predictor().isEmpty() && standing.estimate().isEmpty())) {
            throw new BadInputException(log + ": after its " + controller.steps() + " steps there is no "
                    + (inForce.steadyGain().isZero() ? "feedback" : "model") + " yet; let the run go on with --resume");
        }
        Outlook outlook = controller.outlook();
        ModelLoop loop = standing.predictor()
                .map(predictor -> ModelLoop.of(predictor, outlook, settings))
                .orElseGet(() -> ModelLoop.of(standing.estimate().orElseThrow(), outlook, settings));
        boolean isPid = settings.pid().isPresent() && inForce.hasFeedbackOf(PidController.law(settings));
        Optional<LawReduction> reduction = Optional.of(inForce)
                .filter(law -> law instanceof IncrementalLaw && !isPid)
                .map(law -> new LawReduction(law, settings));
        StateSpaceLaw whole = reduction
                .map(LawReduction::whole)
                .orElseGet(() -> isPid
                        ? StateSpaceLaw.ofPid(settings.pid().orElseThrow(), settings)
                        : StateSpaceLaw.ofStates(inForce, settings));
        StateSpaceLaw law =
                reduction.map(reducing -> reducing.smallest(loop::cost)).orElse(whole);
        Realisation model = model(standing, settings);
        LinearSystem delayed = DeadTime.of(model.system(), model.delays());
        return new ExportedLaw(
                settings,
                controller.steps(),
                Matrix.copyOf(settings.controlled().size(), 1, controller.lastAnswer().setpoint, 0),
                controller.target(),
                law,
                reduction.isPresent()
                        ? inForce.steadyGain().rows() * inForce.steadyGain().columns()
                        : 0,
                loop.cost(whole),
                loop.cost(law),
                new Realisation(
                        delayed,
                        model.c()
                                .block(
                                        0,
                                        0,
                                        settings.controlled().size(),
                                        model.c().columns())
                                .padded(settings.controlled().size(), delayed.states()),
                        Collections.nCopies(settings.inputCount(), 0),
                        model.sensorNoise()),
                model.delays(),
                TunedPid.trackedSignal(settings).stream()
                        .boxed()
                        .findFirst()
                        .flatMap(output -> TunedPid.best(loop, output, settings)));
    }

    private static Realisation model(Design standing, Settings settings) {
        if (standing.predictor().isPresent()) {
            return new ModelReduction(standing.predictor().get(), Models.tolerances(settings.cost())).model();
        }
        LinearSystem system = Models.stacked(standing.estimate().orElseThrow(), settings);
        int n = settings.stateCount();
        return new Realisation(
                system,
                Matrix.identity(n).padded(n, system.states()),
                Collections.nCopies(settings.inputCount(), 0),
                Matrix.zeros(n, 1));
    }

    public boolean isSingleLoop() {
        return TunedPid.trackedSignal(settings).isPresent();
    }

    /** The names of the entries of w. */
    public List<String> lawInputs() {
        return Stream.of(
                        settings.states().stream(),
                        settings.controlled().stream().map(name -> name + ".setpoint"),
                        Stream.of("1"))
                .flatMap(names -> names)
                .toList();
    }
}
