package dev.dualctl.internal.config;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.runtime.Timing;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.SettingsBuilder;
import dev.dualctl.internal.settings.Strategy;
import java.util.Arrays;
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
        Optional<Matrix> setpoint = file.find("setpoint").map(value -> value.vectorWithNulls(n));
        Cost cost = withoutUntracked(ModelKeys.controllerCost(file.get("cost"), measured, n, m), file, setpoint);
        Optional<Matrix> noise = file.find("noise").map(value -> value.semidefinite(n));
        Limits limits = file.find("limits")
                .map(value -> LimitKeys.read(value, measured, states, inputs))
                .orElse(Limits.none(n, m));
        Optional<Settings.Pid> pid = file.find("start").flatMap(value -> StartKeys.pid(value, n, m));
        List<String> disturbances = file.find("disturbances")
                .map(value -> disturbances(value, states, inputs))
                .orElse(List.of());
        boolean outputFeedback = outputs || pid.isPresent() || !disturbances.isEmpty();
        if (outputFeedback && n + m + disturbances.size() > Settings.MAX_SIGNALS) {
            throw file.refuse("with outputs, disturbances or start.pid, expected at most " + Settings.MAX_SIGNALS
                    + " signals in all, found " + (n + m + disturbances.size()));
        }
        SettingsBuilder settings =
                Settings.builder(states, inputs, cost).limits(limits).outputs(outputFeedback);
        noise.ifPresent(settings::noise);
        pid.ifPresent(settings::pid);
        ModelKeys.moveWeights(file.get("cost"), m).ifPresent(settings::moveWeights);
        file.find("horizon").ifPresent(value -> settings.horizon(value.integer(1, Long.MAX_VALUE)));
        file.find("seed").ifPresent(value -> settings.seed(value.integer(Long.MIN_VALUE, Long.MAX_VALUE)));
        file.find("start").ifPresent(value -> StartKeys.addTo(settings, value));
        setpoint.ifPresent(given -> settings.setpoint(setpoint(file.get("setpoint"), given, measured, states, limits)));
        file.find("recipe")
                .ifPresent(value -> settings.recipe(RecipeKeys.read(
                        value,
                        setpoint.map(ControllerKeys::withZerosForNulls),
                        file.find("timing").map(TimingSection::read).flatMap(Timing::period))));
        file.find("wrap").ifPresent(value -> settings.wrap(periods(value, n)));
        file.find("forgetting").ifPresent(value -> settings.forgetting(forgetting(value)));
        file.find("timing").ifPresent(value -> settings.realTime(hasPeriod(value)));
        settings.strategy(strategy(file, n + m, outputFeedback, limits)).disturbances(disturbances);
        file.find("valid").ifPresent(value -> settings.valid(LimitKeys.valid(value, settings.build())));
        file.find("maxMissing").ifPresent(value -> settings.valid(LimitKeys.withMaxMissing(value, settings.build())));
        preferredInput(file).ifPresent(value -> settings.preferredInput(LimitKeys.inputOrNull(value, limits)));
        Settings plain = withHistory(file, settings.build());
        return file.find("prior").map(value -> PriorKeys.addTo(plain, value)).orElse(plain);
    }

    private static List<String> disturbances(Value value, List<String> states, List<String> inputs) {
        List<String> names = ModelKeys.names(value, "d", Settings.MAX_SIGNALS - 2);
        names.stream()
                .filter(name -> states.contains(name) || inputs.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw value.refuse("expected names of their own, but " + name + " is taken");
                });
        return names;
    }

    private static Optional<Value> preferredInput(Section file) {
        return Optional.ofNullable(file.get("cost").entries().get("preferredInput"))
                .filter(value -> !value.isNull());
    }

    /** A signal whose setpoint is null costs nothing. */
    private static Cost withoutUntracked(Cost cost, Section file, Optional<Matrix> setpoint) {
        if (setpoint.isEmpty() || setpoint.get().isFinite()) {
            return cost;
        }
        int n = setpoint.get().rows();
        Matrix tracked =
                Matrix.of(n, n, (i, j) -> i == j && !Double.isNaN(setpoint.get().get(i, 0)) ? 1 : 0);
        if (tracked.sandwich(cost.q()).isZero() && preferredInput(file).isEmpty()) {
            throw file.get("setpoint")
                    .refuse("expected a number for at least one signal that has a cost, or else cost.preferredInput");
        }
        return new Cost(tracked.sandwich(cost.q()), cost.r(), tracked.times(cost.cross()));
    }

    private static Matrix periods(Value value, int n) {
        Matrix periods = value.vectorWithNulls(n);
        if (Arrays.stream(periods.toArray()).anyMatch(period -> period <= 0)) {
            throw value.refuse("expected each angle's period, such as 360, and null for any other signal");
        }
        return withZerosForNulls(periods);
    }

    private static Matrix withZerosForNulls(Matrix vector) {
        return Matrix.of(vector.rows(), 1, (i, j) -> Double.isNaN(vector.get(i, 0)) ? 0 : vector.get(i, 0));
    }

    /** With states, the cost of a move needs the last input among them. */
    private static Settings withHistory(Section file, Settings settings) {
        int n = settings.stateCount();
        int signals = n + settings.inputCount();
        int least = settings.moveWeights().isZero() ? 0 : 1;
        if (!settings.outputs() && least > 0 && n + signals > Settings.MAX_STATES) {
            throw file.get("cost")
                    .refuse("moveTolerance needs a history of 1, which makes more than " + Settings.MAX_STATES
                            + " states");
        }
        return file.find("history")
                .map(value -> settings.outputs()
                        ? settings.toBuilder()
                                .lags(value.count(MIN_LAGS, Settings.MAX_REGRESSORS / signals))
                                .build()
                        : settings.toBuilder()
                                .history(value.count(least, (Settings.MAX_STATES - n) / signals))
                                .build())
                .orElseGet(() -> settings.toBuilder()
                        .history(settings.outputs() ? 0 : least)
                        .build()
                        .withHistoryFromData());
    }

    static double forgetting(Value value) {
        if (value.number() <= 0 || value.number() > 1) {
            throw value.expected("a number above 0 and at most 1, such as 0.999");
        }
        return value.number();
    }

    private static Strategy strategy(Section file, int regressors, boolean outputFeedback, Limits limits) {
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
        if (strategy instanceof Strategy.PlantTest && !(file.has("horizon") && limits.areAny())) {
            throw file.get("strategy")
                    .refuse("a plant test needs "
                            + (limits.areAny() ? "a horizon, which is its length" : "limits, which are its budget")
                            + (outputFeedback
                                    ? ""
                                    : "; or give identify: {episode, budget} for episodes on a budget of energy"));
        }
        if (outputFeedback && !strategy.suitsOutputs()) {
            throw file.get("strategy")
                    .refuse(
                            "needs the whole state; with outputs, disturbances or start.pid, expected dual, certainty-equivalence, naive, or identify without a budget");
        }
        if (outputFeedback && file.has("noise")) {
            throw file.get("noise")
                    .refuse("is learnt from the data with outputs, disturbances or start.pid; remove it");
        }
        return strategy;
    }

    /** An output's limit is often what sets the best operating point, so only a state's setpoint must be within. */
    private static Matrix setpoint(
            Value value, Matrix setpoint, Measured measured, List<String> states, Limits limits) {
        for (int i = 0; i < states.size() && measured == Measured.STATE; i++) {
            double wanted = setpoint.get(i, 0);
            if (!limits.allows(i, wanted)) {
                throw value.refuse("expected values within limits." + measured.key() + ", found "
                        + Numbers.brief(wanted) + " for " + states.get(i));
            }
        }
        return withZerosForNulls(setpoint);
    }

    private static boolean hasPeriod(Value timing) {
        Value period = timing.entries().get("period");
        return period != null && !period.isNull();
    }
}
