package dev.dualctl.internal.cli;

import static java.util.stream.Collectors.joining;

import dev.dualctl.internal.analysis.ConfigWarnings;
import dev.dualctl.internal.config.ConfigSummary;
import dev.dualctl.internal.config.ControllerFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description = "Validate a controller file and say what it will do. It opens no port and talks to no plant.",
        footer = "  dualctl check config/heater-board.yaml")
final class CheckCommand implements Runnable {
    private record Result(boolean valid, Map<String, String> outlook, List<String> warnings, String resolved) {}

    @Parameters(paramLabel = "CONFIG", description = "A controller file.")
    private Path file;

    @Mixin
    private Output output;

    @Override
    public void run() {
        ControllerFile config = ControllerFile.read(file);
        List<String> warnings = Stream.concat(
                        ConfigWarnings.about(config.settings()).stream(), config.link().warnings().stream())
                .toList();
        Result result = new Result(true, ConfigSummary.of(config), warnings, config.resolved());
        output.result(
                result,
                () -> result.outlook.entrySet().stream()
                        .map(topic -> "  %-9s %s".formatted(topic.getKey(), topic.getValue()))
                        .collect(joining("\n", file + " is valid.\n", "")));
        result.warnings.forEach(warning -> output.tell("warning: " + warning));
    }
}
