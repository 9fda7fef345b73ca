package dev.dualctl.internal.link.tcp;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.link.Address;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.link.PeerConnection;
import dev.dualctl.internal.link.Transport;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.link.codec.Codec;
import dev.dualctl.internal.link.codec.NearMisses;
import dev.dualctl.internal.sense.Sample;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.netty.Connection;

/** Frames over TCP for either side, through one connection after another. All but {@link #close} is for the loop. */
public final class FrameChannel implements AutoCloseable {
    /** Hears the line, on the loop. */
    public interface Listener {
        void received(Frame frame);

        default void connected() {}

        default void disconnected() {}
    }

    private record Session(PeerConnection peer, Codec codec) {}

    private final Wire wire;
    private final Codec.Side side;
    private final Link.Context context;
    private final Transport transport;
    private final NearMisses nearMisses;
    private @Nullable Session session;

    FrameChannel(TcpSettings settings, Codec.Side side, Link.Context context) {
        this.side = side;
        this.context = context;
        wire = settings.wire();
        nearMisses = new NearMisses(warning -> context.events().report(Notice.Level.ALARM, "unknown-field", warning));
        transport = Transport.open(settings.endpoint(), context.loop(), context.events());
    }

    /** The plant's side. Each answer comes as a frame whose state is the input. */
    public static FrameChannel toController(TcpSettings settings, Link.Context context) {
        return new FrameChannel(settings, Codec.Side.PLANT, context);
    }

    public String greeting() {
        return transport.greeting();
    }

    Address address() {
        return transport.address();
    }

    public void start(Listener listener) {
        transport.start(connection -> begin(connection, listener));
    }

    /** Sends the plant's state, unless the controller has stopped reading. */
    public void sendState(Sample sample) {
        if (session != null && session.peer.isWritable()) {
            ByteBuf out = session.peer.buffer();
            session.codec.writeState(out, sample);
            session.peer.send(out);
        }
    }

    void sendAnswer(Frame frame, Action action) {
        if (session != null) {
            ByteBuf out = session.peer.buffer();
            session.codec.writeAnswer(out, frame, action);
            session.peer.send(out);
        }
    }

    private void begin(Connection connection, Listener listener) {
        boolean controller = side == Codec.Side.CONTROLLER;
        Codec codec = Codec.of(wire, side, nearMisses);
        FrameReader reader = new FrameReader(
                codec,
                controller ? context.states() : context.inputs(),
                context.inputs(),
                controller && context.period().isPresent(),
                System::nanoTime,
                listener::received);
        PeerConnection peer = new PeerConnection(connection, reader, context.events());
        session = new Session(peer, codec);
        peer.start();
        listener.connected();
        connection.channel().closeFuture().addListener(closed -> listener.disconnected());
    }

    @Override
    public void close() {
        EventLoop loop = context.loop();
        loop.submit(this::leave).syncUninterruptibly().getNow().ifPresent(ChannelFuture::awaitUninterruptibly);
    }

    private Optional<ChannelFuture> leave() {
        transport.stop();
        return Optional.ofNullable(session).map(last -> last.peer.leave());
    }
}
