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
    private ControllerKeys() {}

    static Settings settings(Section file) {
        List<String> states = ModelKeys.names(file.get("states"), "x", Settings.MAX_STATES);
        List<String> inputs = ModelKeys.names(file.get("inputs"), "u", Settings.MAX_INPUTS);
        inputs.stream().filter(states::contains).findFirst().ifPresent(name -> {
            throw file.get("inputs").refuse("expected names of their own, but " + name + " is also a state");
        });
        int n = states.size();
        int m = inputs.size();
        Cost cost = ModelKeys.cost(file.get("cost"), n, m);
        Optional<Matrix> noise = file.find("noise").map(value -> value.semidefinite(n));
        Limits limits = file.find("limits")
                .map(value -> LimitKeys.read(value, states, inputs))
                .orElse(Limits.none(n, m));

        SettingsBuilder settings = Settings.builder(states, inputs, cost).limits(limits);
        noise.ifPresent(settings::noise);
        file.find("horizon").ifPresent(value -> settings.horizon(value.integer(1, Long.MAX_VALUE)));
        file.find("seed").ifPresent(value -> settings.seed(value.integer(Long.MIN_VALUE, Long.MAX_VALUE)));
        file.find("start").ifPresent(value -> settings.start(start(value, cost, noise)));
        file.find("prior").ifPresent(value -> settings.prior(PriorKeys.read(value, states, inputs)));
        file.find("setpoint").ifPresent(value -> settings.setpoint(setpoint(value, states, limits)));
        file.find("history").ifPresent(value -> settings.history(value.count(0, (Settings.MAX_STATES - n) / (n + m))));
        file.find("forgetting").ifPresent(value -> settings.forgetting(forgetting(value)));
        file.find("timing").ifPresent(value -> settings.realTime(hasPeriod(value)));
        return settings.strategy(strategy(file, n + m)).build();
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
        return strategy;
    }

    private static Matrix setpoint(Value value, List<String> states, Limits limits) {
        Matrix setpoint = value.vector(states.size());
        for (int i = 0; i < states.size(); i++) {
            double wanted = setpoint.get(i, 0);
            if (wanted < limits.stateMin().get(i, 0)
                    || wanted > limits.stateMax().get(i, 0)) {
                throw value.refuse("expected values within limits.state, found " + Numbers.brief(wanted) + " for "
                        + states.get(i));
            }
        }
        return setpoint;
    }

    private static boolean hasPeriod(Value timing) {
        Value period = timing.entries().get("period");
        return period != null && !period.isNull();
    }
}
