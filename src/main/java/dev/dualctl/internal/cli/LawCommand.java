package dev.dualctl.internal.cli;

import dev.dualctl.internal.analysis.law.CSource;
import dev.dualctl.internal.analysis.law.ExportedLaw;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.record.LogPlayer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "law",
        description = "Print the law and the model at the end of a run, and for a single loop the best PID.",
        footer = {
            "  dualctl law replay-data/room",
            "  dualctl law runs/first --json",
            "  dualctl law runs/first --c heater.c"
        })
final class LawCommand implements Callable<Integer> {
    @Parameters(paramLabel = "LOG", description = "The folder of a run.")
    private Path log;

    @Option(names = "--c", paramLabel = "FILE", description = "Also write the law as one C99 file.")
    private @Nullable Path source;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        LogPlayer player =
                new LogPlayer(ControllerFile.settingsOfLog(log), ControllerFile::settingsOf, ControlListener.NONE);
        LogReader read = player.rebuild(LogRange.whole(log));
        int status = LoggedRun.verdict(read, output::tell);
        ExportedLaw law = ExportedLaw.of(player.controller(), log);
        Optional<Duration> period = ControllerFile.periodOf(read.configuration());
        if (source != null) {
            try {
                Files.writeString(source, CSource.of(law, source, period));
            } catch (IOException e) {
                throw new BadInputException("--c: cannot write " + source + "; check its folder and permissions", e);
            }
        }
        LawOutput result = new LawOutput(law, period.map(time -> time.toNanos() / 1e9));
        output.result(result.fields(), result::words);
        return status;
    }
}
