package dev.dualctl.internal.record;

import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.Sink;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.OneToOneConcurrentArrayQueue;

/**
 * Carries entries to a sink on a thread of its own, through a buffer that is made at the start. Offering a step
 * copies it, and never waits, wakes a thread or allocates.
 */
public final class AsyncSink implements Sink {
    private static final Duration PAUSE = Duration.ofMillis(2);
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Sink target;
    private final int capacity;
    private final Queue<Entry> waiting;
    private final Queue<Entry.Step> spare;
    private final CompletableFuture<Boolean> emptied = new CompletableFuture<>();
    private volatile boolean refusing;
    private volatile boolean closing;

    /** The capacity is a power of two. */
    public AsyncSink(String name, Sink target, int capacity, int states, int inputs) {
        this.target = target;
        this.capacity = capacity;
        waiting = new OneToOneConcurrentArrayQueue<>(capacity);
        spare = new OneToOneConcurrentArrayQueue<>(capacity);
        for (int i = 0; i < capacity; i++) {
            spare.add(new Entry.Step(states, inputs));
        }
        Thread thread = new Thread(this::carry, name);
        thread.setDaemon(true);
        thread.start();
    }

    /** While the target refuses, so does this: a slow run would otherwise take hours to learn of a full disk. */
    @Override
    public boolean offer(Entry entry) {
        if (refusing || waiting.size() >= capacity) {
            return false;
        }
        if (entry instanceof Entry.Step step) {
            Entry.Step copy = spare.poll();
            return copy != null && waiting.offer(copy.set(step.sample, step.action, step.nanos, step.superseded));
        }
        return waiting.offer(entry);
    }

    @Override
    public boolean asksForCheckpoint() {
        return target.asksForCheckpoint();
    }

    @Override
    public String trouble() {
        return target.trouble();
    }

    private void carry() {
        try {
            boolean last;
            do {
                last = closing;
                drain();
                LockSupport.parkNanos(last ? 0 : PAUSE.toNanos());
            } while (!last);
            target.close();
            emptied.complete(waiting.isEmpty());
        } catch (RuntimeException | InternalError e) {
            refusing = true;
            emptied.completeExceptionally(e);
        }
    }

    private void drain() {
        for (Entry entry = waiting.peek(); entry != null; entry = waiting.peek()) {
            boolean refused = !target.offer(entry);
            if (refused != refusing) {
                refusing = refused;
            }
            if (refused) {
                return;
            }
            if (waiting.remove() instanceof Entry.Step step) {
                spare.add(step);
            }
        }
    }

    /** Waits a bounded time for the buffer to empty and the target to close, and throws if entries were lost. */
    @Override
    public void close() {
        closing = true;
        if (!emptied.completeOnTimeout(false, PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .join()) {
            throw new IllegalStateException("the last " + waiting.size() + " entries are lost: " + trouble());
        }
    }
}
