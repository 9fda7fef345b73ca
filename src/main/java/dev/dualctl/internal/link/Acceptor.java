package dev.dualctl.internal.link;

import static dev.dualctl.internal.alarm.Notice.Level.ALARM;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.netty.ChannelBindException;
import reactor.netty.Connection;
import reactor.netty.DisposableServer;
import reactor.netty.tcp.TcpServer;

/** Listens, and lets one peer in at a time. */
final class Acceptor implements Transport {
    /** A plant that reconnects can be seen before its old connection is seen to close, so a newcomer waits this long. */
    private static final long GRACE_MILLIS = 200;

    /** Connections that may be open at once, counting those that wait or shake hands. */
    private static final int MAX_CONNECTIONS = 32;

    private final Endpoint endpoint;
    private final EventLoop loop;
    private final Link.Events events;
    private final @Nullable Certificates certificates;
    private final DisposableServer server;
    private @Nullable Consumer<Connection> user;
    private @Nullable Connection current;
    private @Nullable Connection waiting;
    private int connections;

    Acceptor(Endpoint endpoint, EventLoop loop, Link.Events events) {
        this.endpoint = endpoint;
        this.loop = loop;
        this.events = events;
        InetSocketAddress socket = endpoint.address().resolve();
        TcpServer plain = TcpServer.create()
                .runOn(loop)
                .bindAddress(() -> socket)
                // Until the start, peers wait in the backlog.
                .doOnBound(bound -> bound.channel().config().setAutoRead(false))
                .doOnChannelInit((observer, channel, peer) -> screen(channel))
                .doOnConnection(this::arrive);
        certificates = endpoint.tls()
                .map(files -> new Certificates(files, endpoint.role()))
                .orElse(null);
        SslContext tls = certificates == null ? null : certificates.context();
        try {
            server = (tls == null ? plain : plain.secure(spec -> spec.sslContext(tls))).bindNow();
        } catch (ChannelBindException e) {
            throw NetworkErrors.cannotListen(endpoint.address(), e);
        }
    }

    @Override
    public Address address() {
        return new Address(endpoint.address().host(), server.port());
    }

    @Override
    public String greeting() {
        return "listening on " + address();
    }

    @Override
    public void start(Consumer<Connection> user) {
        this.user = user;
        if (certificates != null) {
            certificates.watch(loop, events);
        }
        server.channel().config().setAutoRead(true);
    }

    @Override
    public void stop() {
        user = null;
        server.dispose();
    }

    /** Runs before a byte is read. */
    private void screen(Channel channel) {
        Address peer = Transport.peer(channel);
        connections++;
        channel.closeFuture().addListener(closed -> connections--);
        if (!endpoint.allow().admits((InetSocketAddress) channel.remoteAddress())) {
            turnAway(channel, peer, "it is not on the allow-list");
        } else if (connections > MAX_CONNECTIONS) {
            turnAway(channel, peer, "too many connections are open");
        } else if (channel.pipeline().get(SslHandler.class) != null) {
            channel.pipeline().get(SslHandler.class).handshakeFuture().addListener(handshake -> {
                if (!handshake.isSuccess()) {
                    turnAway(channel, peer, "TLS failed: " + NetworkErrors.describe(handshake.cause()));
                }
            });
        }
    }

    private void arrive(Connection connection) {
        Channel channel = connection.channel();
        if (!channel.isActive()) {
            return;
        }
        Address peer = Transport.peer(channel);
        Optional<String> refusal = certificates == null ? Optional.empty() : certificates.refusal(channel, events);
        if (refusal.isPresent()) {
            turnAway(channel, peer, refusal.get());
        } else if (current == null) {
            admit(connection);
        } else if (waiting != null) {
            turnAway(channel, peer, "another peer is connected");
        } else {
            waiting = connection;
            Runnable expire = () -> {
                if (connection.equals(waiting)) {
                    waiting = null;
                    turnAway(channel, peer, "another peer is connected");
                }
            };
            var unused = loop.schedule(expire, GRACE_MILLIS, MILLISECONDS);
        }
    }

    private void admit(Connection connection) {
        if (user == null) {
            connection.dispose();
            return;
        }
        current = connection;
        Transport.tune(connection.channel());
        user.accept(connection);
        connection.channel().closeFuture().addListener(closed -> vacate());
    }

    private void vacate() {
        Connection next = waiting;
        current = null;
        waiting = null;
        if (next != null && next.channel().isActive()) {
            admit(next);
        }
    }

    private void turnAway(Channel channel, Address peer, String reason) {
        events.report(ALARM, "turned-away", "turned away " + peer + ": " + reason);
        var unused = channel.close();
    }
}
