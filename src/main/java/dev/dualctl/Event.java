package dev.dualctl;

import java.time.Duration;

/**
 * Something that happened in a run. A later release may add kinds, so ignore those that you do not know.
 */
public interface Event {
    /** {@return the number of usable measurements before it} */
    long step();

    /**
     * A design has arrived, with a new model and as a rule a new law.
     *
     * @param step when
     * @param snapshot what holds from now on
     */
    record Designed(long step, Snapshot snapshot) implements Event {}

    /**
     * The law in force did worse than a proven one, which has taken over.
     *
     * @param step when
     * @param snapshot what holds from now on
     */
    record Reverted(long step, Snapshot snapshot) implements Event {}

    /**
     * The plant or the measurements need attention. Control goes on.
     *
     * @param step when
     * @param kind a stable name, such as {@code off-target}
     * @param message for people; its wording may change
     */
    record Alarm(long step, String kind, String message) implements Event {}

    /**
     * A part of the controller has failed, or the plant is running away. Control goes on.
     *
     * @param step when
     * @param kind a stable name, such as {@code design-failed}
     * @param message for people; its wording may change
     */
    record Fault(long step, String kind, String message) implements Event {}

    /**
     * Something that needs no action, such as the end of an alarm.
     *
     * @param step when
     * @param kind a stable name, such as {@code on-target}
     * @param message for people; its wording may change
     */
    record Info(long step, String kind, String message) implements Event {}

    /**
     * Events are missing here, because the subscriber fell behind or the log has a gap.
     *
     * @param step when
     * @param count how many
     */
    record Missed(long step, long count) implements Event {}

    /**
     * A measurement and its answer. Only a {@link RunLog} has these.
     *
     * @param step when
     * @param time from the start of the run
     * @param measurement as it came, with NaN if it could not be decoded
     * @param command as it was sent
     * @param cost of this step
     */
    record Answered(long step, Duration time, Measurement measurement, Command command, double cost) implements Event {}
}
