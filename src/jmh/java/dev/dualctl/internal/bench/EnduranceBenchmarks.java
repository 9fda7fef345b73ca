package dev.dualctl.internal.bench;

import dev.dualctl.internal.cli.Main;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.testing.Launched;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Ten million steps over TCP in a 128 MiB heap, and their replay in 32 MiB. To save minutes of waiting on the socket,
 * the plant runs ahead under a twin of the controller and sends its states in batches; every reply must match the twin's.
 */
public final class EnduranceBenchmarks {
    private static final int STEPS = 10_000_000;
    private static final int BATCH = 500;

    private EnduranceBenchmarks() {}

    public static void main(String[] args) throws IOException {
        String configuration = Rig.configuration("paper.yaml", "binary") + "\nhorizon: " + (STEPS + 1);
        Controller twin = new Controller(
                ControllerFile.parse(configuration, Path.of("benchmark")).settings(), ControlListener.NONE);
        Plant plant = PlantFile.read(Path.of("simulators/paper.yaml")).plant(1);
        try (Rig rig = Rig.dualctl(configuration, "-Xmx128m")) {
            System.out.printf("%12s%20s%20s%n", "steps", "live heap, MiB", "resident, MiB");
            while (twin.steps() < STEPS) {
                exchangeBatch(rig, twin, plant);
                if (twin.steps() == 100_000 || twin.steps() % 1_000_000 == 0) {
                    System.out.printf("%12d%20.1f%20.1f%n", twin.steps(), liveHeap(rig), resident(rig));
                }
            }
            System.out.print(rig.server.terminate().out());

            long start = System.nanoTime();
            try (Launched replay = Launched.main(Main.class, List.of("-Xmx32m"), "replay", rig.log(), "--json")) {
                System.out.print(replay.finish().out());
            }
            double seconds = (System.nanoTime() - start) / 1e9;
            System.out.printf(
                    "Replay: %.1f s with the JVM's start, %.2f million steps a second%n",
                    seconds, STEPS / seconds / 1e6);
        }
    }

    private static void exchangeBatch(Rig rig, Controller twin, Plant plant) throws IOException {
        Sample sample = twin.newSample();
        ByteBuffer states = ByteBuffer.allocate(2 * Double.BYTES * BATCH);
        ByteBuffer expected = ByteBuffer.allocate(Double.BYTES * BATCH);
        while (states.hasRemaining()) {
            System.arraycopy(plant.state(), 0, sample.reset(twin.steps()).state, 0, 2);
            states.putDouble(sample.state[0]).putDouble(sample.state[1]);
            double[] input = twin.step(sample).input;
            expected.putDouble(input[0]);
            plant.step(input);
        }
        rig.socket.write(states.flip());
        ByteBuffer replies = ByteBuffer.allocate(expected.capacity());
        int read = 0;
        while (replies.hasRemaining() && read >= 0) {
            read = rig.socket.read(replies);
        }
        if (!replies.flip().equals(expected.flip())) {
            throw new IllegalStateException("the replies part from the twin's before step " + twin.steps());
        }
    }

    private static double liveHeap(Rig rig) {
        try (Launched jcmd =
                Launched.program(Launched.JAVA.resolveSibling("jcmd"), rig.server.pid(), "GC.class_histogram")) {
            return number("Total +\\d+ +(\\d+)", jcmd.finish().out()) / (1 << 20);
        }
    }

    /** Linux only. */
    private static double resident(Rig rig) throws IOException {
        Path status = Path.of("/proc/" + rig.server.pid() + "/status");
        return Files.exists(status) ? number("VmRSS:\\s+(\\d+)", Files.readString(status)) / 1024 : Double.NaN;
    }

    private static double number(String regex, String text) {
        Matcher matcher = Pattern.compile(regex).matcher(text);
        return matcher.find() ? Double.parseDouble(matcher.group(1)) : Double.NaN;
    }
}
