package dev.dualctl.internal.link;

import dev.dualctl.internal.control.Action;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;

/** The controller's side of a {@link Line}. */
public final class TcpLink implements Link {
    private final Line line;
    private @Nullable Frame answering;

    TcpLink(TcpSettings settings, Context context) {
        line = new Line(settings, Codec.Side.CONTROLLER, context);
    }

    /** The one that the system picked, if the settings said 0. */
    public int port() {
        return line.address().port();
    }

    @Override
    public String greeting() {
        return line.greeting();
    }

    @Override
    public Flux<Frame> frames() {
        return Flux.push(this::emit, FluxSink.OverflowStrategy.ERROR);
    }

    private void emit(FluxSink<Frame> sink) {
        line.start(frame -> {
            if (!sink.isCancelled()) {
                answering = frame;
                sink.next(frame);
            }
        });
    }

    @Override
    public void send(Action action) {
        if (answering != null) {
            line.sendAnswer(answering, action);
        }
    }

    @Override
    public void close() {
        line.close();
    }
}
