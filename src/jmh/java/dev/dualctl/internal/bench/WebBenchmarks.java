package dev.dualctl.internal.bench;

import dev.dualctl.internal.cli.Main;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.testing.Browser;
import dev.dualctl.testing.Launched;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.HdrHistogram.Histogram;

/**
 * The binary lock-step round trip while Chromium shows the live page, against the same run with no browser, and a run
 * without {@code --web}. They take turns, and the browser shares the machine. It needs Linux's taskset and two cores.
 */
public final class WebBenchmarks {
    private static final int TURNS = 4;
    private static final Duration TURN = Duration.ofSeconds(3);
    private static final String STEPS_SHOWN = "document.querySelector('.tiles strong')?.textContent";

    /** A controller and the plant that it holds. */
    private record Loop(Rig rig, Plant plant) {
        Loop(Rig rig) {
            this(rig, PlantFile.read(Path.of("simulators/paper.yaml")).plant(1));
        }

        void takeTurn(Histogram times) throws IOException {
            double[] input = new double[1];
            for (long end = System.nanoTime() + TURN.toNanos(); System.nanoTime() < end; plant.step(input)) {
                times.recordValue(rig.binary(plant.state(), input));
            }
        }
    }

    private WebBenchmarks() {}

    public static void main(String[] args) throws IOException {
        String configuration = Rig.configuration("paper.yaml", "binary");
        Path profile = Rig.newFolder();
        try (Browser browser = new Browser(profile);
                Rig plain = Rig.dualctl(configuration);
                Rig served = served(configuration)) {
            Loop plainLoop = new Loop(plain);
            Loop servedLoop = new Loop(served);
            race(plainLoop, servedLoop, browser, 1);
            System.out.println("Round trip in µs, and as a ratio to --web with no browser");
            LoopBenchmarks.pin(ProcessHandle.current().pid(), 0);
            for (int core = 0; core < 2; core++) {
                LoopBenchmarks.pin(plain.server.pid(), core);
                LoopBenchmarks.pin(served.server.pid(), core);
                List<Histogram> times = race(plainLoop, servedLoop, browser, TURNS);
                System.out.printf("%n%-16s%16s%16s%n", core == 0 ? "one core" : "two cores", "median", "p99");
                print("without --web", times.get(0), times.get(1));
                print("no browser", times.get(1), times.get(1));
                print("browser", times.get(2), times.get(1));
            }
        }
        Rig.delete(profile);
    }

    private static Rig served(String configuration) throws IOException {
        Path folder = Rig.newFolder();
        Path file = Files.writeString(folder.resolve("controller.yaml"), configuration);
        return new Rig(
                Launched.main(Main.class, List.of(), "run", file, "--log", folder.resolve("log"), "--web", 0), folder);
    }

    private static List<Histogram> race(Loop plain, Loop served, Browser browser, int turns) throws IOException {
        List<Histogram> times = List.of(new Histogram(3), new Histogram(3), new Histogram(3));
        for (int turn = 0; turn < turns; turn++) {
            browser.open("about:blank", 1366, 768);
            plain.takeTurn(times.get(0));
            served.takeTurn(times.get(1));
            browser.open(served.rig().server.awaitErr("live page at (\\S+)").group(1), 1366, 768);
            browser.await("document.querySelector('canvas')");
            String before = browser.evaluate(STEPS_SHOWN).asText();
            served.takeTurn(times.get(2));
            if (browser.evaluate(STEPS_SHOWN).asText().equals(before)) {
                throw new IllegalStateException("the page did not follow the run");
            }
        }
        return times;
    }

    private static void print(String name, Histogram times, Histogram baseline) {
        System.out.printf("%-16s", name);
        for (double percentile : new double[] {50, 99}) {
            double nanos = (double) times.getValueAtPercentile(percentile);
            System.out.printf("%9.1f (%.2f)", nanos / 1e3, nanos / baseline.getValueAtPercentile(percentile));
        }
        System.out.println();
    }
}
