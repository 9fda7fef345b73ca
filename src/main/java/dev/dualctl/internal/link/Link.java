package dev.dualctl.internal.link;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.alarm.Notice;
import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import reactor.core.publisher.Flux;

/** A way to a plant. It outlives its connections, and every method but {@link #close} is called on the loop. */
public interface Link extends AutoCloseable {
    /** A link as the configuration describes it. */
    interface Opener {
        /** Takes what the link needs, such as its port, or refuses. It does not talk to a plant yet. */
        Link open(Context context);

        /** What is valid in it but deserves a look. It may read files, and opens no connection. */
        default List<String> warnings() {
            return List.of();
        }

        /** The format to rehearse while warming up. */
        default Wire wire() {
            return Wire.of(Wire.Format.BINARY);
        }
    }

    /** What a link is opened for. The period is empty in lock-step. */
    record Context(int states, int inputs, Optional<Duration> period, EventLoop loop, Events events) {}

    /** Hears, on the loop, what happens to the link. */
    interface Events {
        /** The kind of the event after which the plant is expected to speak. */
        String CONNECTED = "connected";

        String DISCONNECTED = "disconnected";

        String WRITE_FAILED = "write-failed";

        /** The device accepts inputs again. */
        String WRITING = "writing";

        void report(Notice.Level level, String kind, String message);
    }

    /** What the user is told once it is ready, such as {@code listening on 127.0.0.1:7600}. */
    String greeting();

    /**
     * Begins talking when its one subscriber arrives. It cannot wait: each frame is emitted on the loop, and answered
     * through {@link #send} before that call returns.
     */
    Flux<Frame> frames();

    /** Answers the frame being emitted. It must not block. */
    void send(Action action);

    /**
     * The plant fell silent, or the run is ending. A link that may speak unasked writes this input; one that owes
     * exactly one reply per measurement cannot.
     */
    default void makeSafe(double[] input) {}

    /** Waits a bounded time for what was sent to leave. Called off the loop, while the loop still runs. */
    @Override
    void close();
}
