package dev.dualctl.internal.link.tcp;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.link.codec.Codec;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;

/** The controller's side of a {@link FrameChannel}. */
public final class TcpLink implements Link {
    private final FrameChannel line;
    private @Nullable Frame answering;

    TcpLink(TcpSettings settings, Context context) {
        line = new FrameChannel(settings, Codec.Side.CONTROLLER, context);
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
