package dev.dualctl.internal.log;

import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicBoolean;

/** Says when a log needs a checkpoint, and whether that begins a new segment. Its times leave the pauses of the run out. */
final class CheckpointSchedule {
    /** Resuming goes through the records after the last checkpoint: this many bytes, or enough to dwarf a large checkpoint. */
    private static final long SPACING_BYTES = 1 << 20;

    private static final int SPACING_IN_CHECKPOINTS = 8;
    private static final long MILLIS_A_DAY = Duration.ofDays(1).toMillis();

    private final LogLimit limit;
    private final InstantSource calendar;
    private final AtomicBoolean asking = new AtomicBoolean();
    private boolean asked;
    private long day;
    private long begun;
    private long now;
    private long paused;

    // In bytes of the present segment.
    private long written;
    private long fullAt;
    private long dueAt;

    CheckpointSchedule(LogLimit limit, InstantSource calendar) {
        this.limit = limit;
        this.calendar = calendar;
    }

    /** Notes a segment that has been begun with so many bytes, in the file of the day of {@code millis}. */
    void segmentBegun(Entry first, long bytes, long millis) {
        day = Math.floorDiv(millis, MILLIS_A_DAY);
        if (first instanceof Entry.Checkpoint checkpoint) {
            paused = checkpoint.paused();
            now = checkpoint.nanos() - paused;
        }
        begun = now;
        written = 0;
        fullAt = bytes + limit.segmentBytes();
        checkpointWritten(bytes);
    }

    /** Notes an entry, after which the segment has so many bytes. */
    void written(Entry entry, long bytes) {
        if (entry instanceof Entry.Checkpoint) {
            checkpointWritten(bytes);
        } else if (entry instanceof Entry.Step step) {
            now = step.nanos - paused;
        }
        written = bytes;
        // Only a checkpoint makes up for what a gap has swallowed, which may be the one that was asked for.
        if (entry instanceof Entry.Gap || (!asked && (written >= dueAt || segmentIsOver()))) {
            asked = true;
            asking.set(true);
        }
    }

    /** Whether it is full, or old, or the calendar shows another day. */
    boolean segmentIsOver() {
        return written >= fullAt
                || now - begun >= limit.segmentNanos()
                || Math.floorDiv(calendar.millis(), MILLIS_A_DAY) != day;
    }

    /** Whether a checkpoint has fallen due since the last call. Any thread may ask. */
    boolean takeRequest() {
        return asking.get() && asking.getAndSet(false);
    }

    long segmentBegan() {
        return begun;
    }

    long now() {
        return now;
    }

    private void checkpointWritten(long bytes) {
        dueAt = bytes + Math.max(SPACING_BYTES, SPACING_IN_CHECKPOINTS * (bytes - written));
        written = bytes;
        asked = false;
    }
}
