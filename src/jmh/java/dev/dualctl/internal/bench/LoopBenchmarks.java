package dev.dualctl.internal.bench;

import com.sun.management.ThreadMXBean;
import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.stream.Loopback;
import dev.dualctl.internal.stream.Run;
import dev.dualctl.internal.update.Design;
import dev.dualctl.testing.Launched;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;

/**
 * The lock-step round trip at (n, m) = (2, 1) with logging on, against a bare echo, and the bytes that a step
 * allocates. The servers take turns in short blocks, so that a change in the machine's mood touches all alike. It needs Linux's taskset and two cores.
 */
public final class LoopBenchmarks {
    private static final int BLOCKS = 30;
    private static final int STEPS_A_BLOCK = 2_000;
    private static final int ALLOCATION_STEPS = 100_000;

    private static final PlantFile PLANT = PlantFile.read(Path.of("simulators/paper.yaml"));
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private interface Exchange {
        long nanos(double[] state, double[] input) throws IOException;
    }

    private record Contender(String name, Exchange exchange, Plant plant, Histogram times) {
        Contender(String name, Exchange exchange) {
            this(name, exchange, PLANT.plant(1), new Histogram(3));
        }

        void runBlock() throws IOException {
            double[] input = new double[1];
            for (int step = 0; step < STEPS_A_BLOCK; step++) {
                long nanos = exchange.nanos(plant.state(), input);
                plant.step(input);
                times.recordValue(nanos);
            }
        }
    }

    private LoopBenchmarks() {}

    public static void main(String[] args) throws IOException {
        roundTrips();
        System.out.printf("%nBytes allocated per step%n");
        System.out.printf("  estimator and actuator  %6.1f%n", controllerBytes());
        System.out.printf("  whole path, binary      %6.1f%n", pathBytes(Wire.Format.BINARY));
        System.out.printf("  whole path, jsonl       %6.1f%n", pathBytes(Wire.Format.JSONL));
    }

    private static void roundTrips() throws IOException {
        try (Rig echo = Rig.echo();
                Rig binary = Rig.dualctl(Rig.configuration("paper.yaml", "binary"));
                Rig jsonl = Rig.dualctl(Rig.configuration("paper.yaml", "jsonl"))) {
            List<Contender> contenders = List.of(
                    new Contender("echo", (state, input) -> echo.binary(state, new double[state.length])),
                    new Contender("binary", binary::binary),
                    new Contender("jsonl", jsonl::jsonl));
            race(contenders);
            System.out.println("Round trip in µs, and as a ratio to the echo");
            pin(ProcessHandle.current().pid(), 0);
            for (int core = 0; core < 2; core++) {
                for (Rig rig : List.of(echo, binary, jsonl)) {
                    pin(rig.server.pid(), core);
                }
                race(contenders);
                System.out.printf(
                        "%n%-12s%16s%16s%16s%n", core == 0 ? "one core" : "two cores", "median", "p99", "p99.9");
                contenders.forEach(contender -> print(contender, contenders.get(0).times));
            }
        }
    }

    private static void race(List<Contender> contenders) throws IOException {
        contenders.forEach(contender -> contender.times.reset());
        for (int block = 0; block < BLOCKS; block++) {
            for (Contender contender : contenders) {
                contender.runBlock();
            }
        }
    }

    /** Waking another core can cost more than all the rest, so the scheduler must not be left to choose for each server. */
    static void pin(long process, int core) {
        try (Launched taskset = Launched.program("taskset", "-a", "-c", "-p", core, process)) {
            if (taskset.finish().status() != 0) {
                throw new IllegalStateException(taskset.finish().err());
            }
        }
    }

    private static void print(Contender contender, Histogram baseline) {
        System.out.printf("%-12s", contender.name);
        for (double percentile : new double[] {50, 99, 99.9}) {
            double nanos = contender.times.getValueAtPercentile(percentile);
            System.out.printf("%9.1f (%.2f)", nanos / 1e3, nanos / baseline.getValueAtPercentile(percentile));
        }
        System.out.println();
    }

    private static double controllerBytes() throws IOException {
        List<Design> designs = new ArrayList<>();
        Controller controller = new Controller(configuration("").settings(), new ControlListener() {
            @Override
            public void design(Design design, long step) {
                designs.add(design);
            }
        });
        Plant plant = PLANT.plant(1);
        Sample sample = controller.newSample();
        long bytes = 0;
        for (int t = 0; t < 2 * ALLOCATION_STEPS; t++) {
            System.arraycopy(plant.state(), 0, sample.reset(t).state, 0, sample.state.length);
            long before = THREADS.getCurrentThreadAllocatedBytes();
            int designsBefore = designs.size();
            Action action = controller.step(sample);
            boolean counts = t >= ALLOCATION_STEPS && designs.size() == designsBefore;
            bytes += counts ? THREADS.getCurrentThreadAllocatedBytes() - before : 0;
            plant.step(action.input);
        }
        return (double) bytes / ALLOCATION_STEPS;
    }

    /** All that the loop's thread allocates from socket to socket, its log and its share of the designs included. */
    private static double pathBytes(Wire.Format format) throws IOException {
        ControllerFile config = configuration("\nhorizon: " + (2 * ALLOCATION_STEPS + 2));
        Plant plant = PLANT.plant(1);
        long[] bytes = new long[1];
        Plant metered = new Plant() {
            private int steps;

            @Override
            public double[] state() {
                return plant.state();
            }

            @Override
            public void step(double[] input) {
                plant.step(input);
                if (++steps % ALLOCATION_STEPS == 0) {
                    bytes[0] = allocatedByTheLoop() - bytes[0];
                }
            }
        };
        Path log = Rig.newFolder();
        try (LogFolder folder = LogFolder.create(log);
                Run run = new Run(config.settings(), config.timing())) {
            run.logTo(folder, config.resolved());
            Loopback.play(run, metered, Wire.of(format));
        }
        Rig.delete(log);
        return (double) bytes[0] / ALLOCATION_STEPS;
    }

    private static long allocatedByTheLoop() {
        Thread loop = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("dualctl-loop"))
                .findFirst()
                .orElseThrow();
        return THREADS.getThreadAllocatedBytes(loop.getId());
    }

    private static ControllerFile configuration(String more) throws IOException {
        return ControllerFile.parse(Rig.configuration("paper.yaml", "binary") + more, Path.of("benchmark"));
    }
}
