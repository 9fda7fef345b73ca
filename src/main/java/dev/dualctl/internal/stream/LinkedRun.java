package dev.dualctl.internal.stream;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.link.LoopThread;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.runtime.CpuAffinity;
import dev.dualctl.internal.runtime.TimeSlice;
import dev.dualctl.internal.runtime.Watchdog;
import dev.dualctl.internal.settings.Settings;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import reactor.core.Disposable;
import reactor.core.Disposables;

/** A {@link Run} on a {@link Link}: gives them an event loop, watches for silence, and ends them in good order. */
public final class LinkedRun implements AutoCloseable {
    private final Run run;
    private final LoopThread thread = new LoopThread("dualctl-loop");
    private final Link link;
    private final Watchdog watchdog;
    private final Disposable.Composite work = Disposables.composite();
    private final CompletableFuture<String> ending = new CompletableFuture<>();
    private boolean closed;

    /** Opens the link, or refuses. */
    public LinkedRun(Run run, Link.Opener opener) {
        this.run = run;
        Settings settings = run.settings();
        watchdog = new Watchdog(silenceAllowed(), this::trip);
        try {
            link = opener.open(new Link.Context(
                    settings.stateCount(), settings.inputCount(), run.timing().period(), thread.loop(), this::hear));
        } catch (RuntimeException e) {
            thread.close();
            throw e;
        }
    }

    Link link() {
        return link;
    }

    /**
     * In real time, collects garbage and places the threads. Call it just before {@link #start}. Returns the link's
     * greeting.
     */
    public String ready() {
        if (run.timing().period().isPresent()) {
            // The log's buffers live as long as the run. Left young, each collection would take 10 ms to copy them.
            System.gc();
            thread.run(CpuAffinity::clearThisOne);
            thread.run(TimeSlice::shorten);
        }
        return link.greeting();
    }

    /** Starts to talk to the plant. The run must have its log. */
    public void start() {
        thread.run(() -> {
            if (run.timing().watchdog().isPresent()) {
                Future<?> watching = watchdog.watch(thread.loop());
                work.add(() -> watching.cancel(false));
            }
            work.add(run.pipeline()
                    .answer(link.frames(), link::send)
                    .subscribe(frame -> watchdog.feed(System.nanoTime()), this::fail, () -> stop(run.finishReason())));
        });
    }

    /** Runs a task on the loop between two steps, and waits for it, unless the run is ending. For any other thread. */
    public synchronized void betweenSteps(Consumer<Run> task) {
        if (!ending.isDone()) {
            thread.run(() -> task.accept(run));
        }
    }

    /** Asks the run to end, from any thread. The first reason counts. */
    public void stop(String reason) {
        ending.complete(reason);
    }

    /** For a plant in this process, which would otherwise wait for its next reply. */
    void whenEnding(Runnable task) {
        var unused = ending.thenRun(task);
    }

    /** Waits for the horizon or for {@link #stop}, and ends the run. */
    public Summary await() {
        String reason = ending.join();
        synchronized (this) {
            thread.run(() -> {
                work.dispose();
                link.makeSafe(run.settings().limits().safe());
            });
        }
        close();
        return run.end(reason);
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            try (thread) {
                link.close();
            }
        }
    }

    /** Reports a link's event, except a disconnection while the run is ending. */
    private void hear(Notice.Level level, String kind, String message) {
        if (kind.equals(Link.Events.CONNECTED)) {
            watchdog.feed(System.nanoTime());
        }
        if (!(ending.isDone() && kind.equals(Link.Events.DISCONNECTED))) {
            run.report(level, kind, message);
        }
    }

    private void trip() {
        String silence = Numbers.brief(silenceAllowed().toNanos() / 1e6);
        run.report(Notice.Level.ALARM, "watchdog", "the plant has been silent for more than " + silence + " ms");
        run.pipeline().plantFellSilent();
        link.makeSafe(run.settings().limits().safe());
    }

    private void fail(Throwable failure) {
        run.report(Notice.Level.FAULT, "loop-failed", "the loop failed, and the run ends: " + failure);
        stop("failure");
    }

    private Duration silenceAllowed() {
        return run.timing().watchdog().orElse(Duration.ZERO);
    }
}
