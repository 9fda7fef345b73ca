package dev.dualctl.internal.control;

/** Hears everything that a controller does, in order, on the controller's thread.  */
public interface Journal {
    /** Hears nothing. */
    Journal NONE = new Journal() {};

    /** A sample, usable or not, and its answer. Both are reused after the call. */
    default void step(Sample sample, Action action) {}

    /** A design arrived. Its law, if it has one, takes effect at {@code step}, which is the next usable sample. */
    default void design(Design design, long step) {}

    /** The law in force was taken back, and a proven one takes effect at {@code step}, the next usable sample. */
    default void reverted(ControlLaw law, long step) {}

    default void notice(Notice notice) {}

    /** A stage of a step threw. If this returns, the step goes on to its answer. */
    default void stageFailed(String stage, RuntimeException cause) {
        throw cause;
    }
}
