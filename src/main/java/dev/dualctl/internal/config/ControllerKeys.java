package dev.dualctl.internal.config;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.SettingsBuilder;
import dev.dualctl.internal.settings.Strategy;
import java.util.List;
import java.util.Optional;

/** Reads the keys of a controller file that make its {@link Settings}. */
final class ControllerKeys {
    /** The least history of a plant with outputs. */
    private static final int MIN_LAGS = 2;

    private ControllerKeys() {}

    static Settings settings(Section file) {
        boolean outputs = file.has("outputs");
        if (outputs && file.has("states")) {
            throw file.get("outputs").refuse("expected either states or outputs, found both");
        }
        Measured measured = outputs ? Measured.OUTPUT : Measured.STATE;
        List<String> states = outputs
                ? ModelKeys.names(file.get("outputs"), "y", Settings.MAX_SIGNALS - 1)
                : ModelKeys.names(
                        file.find("states")
                                .orElseThrow(() -> file.refuse(
                                        "the key states is required, or outputs if the whole state is not measured")),
                        "x",
                        Settings.MAX_STATES);
        List<String> inputs = ModelKeys.names(
                file.get("inputs"), "u", outputs ? Settings.MAX_SIGNALS - states.size() : Settings.MAX_INPUTS);
        inputs.stream().filter(states::contains).findFirst().ifPresent(name -> {
            throw file.get("inputs").refuse("expected names of their own, but " + name + " is also " + measured.one());
        });
        int n = states.size();
        int m = inputs.size();
        Cost cost = ModelKeys.cost(file.get("cost"), measured, n, m);
        Optional<Matrix> noise = file.find("noise").map(value -> value.semidefinite(n));
        Limits limits = file.find("limits")
                .map(value -> LimitKeys.read(value, measured, states, inputs))
                .orElse(Limits.none(n, m));
        SettingsBuilder settings =
                Settings.builder(states, inputs, cost).limits(limits).outputs(outputs);
        noise.ifPresent(settings::noise);
        file.find("horizon").ifPresent(value -> settings.horizon(value.integer(1, Long.MAX_VALUE)));
        file.find("seed").ifPresent(value -> settings.seed(value.integer(Long.MIN_VALUE, Long.MAX_VALUE)));
        file.find("start").ifPresent(value -> settings.start(start(value, cost, noise)));
        file.find("setpoint").ifPresent(value -> settings.setpoint(setpoint(value, measured, states, limits)));
        file.find("forgetting").ifPresent(value -> settings.forgetting(forgetting(value)));
        file.find("timing").ifPresent(value -> settings.realTime(hasPeriod(value)));
        Settings plain =
                withHistory(file, settings.strategy(strategy(file, n + m)).build());
        return file.find("prior").map(value -> PriorKeys.addTo(plain, value)).orElse(plain);
    }

    private static Settings withHistory(Section file, Settings settings) {
        int n = settings.stateCount();
        int signals = n + settings.inputCount();
        return file.find("history")
                .map(value -> settings.outputs()
                        ? settings.toBuilder()
                                .lags(value.count(MIN_LAGS, Settings.MAX_REGRESSORS / signals))
                                .build()
                        : settings.toBuilder()
                                .history(value.count(0, (Settings.MAX_STATES - n) / signals))
                                .build())
                .orElseGet(settings::withHistoryFromData);
    }

    /** Reads {@code {gain, steps, probe}}. */
    static Settings.Start start(Value value, Cost cost, Optional<Matrix> noise) {
        int n = cost.q().rows();
        int m = cost.r().rows();
        Section start = value.section("gain", "steps", "probe");
        return new Settings.Start(
                start.find("gain").map(v -> v.matrix(m, n)).orElse(Matrix.zeros(m, n)),
                start.find("steps").map(v -> v.integer(0, Long.MAX_VALUE)).orElse(Math.max(20, 4L * (n + m))),
                start.find("probe").map(v -> v.semidefinite(m)).orElseGet(() -> modestProbe(cost, noise)));
    }

    static double forgetting(Value value) {
        if (value.number() <= 0 || value.number() > 1) {
            throw value.expected("a number above 0 and at most 1, such as 0.999");
        }
        return value.number();
    }

    /**
     * The default probe. It costs as much a step as a disturbance does; with unknown noise, it is a tenth of each
     * input's tolerance.
     */
    private static Matrix modestProbe(Cost cost, Optional<Matrix> noise) {
        double share = noise.map(cost.q()::dot).orElse(0.0) / cost.r().rows();
        return Symmetric.inverse(cost.r()).times(share > 0 ? share : 0.01);
    }

    private static Strategy strategy(Section file, int regressors) {
        Strategy strategy = file.find("strategy")
                .map(name -> StrategyKeys.read(name, file, regressors))
                .orElse(new Strategy.Dual());
        for (String name : List.of("naive", "identify")) {
            if (file.has(name) && !name.equals(StrategyKeys.name(strategy))) {
                throw file.get(name).refuse("has no effect unless the strategy is " + name);
            }
        }
        if (strategy instanceof Strategy.Paper && !file.has("horizon")) {
            throw file.get("strategy").refuse("paper plans its updates up to the end, so it needs a horizon");
        }
        if (file.has("outputs") && !strategy.suitsOutputs()) {
            throw file.get("strategy")
                    .refuse("needs the whole state; with outputs, expected dual, certainty-equivalence or naive");
        }
        if (file.has("outputs") && file.has("noise")) {
            throw file.get("noise").refuse("is learnt from the data for a plant with outputs; remove it");
        }
        return strategy;
    }

    private static Matrix setpoint(Value value, Measured measured, List<String> states, Limits limits) {
        Matrix setpoint = value.vector(states.size());
        for (int i = 0; i < states.size(); i++) {
            double wanted = setpoint.get(i, 0);
            if (wanted < limits.stateMin().get(i, 0)
                    || wanted > limits.stateMax().get(i, 0)) {
                throw value.refuse("expected values within limits." + measured.key() + ", found "
                        + Numbers.brief(wanted) + " for " + states.get(i));
            }
        }
        return setpoint;
    }

    private static boolean hasPeriod(Value timing) {
        Value period = timing.entries().get("period");
        return period != null && !period.isNull();
    }
}
