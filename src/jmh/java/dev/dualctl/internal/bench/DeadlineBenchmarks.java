package dev.dualctl.internal.bench;

import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.sim.Plant;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The quadrotor at 1 kHz for a minute, from its very first step, between two half minutes of a bare echo. Times are
 * the plant's: a reply that takes k whole periods has missed k deadlines.
 */
public final class DeadlineBenchmarks {
    private static final long PERIOD_NANOS = 1_000_000;
    private static final int STEPS = 60_000;

    private DeadlineBenchmarks() {}

    public static void main(String[] args) throws IOException {
        PlantFile quadrotor = PlantFile.read(Path.of("simulators/quadrotor.yaml"));
        long[] echoed = new long[STEPS];
        long[] controlled = new long[STEPS];
        BitSet designing = new BitSet();
        try (Rig echo = Rig.echo()) {
            double[] state = new double[12];
            Exchange idle = () -> echo.binary(state, state);
            for (int step = 0; step < STEPS; step++) {
                idle.nanos();
            }
            pace(idle, echoed, 0, STEPS / 2);
            try (Rig rig = Rig.dualctl(Rig.configuration("quadrotor-1khz.yaml", "binary"))) {
                pace(controlling(rig, quadrotor.plant(1)), controlled, 0, STEPS);
                System.out.println(rig.server.terminate().out());
                markDesigns(rig.log(), designing);
            }
            pace(idle, echoed, STEPS / 2, STEPS);
        }
        System.out.printf(
                "%-28s%8s%10s%10s%10s%10s%10s%n",
                "Round trip in µs", "steps", "median", "p99", "p99.9", "most", "missed %");
        print("echo", echoed, step -> true);
        print("dualctl", controlled, step -> true);
        print("  with no design under way", controlled, step -> !designing.get(step));
        print("  with one under way", controlled, designing::get);
    }

    private interface Exchange {
        long nanos() throws IOException;
    }

    private static Exchange controlling(Rig rig, Plant plant) {
        double[] input = new double[4];
        return () -> {
            long nanos = rig.binary(plant.state(), input);
            plant.step(input);
            return nanos;
        };
    }

    private static void pace(Exchange exchange, long[] times, int from, int to) throws IOException {
        long due = System.nanoTime();
        for (int step = from; step < to; step++) {
            while (System.nanoTime() < due) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            times[step] = exchange.nanos();
            due = Math.max(due + PERIOD_NANOS, System.nanoTime() + PERIOD_NANOS / 2);
        }
    }

    /** From the step that requested each design to the one that adopted it. */
    private static void markDesigns(Path log, BitSet steps) {
        try (LogReader reader = LogReader.open(log)) {
            reader.forEach(entry -> {
                if (entry instanceof Entry.Designed designed) {
                    steps.set((int) designed.design().requestedAt(), (int) designed.step() + 1);
                }
            });
        }
    }

    private static void print(String name, long[] all, IntPredicate chosen) {
        long[] times = IntStream.range(0, all.length)
                .filter(chosen)
                .mapToLong(step -> all[step])
                .sorted()
                .toArray();
        System.out.printf("%-28s%8d", name, times.length);
        for (double share : new double[] {0.5, 0.99, 0.999, 1}) {
            System.out.printf("%10.0f", times[(int) (share * (times.length - 1))] / 1e3);
        }
        long missed = Arrays.stream(times).map(nanos -> nanos / PERIOD_NANOS).sum();
        System.out.printf("%10.3f%n", 100.0 * missed / times.length);
    }
}
