package dev.dualctl.internal.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.dualctl.internal.cli.Main;
import dev.dualctl.testing.Launched;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A server in a process of its own, and a blocking socket to it that times each round trip as a plant would. */
final class Rig implements AutoCloseable {
    final Launched server;
    final SocketChannel socket;
    private final Path folder;
    private final ByteBuffer frame = ByteBuffer.allocateDirect(4096);
    private final ByteBuffer reply = ByteBuffer.allocateDirect(4096);
    private long t;

    Rig(Launched server, Path folder) throws IOException {
        this.server = server;
        this.folder = folder;
        socket = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), server.port()));
        socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
    }

    static Rig echo() throws IOException {
        return new Rig(Launched.main(Echo.class, List.of()), newFolder());
    }

    /** {@code dualctl run}, logging to the disk that holds the project. */
    static Rig dualctl(String configuration, String... flags) throws IOException {
        Path folder = newFolder();
        Path file = Files.writeString(folder.resolve("controller.yaml"), configuration);
        return new Rig(
                Launched.main(Main.class, List.of(flags), "run", file, "--log", folder.resolve("log"), "--json"),
                folder);
    }

    /** A file in config/, on a free port, in a format and with no horizon. */
    static String configuration(String name, String format) throws IOException {
        return Files.readString(Path.of("config", name))
                .replaceFirst("(?m)^horizon:.*", "")
                .replaceFirst("(?m)^link:.*", "link: {listen: 0, format: " + format + "}");
    }

    Path log() {
        return folder.resolve("log");
    }

    /** Sends a state and reads as many numbers as {@code input} holds. Returns the nanoseconds on the wire. */
    long binary(double[] state, double[] input) throws IOException {
        frame.clear();
        for (double value : state) {
            frame.putDouble(value);
        }
        long start = send();
        while (reply.position() < Double.BYTES * input.length) {
            receive();
        }
        long nanos = System.nanoTime() - start;
        reply.flip().asDoubleBuffer().get(input);
        return nanos;
    }

    /** The same in jsonl. The plant's own formatting and parsing are not timed. */
    long jsonl(double[] state, double[] input) throws IOException {
        frame.clear().put(("{\"t\":" + t++ + ",\"x\":" + Arrays.toString(state) + "}\n").getBytes(US_ASCII));
        long start = send();
        do {
            receive();
        } while (reply.get(reply.position() - 1) != '\n');
        long nanos = System.nanoTime() - start;
        String line = US_ASCII.decode(reply.flip()).toString();
        String[] numbers =
                line.substring(line.indexOf('[') + 1, line.indexOf(']')).split(",", -1);
        Arrays.setAll(input, i -> Double.parseDouble(numbers[i]));
        return nanos;
    }

    private long send() throws IOException {
        reply.clear();
        long start = System.nanoTime();
        socket.write(frame.flip());
        return start;
    }

    private void receive() throws IOException {
        if (socket.read(reply) < 0) {
            throw new EOFException(server.finish().err());
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
        server.close();
        delete(folder);
    }

    static Path newFolder() throws IOException {
        return Files.createTempDirectory(Path.of("target"), "benchmark");
    }

    static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
