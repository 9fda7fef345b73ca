package dev.dualctl.internal.config;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Strategy;
import java.util.List;

/** Reads a strategy: its name, and its parameters from a section of that name beside it. */
final class StrategyKeys {
    static final List<String> NAMES = List.of(
            "dual", "paper", "certainty-equivalence", "naive", "sampling", "thompson", "intrinsic-reward", "identify");

    private StrategyKeys() {}

    /**
     * Reads the strategy that {@code name} names.
     *
     * @param parent where {@code naive} or {@code identify} may stand
     * @param regressors n + m
     */
    static Strategy read(Value name, Section parent, int regressors) {
        return switch (name.oneOf(NAMES)) {
            case "paper" -> new Strategy.Paper();
            case "certainty-equivalence" -> new Strategy.CertaintyEquivalence();
            case "naive" -> parent.find("naive").map(StrategyKeys::naive).orElse(new Strategy.Naive());
            case "sampling" -> new Strategy.Sampling();
            case "thompson" -> new Strategy.Thompson();
            case "intrinsic-reward" -> new Strategy.IntrinsicReward();
            case "identify" ->
                parent.find("identify")
                        .map(value -> identify(value, regressors))
                        .orElse(new Strategy.PlantTest(0));
            default -> new Strategy.Dual();
        };
    }

    /** The record {@code IntrinsicReward} is {@code intrinsic-reward} in a file. */
    static String name(Strategy strategy) {
        String type = strategy instanceof Strategy.PlantTest
                ? "identify"
                : strategy.getClass().getSimpleName();
        return NAMES.stream()
                .filter(name -> name.replace("-", "").equalsIgnoreCase(type))
                .findFirst()
                .orElseThrow();
    }

    private static Strategy.Naive naive(Value value) {
        Section naive = value.section("scale", "decay", "hedged");
        Strategy.Naive defaults = new Strategy.Naive();
        return new Strategy.Naive(
                naive.find("scale").map(Value::nonNegative).orElse(defaults.scale()),
                naive.find("decay").map(Value::nonNegative).orElse(defaults.decay()),
                naive.find("hedged").map(Value::bool).orElse(defaults.hedged()));
    }

    private static Strategy identify(Value value, int regressors) {
        Section identify = value.section("error", "episode", "budget", "excitation", "weight", "reset");
        if (!identify.has("budget")) {
            return plantTest(identify);
        }
        identify.find("error").ifPresent(error -> {
            throw error.refuse("is for a plant test, whose budget is its limits; remove either it or budget");
        });
        return new Strategy.Identify(
                identify.find("excitation")
                        .map(v -> v.choice(Strategy.Excitation.class))
                        .orElse(Strategy.Excitation.OPTIMAL),
                identify.get("episode").count(1, 1_000_000_000),
                identify.get("budget").positive(),
                identify.find("weight").map(v -> v.semidefinite(regressors)).orElse(Matrix.identity(regressors)),
                identify.find("reset").map(Value::bool).orElse(false));
    }

    private static Strategy.PlantTest plantTest(Section identify) {
        for (String key : List.of("episode", "excitation", "weight", "reset")) {
            if (identify.has(key)) {
                throw identify.get(key)
                        .refuse("needs a budget beside it; a plant test within the limits has only the key error");
            }
        }
        return new Strategy.PlantTest(identify.find("error")
                .map(error -> {
                    if (!(error.number() > 0 && error.number() < 1)) {
                        throw error.expected("a share between 0 and 1, such as 0.05");
                    }
                    return error.number();
                })
                .orElse(0.0));
    }
}
