package dev.dualctl.internal.runtime;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;

/** Notices a silence, from the first time that it is fed. Feeding it costs two stores, since it only looks at times. */
public final class Watchdog {
    private static final int CHECKS_PER_LIMIT = 4;

    private final long limitNanos;
    private final Runnable trip;
    private long lastFed;
    private boolean armed;

    public Watchdog(Duration limit, Runnable trip) {
        this.trip = trip;
        limitNanos = limit.toNanos();
    }

    /** Watches on the thread that feeds it, until the result is cancelled. */
    public Future<?> watch(ScheduledExecutorService loop) {
        long interval =
                Math.max(limitNanos / CHECKS_PER_LIMIT, Duration.ofMillis(1).toNanos());
        return loop.scheduleWithFixedDelay(this::check, interval, interval, NANOSECONDS);
    }

    public void feed(long now) {
        lastFed = now;
        armed = true;
    }

    private void check() {
        if (armed && System.nanoTime() - lastFed > limitNanos) {
            armed = false;
            trip.run();
        }
    }
}
