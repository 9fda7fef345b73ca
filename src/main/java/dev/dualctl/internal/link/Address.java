package dev.dualctl.internal.link;

import dev.dualctl.internal.base.BadInputException;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A host and a port, as the user wrote them. Nothing is looked up until {@link #resolve}. */
public record Address(String host, int port) {
    public static final String LOOPBACK = "127.0.0.1";

    private static final Pattern FORM = Pattern.compile("(?:(?:\\[([^\\]]+)]|([^:\\s\\[\\]]*)):)?(\\d{1,5})");

    /** Reads {@code HOST:PORT}, {@code [IPv6]:PORT} or a bare port, which is on loopback. */
    public static Address parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches() || Integer.parseInt(parts.group(3)) > 0xffff) {
            throw new BadInputException("expected HOST:PORT with a port up to 65535, found \"" + text + '"');
        }
        String host = parts.group(1) != null ? parts.group(1) : parts.group(2);
        return new Address(host == null || host.isEmpty() ? LOOPBACK : host, Integer.parseInt(parts.group(3)));
    }

    public static Address of(InetSocketAddress socket) {
        return new Address(NetUtil.toAddressString(socket.getAddress()), socket.getPort());
    }

    /** True for {@code localhost} and for numeric loopback addresses. Any other name could point anywhere. */
    public boolean isLoopback() {
        InetAddress numeric = NetUtil.createInetAddressFromIpAddressString(host);
        return numeric == null ? host.equalsIgnoreCase("localhost") : numeric.isLoopbackAddress();
    }

    public InetSocketAddress resolve() {
        InetSocketAddress socket = new InetSocketAddress(host, port);
        if (socket.isUnresolved()) {
            throw new BadInputException("cannot find the host " + host);
        }
        return socket;
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
