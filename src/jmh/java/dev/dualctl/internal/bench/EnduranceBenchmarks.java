package dev.dualctl.internal.bench;

import dev.dualctl.internal.cli.Main;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.testing.Launched;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Ten million steps over TCP in a 128 MiB heap, with a log of at most 50 MB. The process is killed after ten thousand steps and
 * after ten million, and copies of both logs are resumed in turn. To save minutes of waiting on the socket, the plant runs ahead
 * under a twin of the controller that is never stopped, and sends its states in batches; every reply must match the twin's.
 */
public final class EnduranceBenchmarks {
    private static final int STEPS = 10_000_000;
    private static final int BATCH = 500;
    private static final int RESUMPTIONS = 7;

    private final Path file;
    private final Path log;
    private final Controller twin;
    private final Plant plant = PlantFile.read(Path.of("simulators/paper.yaml")).plant(1);
    private long maxBytes;

    private EnduranceBenchmarks(Path folder) throws IOException {
        String configuration = Rig.configuration("paper.yaml", "binary, frame: [t, x]") + "\nlog: {maxSize: 50MB}";
        file = Files.writeString(folder.resolve("controller.yaml"), configuration);
        log = folder.resolve("log");
        twin = new Controller(ControllerFile.read(file).settings(), ControlListener.NONE);
    }

    public static void main(String[] args) throws IOException {
        Path folder = Rig.newFolder();
        try {
            new EnduranceBenchmarks(folder).measure();
        } finally {
            Rig.delete(folder);
        }
    }

    private void measure() throws IOException {
        System.out.printf("%12s%20s%20s%n", "steps", "live heap, MiB", "resident, MiB");
        controlAndKill(10_000);
        Path young = copy(log, "young");
        controlAndKill(STEPS);
        double[][] seconds = new double[2][RESUMPTIONS];
        for (int i = 0; i < RESUMPTIONS; i++) {
            seconds[0][i] = secondsToResume(copy(young, "young-" + i));
            seconds[1][i] = secondsToResume(copy(log, "old-" + i));
        }
        double first = new Median().evaluate(seconds[0]);
        double last = new Median().evaluate(seconds[1]);
        System.out.printf(
                "Resuming, until the port is open: %.2f s, and then %.2f s, which is %.2f times%n",
                first, last, last / first);
        controlAndKill(STEPS + 100_000);
        System.out.printf("The log was at most %.1f MB%n", maxBytes / 1e6);
        long start = System.nanoTime();
        try (Launched replay = Launched.main(Main.class, List.of("-Xmx32m"), "replay", log, "--json")) {
            System.out.print(replay.finish().out());
        }
        System.out.printf("Replay in a 32 MiB heap: %.1f s with the JVM's start%n", (System.nanoTime() - start) / 1e9);
    }

    private void controlAndKill(long until) throws IOException {
        try (Launched run = run(log);
                SocketChannel socket =
                        SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), run.port()))) {
            while (twin.steps() < until) {
                exchangeBatch(socket);
                maxBytes = Math.max(maxBytes, bytes(log.toFile()));
                if (twin.steps() == STEPS / 10 || twin.steps() == STEPS) {
                    System.out.printf("%12d%20.1f%20.1f%n", twin.steps(), liveHeap(run), resident(run));
                }
            }
        }
    }

    private double secondsToResume(Path copy) {
        long start = System.nanoTime();
        try (Launched run = run(copy)) {
            run.port();
            return (System.nanoTime() - start) / 1e9;
        }
    }

    private Launched run(Path folder) {
        return Launched.main(
                Main.class,
                List.of("-Xmx128m", "-XX:+UseSerialGC"),
                "run",
                file,
                "--log",
                folder,
                Files.exists(folder) ? "--resume" : "--json");
    }

    private void exchangeBatch(SocketChannel socket) throws IOException {
        Sample sample = twin.newSample();
        ByteBuffer states = ByteBuffer.allocate(3 * Double.BYTES * BATCH);
        ByteBuffer expected = ByteBuffer.allocate(Double.BYTES * BATCH);
        while (states.hasRemaining()) {
            System.arraycopy(plant.state(), 0, sample.reset(twin.steps()).state, 0, 2);
            states.putDouble((double) sample.t).putDouble(sample.state[0]).putDouble(sample.state[1]);
            double[] input = twin.step(sample).input;
            expected.putDouble(input[0]);
            plant.step(input);
        }
        socket.write(states.flip());
        ByteBuffer replies = ByteBuffer.allocate(expected.capacity());
        int read = 0;
        while (replies.hasRemaining() && read >= 0) {
            read = socket.read(replies);
        }
        if (!replies.flip().equals(expected.flip())) {
            throw new IllegalStateException("the replies part from the twin's before step " + twin.steps());
        }
    }

    private static Path copy(Path from, String name) throws IOException {
        Path to = from.resolveSibling(name);
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Files.copy(file, to.resolve(from.relativize(file)));
            }
        }
        return to;
    }

    private static long bytes(File file) {
        File[] children = file.listFiles();
        return children == null
                ? file.length()
                : Arrays.stream(children).mapToLong(EnduranceBenchmarks::bytes).sum();
    }

    private static double liveHeap(Launched run) {
        try (Launched jcmd = Launched.program(Launched.JAVA.resolveSibling("jcmd"), run.pid(), "GC.class_histogram")) {
            return number("Total +\\d+ +(\\d+)", jcmd.finish().out()) / (1 << 20);
        }
    }

    /** Linux only. */
    private static double resident(Launched run) throws IOException {
        Path status = Path.of("/proc/" + run.pid() + "/status");
        return Files.exists(status) ? number("VmRSS:\\s+(\\d+)", Files.readString(status)) / 1024 : Double.NaN;
    }

    private static double number(String regex, String text) {
        Matcher matcher = Pattern.compile(regex).matcher(text);
        return matcher.find() ? Double.parseDouble(matcher.group(1)) : Double.NaN;
    }
}
