package dev.dualctl.internal.stream;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.ScratchLog;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.runtime.Timing;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.Lateness;
import dev.dualctl.internal.sim.LinearPlant;
import dev.dualctl.internal.sim.Plant;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Optional;
import java.util.function.LongConsumer;

/**
 * A rehearsal for the compiler. Cold code takes milliseconds a step and ten times as long a design, and compiling it
 * takes a core from the loop. So the same code first runs on made-up plants of the same size, until the compiler has
 * little left to do, and all that it made is thrown away.
 */
public final class WarmUp {
    /** A loop with this period or more is not troubled by the compiler, and gets one round. */
    private static final Duration LEISURELY = Duration.ofMillis(10);

    private static final Duration CONTROLLER_TIME = Duration.ofSeconds(5);
    private static final Duration PLANT_TIME = Duration.ofSeconds(2);
    private static final Duration TIME_A_RUN = Duration.ofMillis(300);

    /** The rehearsal is over once the compiler works for less than this share of a round. */
    private static final double CALM = 0.1;

    /** A plant with this period meets late replies and queued states, and sends the inputs that it applied. */
    private static final Duration HURRIED = Duration.ofNanos(100_000);

    /** The first designs of a run are those that must be quick, and they meet late replies. */
    private static final long STEPS_FOR_THE_DESIGNER = 600;

    private static final Lateness LATENESS = new Lateness(20, 0.03, 4, true);

    private WarmUp() {}

    /** For a controller. */
    public static void rehearse(Settings settings, Timing timing, Wire wire) {
        untilCalm(timing.period().orElseThrow(), CONTROLLER_TIME, round -> {
            design(settings, plant(settings, round));
            play(settings, timing, wire, plant(settings, -round), Optional.empty());
            play(settings, timing, wire, plant(settings, -round), Optional.of(HURRIED));
        });
    }

    /**
     * Compiled code is thrown away when it meets a branch for the first time, so the plant waits in one run and not in
     * the other.
     */
    private static void play(Settings settings, Timing timing, Wire wire, Plant plant, Optional<Duration> period) {
        try (Run run = new Run(settings, timing)) {
            run.announce(notice -> {});
            run.logTo(ScratchLog.log(Entry.Header.of(settings, "")), Duration.ZERO);
            Loopback.play(run, plant, wire, period, Optional.of(TIME_A_RUN.dividedBy(2)));
        }
    }

    /** For a simulator, which would otherwise be what holds the controller up. */
    public static void rehearsePlant(int states, int inputs, Duration period, Wire wire) {
        if (period.compareTo(LEISURELY) >= 0) {
            return;
        }
        LinearSystem idle = new LinearSystem(Matrix.zeros(states, states), Matrix.zeros(states, inputs));
        untilCalm(period, PLANT_TIME, round -> {
            Plant plant =
                    new LinearPlant(new LinearModel(idle, Matrix.identity(states)), Matrix.zeros(states, 1), round);
            Loopback.playUncontrolled(plant, inputs, wire, TIME_A_RUN);
        });
        System.gc();
    }

    private static void untilCalm(Duration period, Duration limit, LongConsumer round) {
        long deadline = System.nanoTime() + limit.toNanos();
        boolean calm = false;
        for (long count = 1; !calm && System.nanoTime() < deadline; count++) {
            long began = System.nanoTime();
            long compiled = compilerNanos();
            round.accept(count);
            calm = compilerNanos() - compiled < CALM * (System.nanoTime() - began) || period.compareTo(LEISURELY) >= 0;
        }
    }

    /** A loop that never waits outruns its designer, so the designer gets a run without a clock. */
    private static void design(Settings settings, Plant plant) {
        long deadline = System.nanoTime() + TIME_A_RUN.toNanos();
        Controller controller = new Controller(settings, ControlListener.NONE);
        ClosedLoop loop =
                new ClosedLoop(controller, LATENESS, settings.seed(), iterations -> System.nanoTime() > deadline);
        boolean bounded = true;
        while (bounded
                && !controller.finished()
                && controller.steps() < STEPS_FOR_THE_DESIGNER
                && System.nanoTime() < deadline) {
            bounded = loop.run(plant, 1);
        }
        // A change of the settings is made on the loop too.
        var unused = controller.under(settings);
    }

    private static Plant plant(Settings settings, long seed) {
        int n = settings.stateCount();
        Matrix noise = settings.noise().orElse(Matrix.identity(n).times(0.01));
        LinearSystem system =
                settings.prior().map(Settings.Prior::system).orElseGet(() -> madeUp(settings, noise, seed));
        return new LinearPlant(new LinearModel(system, noise), Matrix.zeros(n, 1), seed);
    }

    /** A random plant that the start gain stabilises, A − B K = 0.9 I, and on which the start's probe shows. */
    private static LinearSystem madeUp(Settings settings, Matrix noise, long seed) {
        int n = settings.stateCount();
        int m = settings.inputCount();
        Matrix gain = settings.start().map(Settings.Start::gain).orElse(Matrix.zeros(m, n));
        double size = settings.start()
                .filter(start -> !start.probe().isZero() && !noise.isZero())
                .map(start -> Math.sqrt(noise.trace() / n / start.probe().trace()))
                .orElse(1 / (1 + n * gain.norm()));
        Matrix b = Matrix.normal(new Noise(seed, Noise.Stream.SCENARIO), n, m).times(size);
        return new LinearSystem(b.times(gain).plus(0.9, Matrix.identity(n)), b);
    }

    private static long compilerNanos() {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        return compiler != null && compiler.isCompilationTimeMonitoringSupported()
                ? Duration.ofMillis(compiler.getTotalCompilationTime()).toNanos()
                : 0;
    }
}
