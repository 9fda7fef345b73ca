package dev.dualctl.internal.log;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/** A place in a run, as a user names it. */
public record Moment(Axis axis, long value) {
    /** What the value counts. */
    public enum Axis {
        STEPS,
        NANOS_FROM_THE_START,
        EPOCH_MILLIS
    }

    public static Moment step(long step) {
        return new Moment(Axis.STEPS, step);
    }

    public static Moment after(Duration time) {
        return new Moment(Axis.NANOS_FROM_THE_START, time.toNanos());
    }

    public static Moment at(Instant time) {
        return new Moment(Axis.EPOCH_MILLIS, time.toEpochMilli());
    }

    /**
     * Negative if it is before a step, and positive if it is after it.
     *
     * @param origin the calendar's time at which {@code nanos} was 0
     */
    int compareWith(long step, long nanos, Instant origin) {
        return Long.compare(
                value,
                switch (axis) {
                    case STEPS -> step;
                    case NANOS_FROM_THE_START -> nanos;
                    case EPOCH_MILLIS -> origin.toEpochMilli() + TimeUnit.NANOSECONDS.toMillis(nanos);
                });
    }

    int compareWith(Entry.Checkpoint checkpoint) {
        return compareWith(
                checkpoint.steps(), checkpoint.nanos(), checkpoint.at().minusNanos(checkpoint.nanos()));
    }
}
