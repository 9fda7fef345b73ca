package dev.dualctl.internal.log;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;

/** Deletes a log's oldest segments to keep it within a {@link LogLimit}. The one being written always stays. */
final class Retention {
    /** A segment that is no longer written. */
    private record Finished(Path folder, long bytes) {}

    private final LogLimit limit;
    private final Deque<Finished> finished = new ArrayDeque<>();
    private long finishedBytes;

    /** When the oldest segment ended, once that has been looked up. */
    private OptionalLong oldestEnd = OptionalLong.empty();

    Retention(LogLimit limit) {
        this.limit = limit;
    }

    void add(Path segment) {
        if (!limit.equals(LogLimit.NONE)) {
            finished.add(new Finished(segment, LogFiles.bytes(segment)));
            finishedBytes += finished.getLast().bytes();
        }
    }

    /**
     * Deletes what the limit no longer allows. Times are those for which the run has been running: the length of a pause is known only
     * from the calendar, and a wrong clock must not cost the log.
     *
     * @param bytes the room that the present segment needs
     * @param begun when that segment began
     */
    void trim(long bytes, long begun, long now) throws IOException {
        while (!finished.isEmpty()
                && (finishedBytes + bytes > limit.maxBytes().orElse(Long.MAX_VALUE) || isTooOld(begun, now))) {
            LogFiles.delete(finished.getFirst().folder());
            finishedBytes -= finished.removeFirst().bytes();
            oldestEnd = OptionalLong.empty();
        }
    }

    private boolean isTooOld(long presentBegun, long now) {
        if (limit.maxAge().isEmpty()) {
            return false;
        }
        if (oldestEnd.isEmpty()) {
            oldestEnd = OptionalLong.of(finished.stream()
                    .skip(1)
                    .flatMap(later -> Checkpoints.first(later.folder()).stream())
                    .findFirst()
                    .map(checkpoint -> checkpoint.nanos() - checkpoint.paused())
                    .orElse(presentBegun));
        }
        return now - oldestEnd.getAsLong() > limit.maxAge().get().toNanos();
    }
}
