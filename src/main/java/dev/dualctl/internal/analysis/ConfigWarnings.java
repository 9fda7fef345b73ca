package dev.dualctl.internal.analysis;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.UnstabilisableMode;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.strategy.SteadyStateTarget;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What is valid in some settings but worth a second look before they meet hardware. */
public final class ConfigWarnings {
    /** A steady state this near to the setpoint, in units of the cost, counts as reaching it. */
    private static final double NEGLIGIBLE_COST = 0.01;

    private ConfigWarnings() {}

    public static List<String> about(Settings settings) {
        List<String> found = new ArrayList<>();
        Limits limits = settings.limits();
        List<String> unlimited = IntStream.range(0, settings.inputCount())
                .filter(i -> Double.isInfinite(limits.inputMin().get(i, 0))
                        || Double.isInfinite(limits.inputMax().get(i, 0)))
                .mapToObj(settings.inputs()::get)
                .toList();
        if (!unlimited.isEmpty()) {
            found.add("limits.input leaves " + String.join(", ", unlimited) + " unbounded");
        }
        if (settings.start().isEmpty()
                && settings.prior().isEmpty()
                && settings.outputPrior().isEmpty()) {
            found.add("with neither start nor prior the first steps have no feedback, and an unstable plant moves far");
        }
        settings.start()
                .filter(start -> start.steps() >= settings.horizon().orElse(Long.MAX_VALUE))
                .ifPresent(start -> found.add("start.steps uses up the horizon, so nothing is ever designed"));
        settings.setpoint()
                .ifPresent(setpoint -> IntStream.range(0, settings.stateCount())
                        .filter(i -> settings.tracks(i) && !limits.allows(i, setpoint.get(i, 0)))
                        .forEach(i ->
                                found.add("the setpoint of " + settings.states().get(i)
                                        + " is beyond its limits, so the nearest point within them is held")));
        if (settings.strategy() instanceof Strategy.PlantTest
                && !limits.inputRate().isFinite()) {
            found.add("with no limits.input.rate, the test may take an input from end to end at every step");
        }
        settings.prior()
                .ifPresent(prior -> byThePrior(settings, prior).forEach(doubt -> found.add("by the prior, " + doubt)));
        return found;
    }

    private static List<String> byThePrior(Settings settings, Settings.Prior prior) {
        List<String> found = new ArrayList<>();
        LinearSystem system = prior.system();
        UnstabilisableMode.of(system).ifPresent(fault -> found.add(fault.describe(settings.states())));
        settings.start()
                .flatMap(start -> growth("start.gain", system, start.gain()))
                .ifPresent(found::add);
        settings.limits()
                .fallback()
                .flatMap(fallback -> growth("limits.fallback", system, fallback.gain()))
                .ifPresent(found::add);
        settings.setpoint().flatMap(setpoint -> miss(settings, prior, setpoint)).ifPresent(found::add);
        return found;
    }

    private static Optional<String> growth(String key, LinearSystem system, Matrix gain) {
        return Optional.of(Linear.spectralRadius(system.closedLoop(gain)))
                .filter(radius -> radius > 1 + 1e-6)
                .map(radius ->
                        key + " lets the state grow by a factor of " + brief(radius) + " a step; gains mean u = -K x");
    }

    private static Optional<String> miss(Settings settings, Settings.Prior prior, Matrix setpoint) {
        int n = settings.stateCount();
        LinearModel model =
                new LinearModel(prior.system(), prior.offset().orElse(Matrix.zeros(n, 1)), Matrix.zeros(n, n));
        try {
            Matrix nearest = SteadyStateTarget.nearestState(model, settings, setpoint);
            return settings.cost().ofState(nearest.minus(setpoint)) > NEGLIGIBLE_COST
                    ? Optional.of("no input within the limits holds the setpoint; the nearest steady state is "
                            + nearest.transpose())
                    : Optional.empty();
        } catch (ArithmeticException noEquilibrium) {
            return Optional.of("the plant has no steady state");
        }
    }
}
