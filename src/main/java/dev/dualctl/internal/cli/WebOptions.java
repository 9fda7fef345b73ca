package dev.dualctl.internal.cli;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.link.Address;
import dev.dualctl.internal.link.AllowList;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.log.Moment;
import dev.dualctl.internal.web.RunView;
import dev.dualctl.internal.web.WebServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code run} that serve the live page. */
final class WebOptions {
    /** The plant waits while these are read. */
    private static final long RECENT_STEPS = 20_000;

    @Option(
            names = "--web",
            paramLabel = "[HOST:]PORT",
            description = "Serve a live page, /metrics and /health, on loopback unless a host is given."
                    + " Port 0 picks one.")
    private @Nullable String web;

    @Option(
            names = "--web-allow",
            paramLabel = "PEER",
            split = ",",
            description = "Who may see them: addresses, or ranges such as 192.168.1.0/24. Needed beyond loopback.")
    private List<String> peers = new ArrayList<>();

    /** Null without {@code --web}. The page of a resumed run begins with the last steps of its log. */
    @Nullable
    WebServer serve(ControllerFile config, Path log, boolean resumed, Optional<Entry.Designed> standing) {
        if (web == null) {
            if (!peers.isEmpty()) {
                throw new BadInputException("--web-allow needs --web");
            }
            return null;
        }
        RunView view = resumed ? soFar(log) : empty(log, config);
        standing.ifPresent(view::resumeWith);
        try {
            Address address = Address.parse(web);
            if (!address.isLoopback() && peers.isEmpty()) {
                throw new BadInputException(address + " is not a loopback address, so it needs --web-allow");
            }
            return new WebServer(address, AllowList.parse(peers), view, config.settings(), config.timing());
        } catch (BadInputException e) {
            throw new BadInputException("--web: " + e.getMessage(), e);
        }
    }

    private static RunView empty(Path log, ControllerFile config) {
        return RunView.live(
                log.toString(), Entry.Header.of(config.settings(), config.resolved()), ControllerFile::settingsOf);
    }

    private static RunView soFar(Path log) {
        long steps;
        try (LogReader end = LogRange.whole(log).readFromLastCheckpoint()) {
            end.forEach(entry -> {});
            steps = end.steps();
        }
        LogRange recent = new LogRange(log, Optional.of(Moment.step(steps - RECENT_STEPS)), Optional.empty());
        try (LogReader reader = recent.read()) {
            RunView view = RunView.live(log.toString(), reader.header(), ControllerFile::settingsOf);
            reader.forEach(view);
            return view;
        }
    }
}
