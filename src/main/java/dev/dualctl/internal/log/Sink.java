package dev.dualctl.internal.log;

/** Takes entries from one thread, and says so when it cannot. */
public interface Sink extends AutoCloseable {
    /** Returns false if the entry was not kept. It never throws. */
    boolean offer(Entry entry);

    /** Why entries are being refused. */
    default String trouble() {
        return "it does not keep up";
    }

    @Override
    default void close() {}
}
