package dev.dualctl.internal.study.everyday;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Chooses the fixed controller of a known plant: the cheapest of some textbook tunings, on the run's own noise. */
final class Tuning {
    /** SIMC's closed-loop time constant, as a multiple of the effective dead time. */
    private static final List<Double> SLOWNESS = List.of(1.0, 2.0, 4.0, 8.0, 16.0);

    /** An error of one tolerance that has lasted this many steps makes a sum that costs 1. */
    private static final List<Double> INTEGRAL_TIMES = List.of(5.0, 15.0, 45.0, 135.0, 400.0);

    /** Factors on the input's weight, which buy a margin for a gain that varies. */
    private static final List<Double> DETUNINGS = List.of(1.0, 4.0, 16.0);

    private record Task(EverydayPlant plant, Situation situation) {}

    /** Most situations share the calm one's tuning. */
    private final Map<Task, PiGains> known = new ConcurrentHashMap<>();

    PiGains best(EverydayPlant plant, Situation situation) {
        return known.computeIfAbsent(
                new Task(plant, situation.knownBeforehand()), task -> cheapest(task.plant, task.situation));
    }

    private static PiGains cheapest(EverydayPlant plant, Situation situation) {
        return candidates(plant).stream()
                .map(gains -> Map.entry(gains, gains.run(plant, situation).costFrom(0)))
                .min(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
    }

    static List<PiGains> candidates(EverydayPlant plant) {
        Loop first = plant.first();
        return switch (plant.family()) {
            case SINGLE ->
                SLOWNESS.stream().map(slowness -> simc(first, slowness)).toList();
            case COUPLED -> pairs(first, plant.loops().get(1));
            case STATES ->
                INTEGRAL_TIMES.stream()
                        .flatMap(time -> DETUNINGS.stream().map(detuning -> lqi(first, time, detuning)))
                        .toList();
        };
    }

    /** Skogestad's rule, with half of the fast lag and half a step counted as dead time. */
    static PiGains simc(Loop loop, double slowness) {
        double lag = loop.slowLag() + loop.fastLag() / 2;
        double delay = loop.delay() + loop.fastLag() / 2 + 0.5;
        // kp = τ / (k (τc + θ)), Ti = min(τ, 4 (τc + θ))
        double response = slowness * delay + delay;
        double kp = lag / (loop.gain() * response);
        return new PiGains(Matrix.column(kp), Matrix.column(kp / Math.min(lag, 4 * response)));
    }

    private static List<PiGains> pairs(Loop first, Loop second) {
        List<PiGains> pairs = new ArrayList<>();
        for (double firstSlowness : SLOWNESS) {
            for (double secondSlowness : SLOWNESS) {
                PiGains a = simc(first, firstSlowness);
                PiGains b = simc(second, secondSlowness);
                pairs.add(new PiGains(
                        Matrix.diagonal(a.kp().get(0, 0), b.kp().get(0, 0)),
                        Matrix.diagonal(a.ki().get(0, 0), b.ki().get(0, 0))));
            }
        }
        return pairs;
    }

    /** The LQ regulator with integral action, on the output y, the inner state w and the sum z of the past errors. */
    private static PiGains lqi(Loop loop, double integralTime, double detuning) {
        double slow = Loop.pole(loop.slowLag());
        double fast = Loop.pole(loop.fastLag());
        double push = (1 - fast) * loop.gain();
        // w⁺ = fast w + push u, y⁺ = slow y + (1 − slow) w⁺, z⁺ = z + y
        LinearSystem system = new LinearSystem(
                Matrix.of(new double[][] {{slow, (1 - slow) * fast, 0}, {0, fast, 0}, {1, 0, 1}}),
                Matrix.column((1 - slow) * push, push, 0));
        Cost cost = new Cost(
                Matrix.diagonal(1, 0, 1 / (integralTime * integralTime)),
                Matrix.column(detuning / (loop.effort() * loop.effort())));
        Matrix gain = Lqr.solve(system, cost).orElseThrow().gain();
        // The PI's sum has the present error too, so kp gives up that much.
        Matrix ki = Matrix.column(gain.get(0, 2), 0).transpose();
        return new PiGains(gain.block(0, 0, 1, 2).minus(ki), ki);
    }
}
