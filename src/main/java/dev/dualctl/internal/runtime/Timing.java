package dev.dualctl.internal.runtime;

import java.time.Duration;
import java.util.Optional;

/**
 * How a run keeps time.
 *
 * @param period the plant's sample time; empty in lock-step, where the plant waits for each reply
 * @param watchdog how long the plant may be silent; empty for as long as it likes
 * @param designLimit when a design is cut short
 */
public record Timing(Optional<Duration> period, Optional<Duration> watchdog, Duration designLimit) {
    /**
     * In lock-step the limit only ends a design that hangs: a design that is cut short would make a run depend on the
     * machine.
     */
    public static final Timing LOCK_STEP = new Timing(Optional.empty(), Optional.empty(), Duration.ofMinutes(1));

    /** The defaults for a plant that does not wait. */
    public static Timing realTime(Duration period) {
        return new Timing(
                Optional.of(period),
                Optional.of(longer(period.multipliedBy(5), Duration.ofMillis(100))),
                longer(period, Duration.ofSeconds(1)));
    }

    private static Duration longer(Duration a, Duration b) {
        return a.compareTo(b) > 0 ? a : b;
    }
}
