package dev.dualctl.internal.cli;

import dev.dualctl.internal.stream.Run;
import dev.dualctl.internal.web.RunStatus;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Prints a run's notices and, in a terminal, keeps one line below them up to date. It never runs on the loop. */
final class StatusLine implements AutoCloseable {
    private static final Duration REFRESH = Duration.ofMillis(250);
    private static final String ERASE = "\r\033[K";

    /** A line that wrapped could not be erased. */
    private static final String NO_WRAP = "\033[?7l";

    private static final String WRAP = "\033[?7h";

    private final PrintWriter err;
    private final boolean terminal;
    private final RunStatus status = new RunStatus(Optional.empty());
    private Disposable refreshing = Disposables.disposed();
    private boolean showing;

    StatusLine(PrintWriter err) {
        this(err, Output.isTerminal() && !"dumb".equals(System.getenv("TERM")));
    }

    StatusLine(PrintWriter err, boolean terminal) {
        this.err = err;
        this.terminal = terminal;
    }

    void follow(Run run) {
        run.announce(new NoticePrinter(this::tell));
        if (terminal) {
            run.observe(status);
        }
    }

    synchronized void start() {
        if (terminal) {
            showing = true;
            Scheduler timer = Schedulers.newSingle("dualctl-status", true);
            timer.schedulePeriodically(this::redraw, 0, REFRESH.toMillis(), TimeUnit.MILLISECONDS);
            refreshing = timer;
        }
    }

    private synchronized void tell(String line) {
        err.println(showing ? ERASE + line : line);
        redraw();
    }

    private synchronized void redraw() {
        if (showing) {
            err.print(ERASE + NO_WRAP + status.line() + WRAP);
        }
        err.flush();
    }

    /** Leaves the terminal as if the line had never been there. */
    @Override
    public synchronized void close() {
        refreshing.dispose();
        if (showing) {
            showing = false;
            err.print(ERASE);
            err.flush();
        }
    }
}
