package dev.dualctl.internal.cli;

import dev.dualctl.internal.analysis.KnownPlant;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.RigFile;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.web.Report;
import dev.dualctl.internal.web.Result;
import dev.dualctl.internal.web.RunView;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        description = "Plot a run, a study or a design, as one HTML file that needs no network.",
        footer = {
            "  dualctl report runs/first -o first.html --plant simulators/paper.yaml",
            "  dualctl report runs/first runs/second -o both.html",
            "  dualctl study config/studies/figure-2.yaml --json > figure-2.json",
            "  dualctl report figure-2.json -o figure-2.html"
        })
final class ReportCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "LOG",
            arity = "1..*",
            description = "The folder of a run, or a file with the --json of a study or a design."
                    + " Several of one kind are overlaid.")
    private List<Path> sources;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Where to write. Default: report.html.")
    private Path file = Path.of("report.html");

    @Option(
            names = "--plant",
            paramLabel = "PLANT",
            description = "The true plant, for true regret and parameters. Without it regret is an estimate.")
    private @Nullable Path plant;

    @Mixin
    private RangeOptions steps;

    @Mixin
    private Output output;

    private int status = ExitCode.OK;

    @Override
    public Integer call() {
        if (sources.size() > Report.MAX_SUBJECTS) {
            throw new BadInputException(
                    "expected at most " + Report.MAX_SUBJECTS + " to overlay, found " + sources.size());
        }
        (sources.stream().allMatch(Files::isRegularFile) ? ofResults() : ofRuns()).write(file);
        output.result(Map.of("report", file.toString()), () -> "Wrote " + file);
        return status;
    }

    private Report ofRuns() {
        Optional<KnownPlant> model = Optional.ofNullable(plant).map(RigFile::known);
        List<RunView> runs = new ArrayList<>();
        for (Path log : sources) {
            LogRange range = steps.of(log);
            try (LogReader reader = range.read()) {
                runs.add(RunView.read(name(log), range, reader, ControllerFile::settingsOf, model));
                status = Math.max(status, LoggedRun.verdict(reader, output::tell));
            }
        }
        return Report.ofRuns(runs);
    }

    private Report ofResults() {
        List<Result> results =
                sources.stream().map(path -> Result.read(name(path), path)).toList();
        if (plant != null || steps.isGiven()) {
            throw new BadInputException(
                    (plant != null ? "--plant" : "a range") + " is for the log of a run, not for a study or a design");
        }
        return Report.ofResults(results);
    }

    /** The last part of the path, unless that is another source's too. */
    private String name(Path source) {
        String name = shortName(source);
        boolean shared =
                sources.stream().filter(other -> shortName(other).equals(name)).count() > 1;
        return shared ? source.toString() : name;
    }

    private static String shortName(Path path) {
        return String.valueOf(path.toAbsolutePath().normalize().getFileName()).replaceFirst("\\.json$", "");
    }
}
