package dev.dualctl.internal.cli;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.config.ConfigTemplate;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.config.RigFile;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.table.TextFile;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "init",
        description = "Write a commented controller file to start from.",
        footer = {
            "  dualctl init rig.yaml --outputs temperature --inputs heater",
            "  dualctl init rig.yaml --states position,velocity --inputs force",
            "  dualctl init rig.yaml --prior model.yaml"
        })
final class InitCommand implements Runnable {
    @Parameters(arity = "0..1", paramLabel = "CONFIG", description = "A new file. Default: standard output.")
    private @Nullable Path file;

    @Option(
            names = "--states",
            split = ",",
            paramLabel = "NAME",
            description = "In place of --outputs, if the whole state is measured. Default: the prior's, or 2.")
    private List<String> states = List.of();

    @Option(
            names = "--outputs",
            split = ",",
            paramLabel = "NAME",
            description = "What the sensors measure: names or a count. This suits most real plants.")
    private List<String> outputs = List.of();

    @Option(
            names = "--inputs",
            split = ",",
            paramLabel = "NAME",
            description = "Names or a count. Default: the prior's, or 1.")
    private List<String> inputs = List.of();

    @Option(names = "--prior", paramLabel = "MODEL", description = "The output of fit, or a plant file.")
    private @Nullable Path prior;

    @Mixin
    private Output output;

    /** The signals of a model. Its state is hidden if it has outputs. */
    private record Names(List<String> measured, List<String> inputs, List<String> disturbances, boolean hidden) {
        static Names of(Path model) {
            if (RigFile.describes(model)) {
                RigFile file = RigFile.read(model);
                return new Names(file.outputs(), file.inputs(), file.disturbances(), true);
            }
            PlantFile file = PlantFile.read(model);
            return new Names(file.states(), file.inputs(), List.of(), false);
        }
    }

    @Override
    public void run() {
        if (!states.isEmpty() && !outputs.isEmpty()) {
            throw new BadInputException("give --states or --outputs, not both");
        }
        Optional<Names> model = Optional.ofNullable(prior).map(Names::of);
        boolean hidden = !outputs.isEmpty() || model.filter(Names::hidden).isPresent();
        List<String> stateNames = !outputs.isEmpty()
                ? ConfigTemplate.names("--outputs", outputs, "y", Settings.MAX_SIGNALS - 1)
                : !states.isEmpty()
                        ? ConfigTemplate.names("--states", states, "x", Settings.MAX_STATES)
                        : model.map(Names::measured).orElse(List.of("x1", "x2"));
        List<String> inputNames = inputs.isEmpty()
                ? model.map(Names::inputs).orElse(List.of("u1"))
                : ConfigTemplate.names(
                        "--inputs",
                        inputs,
                        "u",
                        hidden ? Settings.MAX_SIGNALS - stateNames.size() : Settings.MAX_INPUTS);
        if (!Collections.disjoint(stateNames, inputNames)) {
            throw new BadInputException((hidden ? "an output" : "a state") + " and an input have the same name");
        }
        model.filter(m -> m.measured.size() != stateNames.size() || m.inputs.size() != inputNames.size())
                .ifPresent(m -> {
                    throw new BadInputException(prior + " has the " + (m.hidden ? "outputs " : "states ") + m.measured
                            + " and the inputs " + m.inputs + "; give as many of each");
                });
        String text = ConfigTemplate.text(
                stateNames,
                inputNames,
                model.map(Names::disturbances).orElse(List.of()),
                hidden,
                Optional.ofNullable(prior).map(this::fromFile));
        if (file == null) {
            output.result(Map.of("text", text), () -> text);
        } else {
            TextFile.create(file, text);
            output.result(
                    Map.of("file", file.toString()), () -> "Wrote " + file + ". Edit it, then: dualctl check " + file);
        }
        if (!hidden) {
            output.tell(
                    "This file takes what is measured for the plant's whole state. If those are sensors with lag, noise or dead time, use --outputs in place of --states.");
        }
    }

    /** Paths in a file are relative to its folder. */
    private Path fromFile(Path path) {
        return file == null || path.isAbsolute()
                ? path
                : file.toAbsolutePath()
                        .normalize()
                        .resolveSibling("")
                        .relativize(path.toAbsolutePath().normalize());
    }
}
