package dev.dualctl.internal.link;

import static dev.dualctl.internal.alarm.Notice.Level.ALARM;
import static dev.dualctl.internal.alarm.Notice.Level.INFO;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.ssl.SslHandler;
import java.util.concurrent.Future;
import reactor.netty.Connection;

/**
 * One connection: gathers its bytes for a {@link Reader} and writes ours. It sits in the channel's pipeline, since a
 * {@code Flux} of buffers would hide where a batch of reads ends, and would prefetch replies.
 */
public final class PeerConnection extends ChannelInboundHandlerAdapter {
    /** Makes frames of the bytes. */
    public interface Reader {
        /** Consumes every whole frame. Returns false if the bytes after them can no longer be understood. */
        boolean read(ByteBuf in);

        /** Nothing more is waiting in the socket. */
        void drained();

        String whyUnfinished(ByteBuf in);
    }

    private static final long STALL_MILLIS = 500;

    /** How long the peer has to read our last reply and close in its turn. */
    private static final long LINGER_MILLIS = 500;

    private final Connection connection;
    private final Channel channel;
    private final Address address;
    private final Reader reader;
    private final Link.Events events;
    private final ByteBuf inbox = Unpooled.buffer(4096);
    private boolean leaving;
    private int quietChecks;
    private String farewell = "closed the connection";

    public PeerConnection(Connection connection, Reader reader, Link.Events events) {
        this.connection = connection;
        this.reader = reader;
        this.events = events;
        channel = connection.channel();
        address = Transport.peer(channel);
    }

    /** Begins to read. */
    public void start() {
        events.report(INFO, Link.Events.CONNECTED, "connected to " + address);
        connection.addHandlerLast(this);
        Future<?> checks =
                channel.eventLoop().scheduleWithFixedDelay(this::checkStall, STALL_MILLIS, STALL_MILLIS, MILLISECONDS);
        channel.closeFuture().addListener(closed -> {
            checks.cancel(false);
            reader.drained();
            if (!leaving) {
                String rest = inbox.isReadable() ? " in the middle of a frame" : "";
                events.report(ALARM, Link.Events.DISCONNECTED, address + " " + farewell + rest);
            }
        });
        // With TLS, the first bytes can come with the end of the handshake, and Reactor Netty has kept them.
        connection.inbound().receive().subscribe(this::gatherEarly, failure -> {});
    }

    public ByteBuf buffer() {
        return channel.alloc().ioBuffer();
    }

    /** Writes and releases a {@link #buffer}. */
    public void send(ByteBuf out) {
        var unused = channel.writeAndFlush(out, channel.voidPromise());
    }

    public boolean isWritable() {
        return channel.isWritable();
    }

    /** Closes our half first: closing a socket with unread bytes resets it, and the peer could lose our last reply. */
    public ChannelFuture leave() {
        if (!leaving && channel.isActive()) {
            leaving = true;
            SslHandler tls = channel.pipeline().get(SslHandler.class);
            channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(flushed -> {
                var unused = tls != null ? tls.closeOutbound() : ((DuplexChannel) channel).shutdownOutput();
            });
            var unused = channel.eventLoop().schedule(this::close, LINGER_MILLIS, MILLISECONDS);
        }
        return channel.closeFuture();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf bytes = (ByteBuf) message;
        try {
            gather(bytes);
        } finally {
            bytes.release();
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        reader.drained();
    }

    /** While replies pile up unread, no more frames are taken: the peer's own socket holds them, not our heap. */
    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        channel.config().setAutoRead(channel.isWritable());
        if (!channel.isWritable()) {
            events.report(ALARM, "not-reading", address + " is not reading its replies, so its frames must wait");
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            reader.drained();
            channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        farewell = "was lost (" + NetworkErrors.describe(cause) + ")";
        close();
    }

    private void close() {
        var unused = channel.close();
    }

    private void gatherEarly(ByteBuf bytes) {
        gather(bytes);
        reader.drained();
    }

    private void gather(ByteBuf bytes) {
        if (leaving) {
            return;
        }
        quietChecks = 0;
        boolean understood = reader.read(inbox.writeBytes(bytes));
        inbox.discardReadBytes();
        if (!understood) {
            reader.drained();
            events.report(
                    ALARM,
                    Link.Events.DISCONNECTED,
                    "closed " + address + ": its frames cannot be told apart any more");
            var unused = leave();
        }
    }

    /** In lock-step, a plant whose frames are shorter than we expect would otherwise wait for ever with no word. */
    private void checkStall() {
        if (inbox.isReadable() && !leaving && ++quietChecks == 2) {
            String stalled = address + " sent " + inbox.readableBytes() + " bytes of a frame and stopped: ";
            events.report(ALARM, "unfinished-frame", stalled + reader.whyUnfinished(inbox));
        }
    }
}
