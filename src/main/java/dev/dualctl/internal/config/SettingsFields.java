package dev.dualctl.internal.config;

import dev.dualctl.internal.base.Spelling;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** Settings as the keys of a controller file: the inverse of {@link ControllerKeys}. */
final class SettingsFields {
    private SettingsFields() {}

    static Map<String, Object> of(Settings whole) {
        Settings settings = whole.toBuilder().disturbances(List.of()).build();
        Map<String, Object> file = new LinkedHashMap<>();
        file.put(Measured.of(settings).plural(), settings.states());
        file.put("inputs", settings.inputs());
        if (whole.disturbances() > 0) {
            file.put("disturbances", whole.disturbanceNames());
        }
        file.put("cost", cost(settings));
        settings.horizon().ifPresent(horizon -> file.put("horizon", horizon));
        file.put("seed", settings.seed());
        file.putAll(strategy(settings.strategy()));
        settings.noise().ifPresent(noise -> file.put("noise", noise));
        putUnlessEmpty(file, "start", start(settings));
        putUnlessEmpty(file, "prior", prior(settings));
        settings.setpoint().ifPresent(setpoint -> file.put("setpoint", setpoint.toArray()));
        settings.recipe().ifPresent(recipe -> file.put("recipe", RecipeKeys.fields(recipe)));
        if (!settings.wrap().isZero()) {
            file.put("wrap", withNulls(settings.wrap(), period -> period));
        }
        file.put("limits", limits(settings.limits(), Measured.of(settings)));
        if (!whole.valid().isUnbounded()) {
            file.put(
                    "valid",
                    pair(
                            "min",
                            whole.valid().min().toArray(),
                            "max",
                            whole.valid().max().toArray()));
        }
        if (!whole.valid().maxMissing().isZero()) {
            file.put("maxMissing", whole.valid().maxMissing().toArray());
        }
        if (settings.outputs() || settings.lags() == 0) {
            file.put("history", settings.outputs() ? settings.lags() : settings.history());
        }
        file.put("forgetting", settings.forgetting());
        return file;
    }

    private static void putUnlessEmpty(Map<String, Object> file, String key, Map<String, Object> section) {
        if (!section.isEmpty()) {
            file.put(key, section);
        }
    }

    private static Map<String, Object> cost(Settings settings) {
        Cost cost = settings.cost();
        Map<String, Object> fields = pair("Q", cost.q(), "R", cost.r());
        fields.put("N", cost.cross());
        if (!settings.moveWeights().isZero()) {
            fields.put("moveTolerance", withNulls(settings.moveWeights(), weight -> 1 / weight));
        }
        if (settings.allocation().prefersAny()) {
            fields.put("preferredInput", settings.allocation().preferred().toArray());
        }
        return fields;
    }

    /** YAML has null for a NaN, which here stands for an entry of zero. */
    private static double[] withNulls(Matrix vector, DoubleUnaryOperator written) {
        return Arrays.stream(vector.toArray())
                .map(entry -> entry == 0 ? Double.NaN : written.applyAsDouble(entry))
                .toArray();
    }

    private static Map<String, Object> strategy(Strategy strategy) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("strategy", StrategyKeys.name(strategy));
        if (strategy instanceof Strategy.Naive naive) {
            Map<String, Object> section = pair("scale", naive.scale(), "decay", naive.decay());
            section.put("hedged", naive.hedged());
            fields.put("naive", section);
        } else if (strategy instanceof Strategy.PlantTest test && test.error() > 0) {
            fields.put("identify", Map.of("error", test.error()));
        } else if (strategy instanceof Strategy.Identify identify) {
            Map<String, Object> section = pair("episode", identify.episode(), "budget", identify.budget());
            section.put("excitation", Spelling.of(identify.excitation()));
            section.put("weight", identify.weight());
            section.put("reset", identify.reset());
            fields.put("identify", section);
        }
        return fields;
    }

    private static Map<String, Object> start(Settings settings) {
        Map<String, Object> fields = new LinkedHashMap<>();
        settings.start().ifPresent(start -> fields.putAll(start(start, settings.pid())));
        settings.firstMove().ifPresent(move -> fields.put("move", move.toArray()));
        settings.startInput().ifPresent(input -> fields.put("input", input.toArray()));
        return fields;
    }

    private static Map<String, Object> start(Settings.Start start, Optional<Settings.Pid> pid) {
        Map<String, Object> fields = pid.map(gains -> pair("pid", pid(gains), "steps", start.steps()))
                .orElseGet(() -> pair("gain", start.gain(), "steps", start.steps()));
        fields.put("probe", start.probe());
        return fields;
    }

    private static Map<String, Object> pid(Settings.Pid pid) {
        Map<String, Object> fields = pair("kp", pid.kp(), "ki", pid.ki());
        fields.put("kd", pid.kd());
        return fields;
    }

    private static Map<String, Object> prior(Settings settings) {
        Map<String, Object> fields = new LinkedHashMap<>();
        settings.prior().ifPresent(prior -> fields.putAll(prior(prior)));
        settings.outputPrior().ifPresent(prior -> fields.putAll(prior(prior, settings.inputCount())));
        if (!settings.signs().isZero()) {
            fields.put("sign", settings.signs());
        }
        return fields;
    }

    private static Map<String, Object> prior(Settings.Prior prior) {
        Map<String, Object> fields = prior.structure()
                .map(StructureKeys::fields)
                .orElseGet(
                        () -> pair("A", prior.system().a(), "B", prior.system().b()));
        prior.offset().ifPresent(offset -> fields.put("offset", offset.toArray()));
        if (prior.structure().isEmpty()) {
            fields.put("information", prior.information());
        }
        return fields;
    }

    private static Map<String, Object> prior(Settings.OutputPrior prior, int inputs) {
        Map<String, Object> fields =
                pair("A", prior.system().a(), "B", prior.system().b());
        fields.put("C", prior.c());
        fields.put("delay", prior.delays());
        if (prior.system().inputs() > inputs) {
            fields.put("loads", prior.system().inputs() - inputs);
        }
        fields.put("error", prior.error());
        return fields;
    }

    private static Map<String, Object> limits(Limits limits, Measured measured) {
        Map<String, Object> input = pair(
                "min", limits.inputMin().toArray(), "max", limits.inputMax().toArray());
        input.put("rate", limits.inputRate().toArray());
        input.put("safe", limits.safeInput().toArray());
        Map<String, Object> state = pair(
                "min", limits.stateMin().toArray(), "max", limits.stateMax().toArray());
        Map<String, Object> fields = pair("input", input, measured.key(), state);
        limits.fallback()
                .ifPresent(fallback ->
                        fields.put("fallback", pair("input", fallback.input().toArray(), "gain", fallback.gain())));
        return fields;
    }

    private static Map<String, Object> pair(String firstKey, Object first, String secondKey, Object second) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put(firstKey, first);
        fields.put(secondKey, second);
        return fields;
    }
}
