package dev.dualctl.internal.settings;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * All that a controller is told, already validated. Every matrix refers to the n measured states and m inputs, whatever
 * the {@code history}.
 *
 * @param horizon the number of steps, start-up included; empty to run until stopped
 * @param noise the covariance of the disturbance; empty to estimate it from the residuals
 * @param setpoint the state to hold; once there is one, here or in a sample, the offset c is learnt too
 * @param history how many past states and inputs join the state
 * @param forgetting the weight λ in (0, 1] that each step leaves to the data before it
 * @param realTime whether designs arrive some steps after they are requested
 * @param without what a study has switched off
 */
public record Settings(
        List<String> states,
        List<String> inputs,
        Cost cost,
        OptionalLong horizon,
        long seed,
        Strategy strategy,
        Optional<Matrix> noise,
        Optional<Start> start,
        Optional<Prior> prior,
        Optional<Matrix> setpoint,
        Limits limits,
        int history,
        double forgetting,
        boolean realTime,
        Set<Ingredient> without) {

    /** The size limits, history included: beyond them a redesign takes too long to keep a loop safe. */
    public static final int MAX_STATES = 64;

    public static final int MAX_INPUTS = 32;

    /** A known gain plus white probing of covariance {@code probe}, for the steps before the first design. */
    public record Start(Matrix gain, long steps, Matrix probe) {}

    /**
     * What is believed before the first sample.
     *
     * @param offset c, where it is known
     * @param information Λ₀ on (x, u), or on (x, u, 1) if it covers the offset too; positive semidefinite
     */
    public record Prior(LinearSystem system, Optional<Matrix> offset, Matrix information) {}

    public Settings {
        states = List.copyOf(states);
        inputs = List.copyOf(inputs);
        without = Set.copyOf(without);
    }

    public boolean uses(Ingredient ingredient) {
        return !(strategy instanceof Strategy.Paper || without.contains(ingredient));
    }

    /** An identification excites the plant on purpose, so its cost says nothing about its laws. */
    public boolean isSupervised() {
        return uses(Ingredient.SUPERVISION) && !(strategy instanceof Strategy.Identify);
    }

    public int stateCount() {
        return states.size();
    }

    public int inputCount() {
        return inputs.size();
    }

    /** Begins with the required settings; the rest have the defaults of a configuration file. */
    public static SettingsBuilder builder(List<String> states, List<String> inputs, Cost cost) {
        return new SettingsBuilder(new Settings(
                states,
                inputs,
                cost,
                OptionalLong.empty(),
                1,
                new Strategy.Dual(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Limits.none(states.size(), inputs.size()),
                0,
                1,
                false,
                Set.of()));
    }

    public SettingsBuilder toBuilder() {
        return new SettingsBuilder(this);
    }
}
