package dev.dualctl.internal.cli;

import dev.dualctl.internal.analysis.Export;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "export",
        description = "Print a run as CSV: t, the states, the inputs, then the rest.",
        footer = {
            "  dualctl export replay-data/paper > paper.csv",
            "  dualctl export runs/first --all-frames",
            "  dualctl export runs/first --from 2h --to 150min"
        })
final class ExportCommand implements Callable<Integer> {
    /** Looking for a failed write flushes, so it is done only this often. */
    private static final int ENTRIES_PER_CHECK = 4096;

    @Parameters(paramLabel = "LOG", description = "The folder of a run.")
    private Path log;

    @Option(names = "--all-frames", description = "Give refused and superseded frames a row too, with the reason.")
    private boolean allFrames;

    @Mixin
    private RangeOptions steps;

    @Spec
    private CommandSpec command;

    @Override
    public Integer call() {
        PrintWriter out = command.commandLine().getOut();
        PrintWriter err = command.commandLine().getErr();
        LogRange range = steps.of(log);
        try (LogReader reader = range.read()) {
            Export export = new Export(reader, allFrames, hasManualSteps(range), out);
            long entries = 0;
            for (Entry entry = reader.next(); entry != null; entry = reader.next()) {
                export.accept(entry);
                if (++entries % ENTRIES_PER_CHECK == 0 && out.checkError()) {
                    break;
                }
            }
            if (out.checkError()) {
                err.println("dualctl: the export is incomplete: standard output was closed or is full");
                return ExitCode.SOFTWARE;
            }
            return LoggedRun.verdict(reader, err::println);
        }
    }

    private static boolean hasManualSteps(LogRange range) {
        try (LogReader reader = range.read()) {
            return Stream.generate(reader::next)
                    .takeWhile(Objects::nonNull)
                    .anyMatch(entry ->
                            entry instanceof Entry.Step step && (step.sample.manual || step.sample.manualInputs != 0));
        }
    }
}
