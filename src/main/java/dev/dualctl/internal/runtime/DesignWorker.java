package dev.dualctl.internal.runtime;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.update.Design;
import dev.dualctl.internal.update.DesignRequest;
import dev.dualctl.internal.update.DesignSource;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Makes one design at a time on a scheduler of its own. A design is cut short at its time limit, and one that does not
 * even stop is given up, so every request gets exactly one answer.
 */
public final class DesignWorker implements DesignSource, AutoCloseable {
    /** A design that takes this many times its limit has hung. */
    static final int PATIENCE = 10;

    /** A hung design keeps its thread, since Java cannot stop one. When this many are lost, every design fails. */
    private static final int MAX_THREADS = 3;

    private record Result(Design design, long finished) {}

    private record Job(DesignRequest request, long started, CompletableFuture<Result> result) {}

    private final Scheduler scheduler;
    private final long limitNanos;
    private final LongSupplier clock;
    private final LongConsumer durations;
    private final boolean lockStep;
    private @Nullable Job job;
    private volatile boolean closed;

    /** @param durations is told how many nanoseconds each answer took */
    public DesignWorker(Scheduler scheduler, Timing timing, LongSupplier clock, LongConsumer durations) {
        this.durations = durations;
        lockStep = timing.period().isEmpty();
        this.scheduler = scheduler;
        this.clock = clock;
        limitNanos = Math.min(timing.designLimit().toNanos(), Long.MAX_VALUE / PATIENCE);
    }

    /** Its first thread is started now, and not by the loop. */
    public static Scheduler newScheduler() {
        Scheduler scheduler = Schedulers.newBoundedElastic(MAX_THREADS, 2, "dualctl-design", Integer.MAX_VALUE, true);
        scheduler.schedule(() -> {});
        return scheduler;
    }

    @Override
    public void request(DesignRequest request) {
        Job started = new Job(request, clock.getAsLong(), new CompletableFuture<>());
        job = started;
        try {
            scheduler.schedule(() -> solve(started));
        } catch (RejectedExecutionException e) {
            finish(started, request.failed("no thread is left to design on"));
        }
    }

    /** Drops the request that is under way, if there is one. */
    public void abandon() {
        if (job != null) {
            finish(job, job.request.failed("it was abandoned"));
            job = null;
        }
    }

    /** Never waits. */
    @Override
    public @Nullable Design finished(long step) {
        if (job == null) {
            return null;
        }
        if (!job.result.isDone() && elapsed(job) > PATIENCE * limitNanos) {
            finish(job, hung(job));
        }
        return job.result.isDone() ? take(job) : null;
    }

    @Override
    public @Nullable Design awaited() {
        Job awaited = job;
        if (awaited == null || !lockStep) {
            return null;
        }
        long patience = PATIENCE * limitNanos;
        var unused = awaited.result.completeOnTimeout(
                new Result(hung(awaited), awaited.started + patience), patience, NANOSECONDS);
        return take(awaited);
    }

    private void solve(Job solving) {
        if (solving.result.isDone()) {
            return;
        }
        try {
            finish(
                    solving,
                    solving.request.solve(
                            iterations -> closed || solving.result.isDone() || elapsed(solving) > limitNanos));
        } catch (VirtualMachineError | AssertionError | LinkageError e) {
            finish(solving, solving.request.failed(e.toString()));
        }
    }

    private void finish(Job finished, Design design) {
        finished.result.complete(new Result(design, clock.getAsLong()));
    }

    private Design take(Job taken) {
        Result result = taken.result.join();
        job = null;
        durations.accept(result.finished - taken.started);
        return result.design;
    }

    private Design hung(Job late) {
        return late.request.failed("it hung: no result after " + Numbers.brief(PATIENCE * 1e-9 * limitNanos) + " s");
    }

    private long elapsed(Job running) {
        return clock.getAsLong() - running.started;
    }

    @Override
    public void close() {
        closed = true;
        scheduler.dispose();
    }
}
