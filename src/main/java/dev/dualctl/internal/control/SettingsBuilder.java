package dev.dualctl.internal.control;

import dev.dualctl.internal.linalg.Matrix;
import java.util.Optional;
import java.util.OptionalLong;

/** Sets the optional parts of {@link Settings} by name. */
public final class SettingsBuilder {
    private final Settings base;
    private OptionalLong horizon;
    private long seed;
    private Strategy strategy;
    private Optional<Matrix> noise;
    private Optional<Settings.Start> start;
    private Optional<Settings.Prior> prior;
    private Optional<Matrix> setpoint;
    private Limits limits;
    private int history;
    private double forgetting;
    private boolean realTime;

    SettingsBuilder(Settings base) {
        this.base = base;
        horizon = base.horizon();
        seed = base.seed();
        strategy = base.strategy();
        noise = base.noise();
        start = base.start();
        prior = base.prior();
        setpoint = base.setpoint();
        limits = base.limits();
        history = base.history();
        forgetting = base.forgetting();
        realTime = base.realTime();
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

    public SettingsBuilder limits(Limits limits) {
        this.limits = limits;
        return this;
    }

    public SettingsBuilder history(int history) {
        this.history = history;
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

    public Settings build() {
        return new Settings(
                base.states(),
                base.inputs(),
                base.cost(),
                horizon,
                seed,
                strategy,
                noise,
                start,
                prior,
                setpoint,
                limits,
                history,
                forgetting,
                realTime);
    }
}
