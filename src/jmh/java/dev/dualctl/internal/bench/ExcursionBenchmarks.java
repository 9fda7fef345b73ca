package dev.dualctl.internal.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dualctl.internal.cli.Main;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.testing.Launched;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * What real time does to the quadrotor: its largest state and its cost over 4,000 steps at 1 kHz, beside the start gain
 * alone and beside lock-step. Controller and simulator are fresh processes for each run, started together. The variants
 * take turns, so that they meet the same machine. With {@code -Donly=NAME} it makes one round, beside whatever else is running.
 */
public final class ExcursionBenchmarks {
    private static final int RUNS = Integer.getInteger("runs", 30);
    private static final int STEPS = 4000;

    private static final List<String> LAUNCHER_FLAGS = List.of("-XX:+UseSerialGC");

    private static final Path SHIPPED = Path.of("config/quadrotor-1khz.yaml");
    private static final Path RELEASE_1 =
            Path.of("src/test/resources/release-1").resolve(SHIPPED);

    private record Variant(String name, Path file, String link, List<String> flags) {}

    private static final List<Variant> VARIANTS = List.of(
            new Variant(
                    "binary",
                    SHIPPED,
                    "format: binary, frame: [t, x, applied]",
                    List.of("--format=binary", "--frame=t,x,applied")),
            new Variant("jsonl", SHIPPED, "format: jsonl", List.of()),
            new Variant("state alone", RELEASE_1, "format: binary", List.of("--format=binary")));

    /** The cost is that of all steps, at the mean of those that the controller saw. */
    private record Result(double peak, double cost, double lateShare) {}

    private ExcursionBenchmarks() {}

    /** With an argument, it is one of the busy processes, which ends with the benchmark. */
    public static void main(String[] args) throws IOException {
        if (args.length > 0) {
            ProcessHandle benchmark = ProcessHandle.current().parent().orElseThrow();
            while (benchmark.isAlive()) {
                for (long until = System.nanoTime() + 1_000_000_000; System.nanoTime() < until; ) {
                    // Keeps a core busy.
                }
            }
            return;
        }
        ControllerFile shipped = ControllerFile.read(SHIPPED);
        List<Result> lockStep = IntStream.rangeClosed(1, RUNS)
                .mapToObj(seed -> inLockStep(shipped.settings(), seed))
                .toList();
        System.out.printf("%-34s%12s%12s%12s%12s%n", "", "peak median", "peak max", "cost median", "late %");
        print("lock-step", lockStep);
        if (!System.getProperty("only", "").isEmpty()) {
            compare(System.getProperty("only"));
            return;
        }
        compare("idle");
        try (Launched one = Launched.main(ExcursionBenchmarks.class, List.of(), "busy");
                Launched two = Launched.main(ExcursionBenchmarks.class, List.of(), "busy")) {
            compare("busy");
        }
    }

    private static Result inLockStep(Settings settings, int seed) {
        Controller controller =
                new Controller(settings.toBuilder().realTime(false).build(), ControlListener.NONE);
        Plant plant = PlantFile.read(Path.of("simulators/quadrotor.yaml")).plant(seed);
        double peak = 0;
        for (int step = 0; step < STEPS; step++) {
            ClosedLoop.run(controller, plant, 1);
            peak = Math.max(
                    peak, Arrays.stream(plant.state()).map(Math::abs).max().orElseThrow());
        }
        return new Result(peak, controller.cost(), 0);
    }

    private static void compare(String condition) throws IOException {
        Map<String, List<Result>> results = new LinkedHashMap<>();
        for (int seed = 1; seed <= RUNS; seed++) {
            keep(results, condition + ", start gain alone", play(VARIANTS.get(0), seed, true));
            for (Variant variant : VARIANTS) {
                keep(results, condition + ", " + variant.name(), play(variant, seed, false));
            }
        }
        results.forEach(ExcursionBenchmarks::print);
    }

    private static void keep(Map<String, List<Result>> results, String name, Result result) {
        System.err.println(name + ": " + result);
        results.computeIfAbsent(name, key -> new ArrayList<>()).add(result);
    }

    private static Result play(Variant variant, int seed, boolean startGainAlone) throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        String text = Files.readString(variant.file())
                .replaceFirst("(?m)^link:.*", "link: {listen: " + port + ", " + variant.link() + "}");
        if (startGainAlone) {
            text = text.replace("steps: 100\n", "steps: 60000\n").replaceFirst("probe: .*", "probe: 0");
        }
        Path folder = Rig.newFolder();
        Path file = Files.writeString(folder.resolve("controller.yaml"), text);
        List<Object> simulate = new ArrayList<>(List.of("simulate", "simulators/quadrotor.yaml", "--connect", port));
        simulate.addAll(List.of("--period=1ms", "--steps=" + STEPS, "--seed=" + seed, "--json"));
        simulate.addAll(variant.flags());
        try (Launched controller = Launched.main(
                        Main.class, LAUNCHER_FLAGS, "run", file, "--log", folder.resolve("log"), "--json");
                Launched plant = Launched.main(Main.class, LAUNCHER_FLAGS, simulate.toArray())) {
            JsonNode played = new ObjectMapper().readTree(plant.finish().out());
            JsonNode run = new ObjectMapper().readTree(controller.terminate().out());
            return new Result(
                    played.get("peakState").asDouble(),
                    STEPS * run.get("cost").asDouble() / run.get("steps").asDouble(),
                    played.get("lateReplies").asDouble() / played.get("steps").asDouble());
        } finally {
            Rig.delete(folder);
        }
    }

    private static void print(String name, List<Result> results) {
        double[] peaks = results.stream().mapToDouble(Result::peak).toArray();
        System.out.printf(
                "%-34s%12.3g%12.3g%12.0f%12.2f%n",
                name,
                StatUtils.percentile(peaks, 50),
                StatUtils.max(peaks),
                StatUtils.percentile(results.stream().mapToDouble(Result::cost).toArray(), 50),
                100 * results.stream().mapToDouble(Result::lateShare).average().orElseThrow());
    }
}
