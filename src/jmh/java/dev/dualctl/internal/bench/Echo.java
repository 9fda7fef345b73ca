package dev.dualctl.internal.bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;

/** The baseline: a bare blocking socket that sends back what it reads, and so costs only what the system does. */
public final class Echo {
    private Echo() {}

    public static void main(String[] args) throws IOException {
        try (ServerSocketChannel server = ServerSocketChannel.open()) {
            server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            System.err.println("listening on 127.0.0.1:" + server.socket().getLocalPort());
            try (SocketChannel socket = server.accept()) {
                socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
                ByteBuffer bytes = ByteBuffer.allocateDirect(4096);
                while (socket.read(bytes.clear()) >= 0) {
                    socket.write(bytes.flip());
                }
            }
        }
    }
}
