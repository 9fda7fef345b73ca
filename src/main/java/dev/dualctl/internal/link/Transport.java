package dev.dualctl.internal.link;

import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.nio.NioChannelOption;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import jdk.net.ExtendedSocketOptions;
import reactor.netty.Connection;

/** Makes the connections of an {@link Endpoint}, and hands them over one at a time, on the loop, before any read. */
public sealed interface Transport permits Acceptor, Dialer {
    static Transport open(Endpoint endpoint, EventLoop loop, Link.Events events) {
        return endpoint.role() == Endpoint.Role.LISTEN
                ? new Acceptor(endpoint, loop, events)
                : new Dialer(endpoint, loop, events);
    }

    /** With the port that the system picked, if it was 0. */
    Address address();

    String greeting();

    void start(Consumer<Connection> user);

    /** Makes no more connections, and leaves the present one open. Called on the loop. */
    void stop();

    static Address peer(Channel channel) {
        return Address.of((InetSocketAddress) channel.remoteAddress());
    }

    /** A peer that vanishes without a word, as when a cable is pulled, is given up after about ten seconds. */
    static void tune(Channel channel) {
        var config = channel.config();
        config.setOption(ChannelOption.TCP_NODELAY, true);
        config.setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
        config.setOption(ChannelOption.SO_KEEPALIVE, true);
        // A channel ignores the options of another transport.
        config.setOption(epoll("TCP_KEEPIDLE"), 2);
        config.setOption(epoll("TCP_KEEPINTVL"), 1);
        config.setOption(epoll("TCP_KEEPCNT"), 8);
        config.setOption(epoll("TCP_USER_TIMEOUT"), 10_000);
        config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE), 2);
        config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL), 1);
        config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT), 8);
    }

    /** By name, since the native transport is there only at run time, and only on Linux. */
    private static ChannelOption<Integer> epoll(String name) {
        return ChannelOption.valueOf("io.netty.channel.epoll.EpollChannelOption#" + name);
    }
}
