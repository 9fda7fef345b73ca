package dev.dualctl.internal.bench;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.testing.Launched;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * A table of two million rows and four columns, fitted by {@code dualctl fit} in a 256 MiB heap and by NumPy's {@code loadtxt}
 * and {@code lstsq}, in turn. Both times include the start of the process. It needs Debian's python3-numpy.
 */
public final class FitBenchmarks {
    private static final int ROWS = 2_000_000;
    private static final int TURNS = 5;
    private static final String NUMPY = """
            import numpy, sys
            d = numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
            print(numpy.linalg.lstsq(numpy.c_[d[:-1, 1:], numpy.ones(len(d) - 1)], d[1:, 2:], rcond=None)[0])
            """;

    private FitBenchmarks() {}

    public static void main(String[] args) throws IOException {
        Path folder = Rig.newFolder();
        try {
            Path table = write(folder.resolve("table.csv"));
            double[][] seconds = new double[2][TURNS];
            for (int turn = 0; turn < TURNS; turn++) {
                seconds[0][turn] = seconds(() -> Launched.program("/usr/bin/python3", "-c", NUMPY, table));
                seconds[1][turn] = seconds(() -> Launched.program(
                        "env", "JAVA_OPTS=-Xmx256m", "./dualctl", "fit", table, "--states", "a,b", "--inputs", "u"));
            }
            double numpy = new Median().evaluate(seconds[0]);
            double ours = new Median().evaluate(seconds[1]);
            System.out.printf(
                    "%.0f MB: NumPy %.2f s, dualctl %.2f s, %.2f times%n",
                    Files.size(table) / 1e6, numpy, ours, ours / numpy);
        } finally {
            Rig.delete(folder);
        }
    }

    private static Path write(Path file) throws IOException {
        Noise noise = new Noise(1, Noise.Stream.SCENARIO);
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write("t,u,a,b\n");
            double a = 0;
            double b = 0;
            for (int t = 0; t < ROWS; t++) {
                double u = noise.gaussian();
                out.write(String.format(Locale.ROOT, "%.3f,%.7f,%.7f,%.7f%n", t / 1000.0, u, a, b));
                b = 0.7 * b + 0.3 * a + 0.03 * noise.gaussian();
                a = 0.9 * a + 0.5 * u + 0.05 * noise.gaussian();
            }
        }
        return file;
    }

    private static double seconds(Supplier<Launched> command) {
        long start = System.nanoTime();
        try (Launched process = command.get()) {
            if (process.finish().status() != 0) {
                throw new IllegalStateException(process.finish().err());
            }
        }
        return (System.nanoTime() - start) / 1e9;
    }
}
