package dev.dualctl.internal.cli;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.YamlText;
import dev.dualctl.internal.fit.Fit;
import dev.dualctl.internal.fit.LogRecording;
import dev.dualctl.internal.fit.OutputFit;
import dev.dualctl.internal.fit.Recording;
import dev.dualctl.internal.fit.TableRecording;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.table.DecimalMark;
import dev.dualctl.internal.table.Table;
import dev.dualctl.internal.table.TableOptions;
import dev.dualctl.internal.table.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "fit",
        description =
                "Fit a model to a table or a run log: x+ = A x + B u + offset for --states, or one with hidden states and dead times for --outputs.",
        footer = {
            "  dualctl fit experiment.csv --states T1,T2 --inputs Q1,Q2 -o model.yaml",
            "  dualctl fit experiment.csv --outputs T1,T2 --inputs Q1,Q2",
            "  dualctl fit scope.txt --states 4,5 --inputs 2,3 --json",
            "  dualctl fit runs/first"
        })
final class FitCommand implements Callable<Integer> {
    private static final String HEADING = "# Written by dualctl fit. It serves as a plant file, and as a prior.\n";

    /** Less than these is done before anyone would look for a progress bar. */
    private static final long QUICK_MEGABYTES = 20;

    private static final long QUICK_SAMPLES = 200_000;
    private static final long MEGABYTE = 1_000_000;

    @Parameters(
            paramLabel = "DATA",
            description = "A table with one row per sample (text, .lvm, .mat or .xlsx), or the folder of a run's log.")
    private Path data;

    @Option(names = "--states", split = ",", paramLabel = "COLUMN", description = "By name, or by number from 1.")
    private List<String> states = new ArrayList<>();

    @Option(
            names = "--outputs",
            split = ",",
            paramLabel = "COLUMN",
            description = "In place of --states, if they are not the whole state.")
    private List<String> outputs = new ArrayList<>();

    @Option(names = "--inputs", split = ",", paramLabel = "COLUMN", description = "Each acts from its row to the next.")
    private List<String> inputs = new ArrayList<>();

    @Option(
            names = "--disturbances",
            split = ",",
            paramLabel = "COLUMN",
            description = "Measured signals that act on the plant and cannot be moved.")
    private List<String> disturbances = new ArrayList<>();

    @Option(names = "--time", paramLabel = "COLUMN", description = "The time's column, or none. Default: look for it.")
    private @Nullable String time;

    @Option(names = "--decimal", paramLabel = "point|comma", description = "The decimal mark, if 1,234 is ambiguous.")
    private @Nullable DecimalMark decimal;

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description = "The sheet of a workbook. Default: the first that has the columns.")
    private @Nullable String sheet;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Also write the model as YAML.")
    private @Nullable Path model;

    @Mixin
    private RangeOptions steps;

    @Mixin
    private Output output;

    private int status = ExitCode.OK;

    @Override
    public Integer call() {
        if (!states.isEmpty() && !outputs.isEmpty()) {
            throw new BadInputException("give --states or --outputs, not both");
        }
        boolean isLog = Files.isDirectory(data);
        if (!isLog && steps.isGiven()) {
            throw new BadInputException("--from and --to are for the log of a run, and " + data + " is not a folder");
        }
        Optional<Settings> logged =
                isLog && states.isEmpty() ? Optional.of(ControllerFile.settingsOfLog(data)) : Optional.empty();
        logged.filter(run -> run.disturbances() > 0 && outputs.isEmpty() && inputs.isEmpty() && disturbances.isEmpty())
                .ifPresent(run -> {
                    outputs = run.controlled();
                    inputs = run.inputs();
                    disturbances = run.disturbanceNames();
                });
        if (!disturbances.isEmpty() && (inputs.isEmpty() || measured().isEmpty())) {
            throw new BadInputException("--disturbances needs --outputs and --inputs too");
        }
        try (Recording recording = isLog ? readLog() : readTable()) {
            if (!outputs.isEmpty()
                    || !disturbances.isEmpty()
                    || logged.filter(Settings::outputs).isPresent()) {
                OutputFit fit = fitOutputs(recording);
                show(OutputFitText.fields(fit, disturbances.size()), () -> OutputFitText.text(fit), fit.warnings());
            } else {
                Fit fit = Fit.of(recording);
                show(FitOutput.fields(fit), () -> FitOutput.text(fit), fit.warnings());
            }
        }
        return status;
    }

    private void show(Map<String, Object> fields, Supplier<String> text, List<String> warnings) {
        if (model != null) {
            TextFile.replace(model, HEADING, YamlText.of(fields));
        }
        output.result(fields, text);
        warnings.forEach(warning -> output.tell("warning: " + warning));
    }

    private List<String> measured() {
        return outputs.isEmpty() ? states : outputs;
    }

    /** To a fit, a disturbance is one more input. */
    private List<String> drivers() {
        return Stream.concat(inputs.stream(), disturbances.stream()).toList();
    }

    private OutputFit fitOutputs(Recording recording) {
        long size = recording.size();
        if (size < QUICK_SAMPLES) {
            return OutputFit.of(recording, rows -> {});
        }
        try (ProgressBar bar = new ProgressBar(output.err(), size, " samples")) {
            return OutputFit.of(recording, bar::advanceTo);
        }
    }

    private Recording readLog() {
        try (LogReader log = steps.of(data).read()) {
            Recording recording = LogRecording.read(data, log, measured(), drivers());
            status = LoggedRun.verdict(log, output::tell);
            return recording;
        }
    }

    private Recording readTable() {
        List<String> columns =
                Stream.concat(measured().stream(), drivers().stream()).toList();
        long megabytes = data.toFile().length() / MEGABYTE;
        try (Table table =
                Table.open(data, new TableOptions(Optional.ofNullable(decimal), Optional.ofNullable(sheet), columns))) {
            if (megabytes < QUICK_MEGABYTES || table.bytesRead() == 0) {
                return TableRecording.read(table, measured(), drivers(), Optional.ofNullable(time), bytes -> {});
            }
            try (ProgressBar bar = new ProgressBar(output.err(), megabytes, " MB")) {
                Recording recording = TableRecording.read(
                        table,
                        measured(),
                        drivers(),
                        Optional.ofNullable(time),
                        bytes -> bar.advanceTo(bytes / MEGABYTE));
                bar.advanceTo(megabytes);
                return recording;
            }
        }
    }
}
