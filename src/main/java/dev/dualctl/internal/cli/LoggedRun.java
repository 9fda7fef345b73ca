package dev.dualctl.internal.cli;

import dev.dualctl.internal.log.LogReader;
import java.util.function.Consumer;
import picocli.CommandLine.ExitCode;

/** What the commands that read a log have in common. */
final class LoggedRun {
    private LoggedRun() {}

    /** Tells of anything missing from a log that has been read to its end, and returns the exit status for that. */
    static int verdict(LogReader log, Consumer<String> tell) {
        if (log.lostSteps() > 0) {
            tell.accept("warning: the log has gaps, in which " + log.lostSteps() + " steps are missing");
        }
        if (log.damage().isPresent()) {
            tell.accept("dualctl: the log is damaged, and what follows in that file is not used:  "
                    + log.damage().get());
            return ExitCode.SOFTWARE;
        }
        if (!log.ended() && !log.goesOn()) {
            tell.accept("warning: the log has no end: the run was killed, is still going on, or ran out of disk");
        }
        return ExitCode.OK;
    }
}
