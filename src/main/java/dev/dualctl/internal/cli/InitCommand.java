package dev.dualctl.internal.cli;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.config.ConfigTemplate;
import dev.dualctl.internal.config.PlantFile;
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
            "  dualctl init rig.yaml --states level,flow --inputs pump",
            "  dualctl init rig.yaml --prior model.yaml"
        })
final class InitCommand implements Runnable {
    @Parameters(arity = "0..1", paramLabel = "CONFIG", description = "A new file. Default: standard output.")
    private @Nullable Path file;

    @Option(
            names = "--states",
            split = ",",
            paramLabel = "NAME",
            description = "Names or a count. Default: the prior's, or 2.")
    private List<String> states = List.of();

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

    @Override
    public void run() {
        Optional<PlantFile> model = Optional.ofNullable(prior).map(PlantFile::read);
        List<String> stateNames = states.isEmpty()
                ? model.map(PlantFile::states).orElse(List.of("x1", "x2"))
                : ConfigTemplate.names("--states", states, "x", Settings.MAX_STATES);
        List<String> inputNames = inputs.isEmpty()
                ? model.map(PlantFile::inputs).orElse(List.of("u1"))
                : ConfigTemplate.names("--inputs", inputs, "u", Settings.MAX_INPUTS);
        if (!Collections.disjoint(stateNames, inputNames)) {
            throw new BadInputException("a state and an input have the same name");
        }
        model.filter(m -> m.states().size() != stateNames.size() || m.inputs().size() != inputNames.size())
                .ifPresent(m -> {
                    throw new BadInputException(prior + " has the states " + m.states() + " and the inputs "
                            + m.inputs() + "; give as many of each");
                });
        String text = ConfigTemplate.text(
                stateNames, inputNames, Optional.ofNullable(prior).map(this::fromFile));
        if (file == null) {
            output.result(Map.of("text", text), () -> text);
        } else {
            TextFile.create(file, text);
            output.result(
                    Map.of("file", file.toString()), () -> "Wrote " + file + ". Edit it, then: dualctl check " + file);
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
