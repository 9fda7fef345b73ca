package dev.dualctl.internal.log;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * How much of a log is kept. The oldest segments are deleted to stay within it.
 *
 * @param maxBytes the size of all its files together
 * @param maxAge how long a record is kept at least
 */
public record LogLimit(OptionalLong maxBytes, Optional<Duration> maxAge) {
    public static final LogLimit NONE = new LogLimit(OptionalLong.empty(), Optional.empty());

    /** Each segment has about a third of a megabyte beside its records. */
    public static final long MIN_BYTES = 2_000_000;

    /** A segment is at most this share of a limit, since the log shrinks by whole segments. */
    private static final int SEGMENTS = 8;

    /** Resuming scans the last segment for its last checkpoint. */
    private static final long MAX_SEGMENT_BYTES = 16 << 20;

    long segmentBytes() {
        return Math.min(MAX_SEGMENT_BYTES, maxBytes.orElse(Long.MAX_VALUE) / SEGMENTS);
    }

    long segmentNanos() {
        return maxAge.map(age -> age.toNanos() / SEGMENTS).orElse(Long.MAX_VALUE);
    }
}
