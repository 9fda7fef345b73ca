package dev.dualctl.internal.cli;

import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.SettingsComparison;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.stream.LinkedRun;
import dev.dualctl.internal.stream.Run;
import dev.dualctl.internal.stream.WarmUp;
import dev.dualctl.internal.web.WebServer;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = {
            "Control a plant until the horizon or a signal, and log the run.",
            "SIGHUP reads CONFIG again, and takes over what --resume would.",
            "The exit status is 1 if the plant ran away, a design failed or the log lost entries; control goes on."
        },
        footer = {
            "  dualctl run config/paper.yaml --log runs/first",
            "  dualctl run config/paper.yaml --log runs/first --resume",
            "  dualctl run config/paper.yaml --log runs/watched --web 8080"
        })
final class RunCommand implements Callable<Integer> {
    @Parameters(paramLabel = "CONFIG", description = "A controller file.")
    private Path file;

    @Option(names = "--log", required = true, paramLabel = "DIR", description = "A new or empty folder for the log.")
    private Path log;

    @Option(
            names = "--resume",
            description =
                    "Continue the log in DIR, with all that was learnt. CONFIG may have another cost, limits, setpoint, horizon or forgetting, and may turn a plant test into control.")
    private boolean resume;

    @Option(
            names = "--begin-or-resume",
            description = "Resume if DIR holds a log, and otherwise begin one. For a service.")
    private boolean beginOrResume;

    @Mixin
    private WebOptions web;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        try (Hangup hangup = new Hangup()) {
            return run(ControllerFile.read(file), hangup);
        }
    }

    private int run(ControllerFile config, Hangup hangup) {
        resume |= beginOrResume && LogFolder.holdsALog(log);
        if (resume && LogFolder.holdsAFalseStart(log)) {
            output.tell("no record in " + log + " reached the disk, so the run begins anew");
            resume = false;
        }
        try (LogFolder folder =
                        resume ? LogFolder.reopen(log, config.logLimit()) : LogFolder.create(log, config.logLimit());
                Run run = new Run(resume ? ControllerFile.settingsOfLog(log) : config.settings(), config.timing())) {
            if (resume) {

                run.rebuild(
                        folder,
                        ControllerFile::settingsOf,
                        SettingsComparison.forResuming(log, config, file.toString()));
            }
            if (config.settings().realTime()) {
                WarmUp.rehearse(
                        config.settings(), config.timing(), config.link().wire());
            }
            try (StatusLine status = new StatusLine(output.err());
                    WebServer server = web.serve(config, log, resume, run.standing());
                    LinkedRun linked = new LinkedRun(run, config.link())) {
                status.follow(run);
                if (server != null) {
                    run.observe(server.observer());
                    output.tell("live page at " + server.url());
                }
                run.logTo(folder, config.resolved());
                hangup.onEach(new Reloader(file, config, linked)::reload);
                return Signals.during(() -> linked.stop("signal"), () -> control(linked, status, config));
            }
        }
    }

    private int control(LinkedRun linked, StatusLine status, ControllerFile config) {
        output.tell(linked.ready());
        status.start();
        linked.start();
        Summary summary = linked.await();
        status.close();
        output.result(summary, () -> SummaryText.of(summary, config.settings().realTime()));
        return summary.faults().isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
    }
}
