package dev.dualctl.internal.settings;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/** Sets the parts of {@link Settings} by name. */
public final class SettingsBuilder {
    private final Settings base;
    private List<String> states;
    private int disturbances;
    private Matrix moveWeights;
    private Matrix wrap;
    private Optional<Settings.Pid> pid;
    private Matrix signs;
    private Optional<Matrix> firstMove;
    private Optional<Matrix> startInput;
    private ValidRange valid;
    private Allocation allocation;
    private Optional<Recipe> recipe;
    private Cost cost;
    private OptionalLong horizon;
    private long seed;
    private Strategy strategy;
    private Optional<Matrix> noise;
    private Optional<Settings.Start> start;
    private Optional<Settings.Prior> prior;
    private Optional<Matrix> setpoint;
    private Limits limits;
    private int history;
    private boolean outputs;
    private int lags;
    private Optional<Settings.OutputPrior> outputPrior;
    private double forgetting;
    private boolean realTime;
    private Set<Ingredient> without;

    SettingsBuilder(Settings base) {
        this.base = base;
        states = base.states();
        disturbances = base.disturbances();
        moveWeights = base.moveWeights();
        wrap = base.wrap();
        pid = base.pid();
        signs = base.signs();
        firstMove = base.firstMove();
        startInput = base.startInput();
        valid = base.valid();
        allocation = base.allocation();
        recipe = base.recipe();
        cost = base.cost();
        horizon = base.horizon();
        seed = base.seed();
        strategy = base.strategy();
        noise = base.noise();
        start = base.start();
        prior = base.prior();
        setpoint = base.setpoint();
        limits = base.limits();
        history = base.history();
        outputs = base.outputs();
        lags = base.lags();
        outputPrior = base.outputPrior();
        forgetting = base.forgetting();
        realTime = base.realTime();
        without = base.without();
    }

    public SettingsBuilder cost(Cost cost) {
        this.cost = cost;
        return this;
    }

    public SettingsBuilder horizon(long horizon) {
        this.horizon = OptionalLong.of(horizon);
        return this;
    }

    public SettingsBuilder seed(long seed) {
        this.seed = seed;
        return this;
    }

    public SettingsBuilder strategy(Strategy strategy) {
        this.strategy = strategy;
        return this;
    }

    public SettingsBuilder noise(Matrix noise) {
        this.noise = Optional.of(noise);
        return this;
    }

    public SettingsBuilder start(Settings.Start start) {
        this.start = Optional.of(start);
        return this;
    }

    public SettingsBuilder prior(Settings.Prior prior) {
        this.prior = Optional.of(prior);
        return this;
    }

    public SettingsBuilder setpoint(Matrix setpoint) {
        this.setpoint = Optional.of(setpoint);
        return this;
    }

    public SettingsBuilder recipe(Recipe recipe) {
        this.recipe = Optional.of(recipe);
        return this;
    }

    public SettingsBuilder limits(Limits limits) {
        this.limits = limits;
        return this;
    }

    public SettingsBuilder history(int history) {
        this.history = history;
        return this;
    }

    public SettingsBuilder outputs(boolean outputs) {
        this.outputs = outputs;
        return this;
    }

    public SettingsBuilder lags(int lags) {
        this.lags = lags;
        return this;
    }

    public SettingsBuilder outputPrior(Settings.OutputPrior outputPrior) {
        this.outputPrior = Optional.of(outputPrior);
        return this;
    }

    public SettingsBuilder forgetting(double forgetting) {
        this.forgetting = forgetting;
        return this;
    }

    public SettingsBuilder realTime(boolean realTime) {
        this.realTime = realTime;
        return this;
    }

    public SettingsBuilder without(Set<Ingredient> without) {
        this.without = without;
        return this;
    }

    public SettingsBuilder moveWeights(Matrix moveWeights) {
        this.moveWeights = moveWeights;
        return this;
    }

    public SettingsBuilder wrap(Matrix wrap) {
        this.wrap = wrap;
        return this;
    }

    public SettingsBuilder pid(Settings.Pid pid) {
        this.pid = Optional.of(pid);
        return this;
    }

    public SettingsBuilder signs(Matrix signs) {
        this.signs = signs;
        return this;
    }

    public SettingsBuilder firstMove(Matrix firstMove) {
        this.firstMove = Optional.of(firstMove);
        return this;
    }

    public SettingsBuilder startInput(Matrix startInput) {
        this.startInput = Optional.of(startInput);
        return this;
    }

    public SettingsBuilder valid(ValidRange valid) {
        this.valid = valid;
        return this;
    }

    public SettingsBuilder preferredInput(Matrix preferred) {
        return allocation(new Allocation(preferred, allocation.held(), allocation.present()));
    }

    SettingsBuilder allocation(Allocation allocation) {
        this.allocation = allocation;
        return this;
    }

    /** Replaces the measured disturbances. All that has been set so far is widened to them with zeros, or cut. */
    public SettingsBuilder disturbances(List<String> names) {
        states = Stream.concat(states.stream().limit(states.size() - disturbances), names.stream())
                .toList();
        disturbances = names.size();
        int n = states.size();
        int m = base.inputCount();
        cost = new Cost(cost.q().padded(n, n), cost.r(), cost.cross().padded(n, m));
        start = start.map(given -> new Settings.Start(given.gain().padded(m, n), given.steps(), given.probe()));
        pid = pid.map(given -> new Settings.Pid(
                given.kp().padded(m, n), given.ki().padded(m, n), given.kd().padded(m, n)));
        setpoint = setpoint.map(given -> given.padded(n, 1));
        wrap = wrap.padded(n, 1);
        signs = signs.padded(n, m);
        valid = valid.onSignals(n);
        limits = limits.onStates(n);
        return this;
    }

    public Settings build() {
        return new Settings(
                states,
                base.inputs(),
                cost,
                horizon,
                seed,
                strategy,
                noise,
                start,
                prior,
                setpoint,
                limits,
                history,
                outputs,
                lags,
                outputPrior,
                forgetting,
                realTime,
                without,
                disturbances,
                moveWeights,
                wrap,
                pid,
                new Hints(signs, firstMove, startInput),
                valid,
                allocation,
                recipe);
    }
}
