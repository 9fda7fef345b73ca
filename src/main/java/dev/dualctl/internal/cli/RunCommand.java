package dev.dualctl.internal.cli;

import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.SettingsChange;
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

    @Option(names = "--resume", description = "Rebuild the controller from the log in DIR, and continue it.")
    private boolean resume;

    @Mixin
    private WebOptions web;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        ControllerFile config = ControllerFile.read(file);
        if (resume && LogFolder.holdsAFalseStart(log)) {
            output.tell("no record in " + log + " reached the disk, so the run begins anew");
            resume = false;
        }
        try (LogFolder folder =
                        resume ? LogFolder.reopen(log, config.logLimit()) : LogFolder.create(log, config.logLimit());
                Run run = new Run(
                        resume
                                ? SettingsChange.forResuming(log, config.settings(), file.toString())
                                : config.settings(),
                        config.timing())) {
            if (resume) {

                run.rebuild(folder);
            }
            if (config.settings().realTime()) {
                WarmUp.rehearse(
                        config.settings(), config.timing(), config.link().wire());
            }
            try (StatusLine status = new StatusLine(output.err());
                    WebServer server = web.serve(config, log, resume);
                    LinkedRun linked = new LinkedRun(run, config.link())) {
                status.follow(run);
                if (server != null) {
                    run.observe(server.observer());
                    output.tell("live page at " + server.url());
                }
                run.logTo(folder, config.resolved());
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
