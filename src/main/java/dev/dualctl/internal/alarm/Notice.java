package dev.dualctl.internal.alarm;

/**
 * Something that the user should know, at a step.
 *
 * @param kind a short, stable name such as {@code state-limit}; repeats are counted by it
 */
public record Notice(long step, Level level, String kind, String message) {
    /** How much it matters. Logs hold these names. */
    public enum Level {
        INFO,
        /** The plant or the link needs attention, and the controller is handling it. */
        ALARM,
        /** A part of dualctl itself failed, or the plant ran away. Control goes on, but the run's exit status is 1. */
        FAULT
    }
}
