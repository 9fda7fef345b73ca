package dev.dualctl.internal.log;

/** Takes entries from one thread, and says so when it cannot. */
public interface Sink extends AutoCloseable {
    /** Returns false if the entry was not kept. It never throws. */
    boolean offer(Entry entry);

    /** Why entries are being refused. */
    default String trouble() {
        return "it does not keep up";
    }

    /** Whether the next entry should be a checkpoint. It says so once for each that it wants. */
    default boolean asksForCheckpoint() {
        return false;
    }

    @Override
    default void close() {}
}
