package dev.dualctl.internal.stream;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.control.Settings;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.Scratch;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.sim.LinearPlant;
import dev.dualctl.internal.sim.Plant;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * A rehearsal for the compiler. Cold code takes milliseconds a step, and compiling it takes a core from the loop. So
 * controllers with the same settings first run made-up plants over a loopback socket, and are then thrown away.
 */
public final class WarmUp {
    /** A loop with this period or more is not troubled by the compiler, and gets one round. */
    private static final Duration LEISURELY = Duration.ofMillis(10);

    private static final Duration MOST_TIME = Duration.ofSeconds(4);
    private static final Duration TIME_A_RUN = Duration.ofMillis(500);

    /** The rehearsal is over once the compiler works for less than this share of a round. */
    private static final double CALM = 0.1;

    private static final long STEPS_FOR_THE_LOOP = 5_000;
    private static final long STEPS_FOR_THE_DESIGNER = 500;

    private WarmUp() {}

    public static void rehearse(Settings settings, Timing timing, Wire wire) {
        boolean leisurely = timing.period().orElseThrow().compareTo(LEISURELY) >= 0;
        long deadline = System.nanoTime() + MOST_TIME.toNanos();
        boolean calm;
        int round = 0;
        do {
            calm = round(settings, timing, wire, ++round);
        } while (!calm && !leisurely && System.nanoTime() < deadline);
        // Moves the buffers, which live as long as the run, out of the way of later collections.
        System.gc();
    }

    /** A loop that never waits outruns its designer, so one run in lock-step gives the designer its turn. */
    private static boolean round(Settings settings, Timing timing, Wire wire, long seed) {
        long began = System.nanoTime();
        long compiled = compilerNanos();
        Timing waiting = new Timing(Optional.empty(), timing.watchdog(), TIME_A_RUN.dividedBy(Designer.PATIENCE));
        play(settings, waiting, wire, plant(settings, seed), STEPS_FOR_THE_DESIGNER);
        play(settings, timing, wire, plant(settings, -seed), STEPS_FOR_THE_LOOP);
        return compilerNanos() - compiled < CALM * (System.nanoTime() - began);
    }

    private static void play(Settings settings, Timing timing, Wire wire, Plant plant, long steps) {
        try (Run run = new Run(settings, timing)) {
            run.announce(notice -> {});
            run.logTo(Scratch.log(Entry.Header.of(settings, "")), Instant.now());
            Loopback.play(run, plant, wire, steps, Optional.of(TIME_A_RUN));
        }
    }

    private static Plant plant(Settings settings, long seed) {
        int n = settings.stateCount();
        LinearSystem system = settings.prior().map(Settings.Prior::system).orElseGet(() -> madeUp(settings, seed));
        Matrix noise = settings.noise().orElse(Matrix.identity(n).times(0.01));
        return new LinearPlant(new LinearModel(system, noise), Matrix.zeros(n, 1), seed);
    }

    /** A random plant that the start gain stabilises: A − B K = 0.9 I. */
    private static LinearSystem madeUp(Settings settings, long seed) {
        int n = settings.stateCount();
        int m = settings.inputCount();
        Noise noise = new Noise(seed, Noise.Stream.SCENARIO);
        Matrix gain = settings.start().map(Settings.Start::gain).orElse(Matrix.zeros(m, n));
        Matrix b = Matrix.of(n, m, (i, j) -> noise.gaussian() / (1 + n * gain.norm()));
        return new LinearSystem(b.times(gain).plus(0.9, Matrix.identity(n)), b);
    }

    private static long compilerNanos() {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        return compiler != null && compiler.isCompilationTimeMonitoringSupported()
                ? Duration.ofMillis(compiler.getTotalCompilationTime()).toNanos()
                : 0;
    }
}
