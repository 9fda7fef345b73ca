package dev.dualctl.internal.control;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.alarm.NoticeListener;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.update.Design;

/** Hears everything that a controller does, in order, on the controller's thread.  */
public interface ControlListener extends NoticeListener {
    /** Hears nothing. */
    ControlListener NONE = new ControlListener() {};

    /** A sample, usable or not, and its answer. Both are reused after the call. */
    default void step(Sample sample, Action action) {}

    /** A design arrived. Its law, if it has one, takes effect at {@code step}, which is the next usable sample. */
    default void design(Design design, long step) {}

    /** The law in force was taken back, and a proven one takes effect at {@code step}, the next usable sample. */
    default void reverted(ControlLaw law, long step) {}

    @Override
    default void notice(Notice notice) {}

    /** A stage of a step threw. If this returns, the step goes on to its answer. */
    default void stageFailed(String stage, RuntimeException cause) {
        throw cause;
    }
}
