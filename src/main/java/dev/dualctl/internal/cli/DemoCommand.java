package dev.dualctl.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.analysis.KnownPlant;
import dev.dualctl.internal.analysis.LoggedRegret;
import dev.dualctl.internal.analysis.Regret;
import dev.dualctl.internal.analysis.Replay;
import dev.dualctl.internal.analysis.StateRegret;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.stream.Loopback;
import dev.dualctl.internal.stream.Run;
import dev.dualctl.internal.web.Report;
import dev.dualctl.internal.web.RunView;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description =
                "Control an unstable simulated plant over loopback TCP, replay the log, print the regret, and write a report.",
        footer = {"  dualctl demo", "  dualctl demo --log runs/mine --json"})
final class DemoCommand implements Callable<Integer> {
    private static final String CONFIG = "config/paper.yaml";
    private static final String PLANT = "simulators/paper.yaml";

    @Option(names = "--log", paramLabel = "DIR", description = "A new folder for the log. Default: runs/demo-N.")
    private @Nullable Path log;

    @Mixin
    private Output output;

    @Override
    public Integer call() throws IOException {
        ControllerFile config = ControllerFile.parse(packaged(CONFIG), Path.of(CONFIG));
        PlantFile plant = PlantFile.parse(packaged(PLANT), Path.of(PLANT));
        Path folder = log != null ? log : freshFolder();
        Summary summary = control(config, plant, folder);

        Path report = report(config, plant, folder);
        Replay replay = new Replay(config.settings());
        Regret regret = new StateRegret(plant.model(), config.settings());
        try (LogReader reader = LogReader.open(folder)) {
            reader.forEach(replay.andThen(LoggedRegret.feeding(regret)));
            boolean identical = LoggedRun.verdict(reader, output::tell) == ExitCode.OK
                    && replay.firstDifference().isEmpty();
            Map<String, Object> fields = RegretCommand.fields(regret);
            fields.put("identical", identical);
            fields.put("log", folder.toString());
            fields.put("report", report.toString());
            output.result(
                    fields,
                    () -> SummaryText.of(summary, false)
                            + "Replayed " + folder + ": "
                            + (identical ? "every input is identical, bit for bit.\n\n" : "it differs.\n\n")
                            + RegretCommand.words(regret) + "\nOpen the report in a browser: " + report);
            return identical && summary.faults().isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
        }
    }

    private Summary control(ControllerFile config, PlantFile plant, Path log) {
        try (LogFolder folder = LogFolder.create(log);
                Run run = new Run(config.settings(), config.timing())) {
            output.tell("The plant of " + PLANT + " is unstable, and the controller is told neither its A nor its B.");
            run.announce(new NoticePrinter(output::tell));
            run.logTo(folder, config.resolved());
            return Loopback.play(run, plant.plant(config.settings().seed()), Wire.of(Wire.Format.JSONL));
        }
    }

    private static Path report(ControllerFile config, PlantFile plant, Path log) {
        Path file = log.resolve("report.html");
        try (LogReader reader = LogReader.open(log)) {
            RunView run = RunView.read(
                    "The demo",
                    LogRange.whole(log),
                    reader,
                    config.settings(),
                    Optional.of(new KnownPlant.OfStates(plant.model())));
            Report.ofRuns(List.of(run)).write(file);
        }
        return file;
    }

    private static Path freshFolder() throws IOException {
        Path runs = Files.isWritable(Path.of(".")) ? Path.of("runs") : Files.createTempDirectory("dualctl");
        int number = 1;
        while (Files.exists(runs.resolve("demo-" + number))) {
            number++;
        }
        return runs.resolve("demo-" + number);
    }

    private static String packaged(String name) throws IOException {
        try (InputStream in = DemoCommand.class.getResourceAsStream("/dev/dualctl/demo/" + name)) {
            return new String(requireNonNull(in, name).readAllBytes(), UTF_8);
        }
    }
}
