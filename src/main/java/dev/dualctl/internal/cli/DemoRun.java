package dev.dualctl.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.analysis.Replay;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.stream.Loopback;
import dev.dualctl.internal.stream.Run;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import picocli.CommandLine.ExitCode;

/** A shipped controller on a simulated plant, over loopback TCP, and the replay of its log. */
record DemoRun(Summary summary, boolean identical) {
    static DemoRun of(ControllerFile config, Plant plant, Path log, Output output) {
        Summary summary;
        try (LogFolder folder = LogFolder.create(log);
                Run run = new Run(config.settings(), config.timing())) {
            run.announce(new NoticePrinter(output::tell));
            run.logTo(folder, config.resolved());
            summary = Loopback.play(run, plant, Wire.of(Wire.Format.JSONL));
        }
        Replay replay = new Replay(config.settings(), ControllerFile::settingsOf);
        try (LogReader reader = LogReader.open(log)) {
            reader.forEach(replay);
            return new DemoRun(
                    summary,
                    LoggedRun.verdict(reader, output::tell) == ExitCode.OK
                            && replay.firstDifference().isEmpty());
        }
    }

    /** A file of the project, which travels in the jar. */
    static String packaged(Path name) {
        try (InputStream in =
                DemoRun.class.getResourceAsStream("/dev/dualctl/demo/" + name.getName(0) + "/" + name.getName(1))) {
            return new String(requireNonNull(in).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    boolean succeeded() {
        return identical && summary.faults().isEmpty();
    }

    String replayText(Path log) {
        return "Replayed " + log + ": " + (identical ? "every input is identical, bit for bit.\n" : "it differs.\n");
    }
}
