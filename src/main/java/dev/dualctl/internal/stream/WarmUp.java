package dev.dualctl.internal.stream;

import dev.dualctl.internal.control.Settings;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.sim.LinearPlant;
import dev.dualctl.internal.sim.Plant;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * A rehearsal for the compiler. The first steps of a cold JVM take milliseconds each, so a controller with the same
 * settings first runs a made-up plant over a loopback socket, and is then thrown away.
 */
public final class WarmUp {
    /** Several, so that what happens only early in a run is rehearsed too. */
    private static final int ROUNDS = 3;

    private static final long STEPS_A_ROUND = 8_000;
    private static final Duration TIME_A_ROUND = Duration.ofSeconds(1);

    private WarmUp() {}

    public static void rehearse(Settings settings, Timing timing, Wire wire) {
        for (int round = 0; round < ROUNDS; round++) {
            try (Run run = new Run(settings, timing)) {
                run.announce(notice -> {});
                run.logTo(entry -> true, Instant.now());
                Loopback.play(run, plant(settings, round), wire, STEPS_A_ROUND, Optional.of(TIME_A_ROUND));
            }
        }
        // Moves the buffers, which live as long as the run, out of the way of later collections.
        System.gc();
    }

    /** The prior if there is one, and otherwise a stable plant that a start gain will hardly upset. */
    private static Plant plant(Settings settings, long seed) {
        int n = settings.stateCount();
        int m = settings.inputCount();
        LinearSystem system = settings.prior()
                .map(Settings.Prior::system)
                .orElse(new LinearSystem(
                        Matrix.identity(n).times(0.5), Matrix.of(n, m, (i, j) -> i % m == j ? 0.01 : 0)));
        Matrix noise = settings.noise().orElse(Matrix.identity(n).times(0.01));
        return new LinearPlant(new LinearModel(system, noise), Matrix.zeros(n, 1), seed);
    }
}
