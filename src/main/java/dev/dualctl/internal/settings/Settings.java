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
 * @param states the names of all that is measured. The last {@code disturbances} of them act on the plant, cost nothing and
 *     cannot be moved; only output feedback has such.
 * @param moveWeights for each input, as a column: w of the further cost (w Δu)²
 * @param wrap the period of each measured signal that is an angle, and otherwise 0, as a column
 * @param pid the controller to start from, in place of a start gain
 * @param valid a reading outside is a missing one
 * @param horizon the number of steps, start-up included; empty to run until stopped
 * @param noise the covariance of the disturbance; empty to estimate it from the residuals
 * @param setpoint the state to hold; once there is one, here or in a sample, the offset c is learnt too
 * @param recipe moves the setpoint from there
 * @param history how many past states and inputs join the state
 * @param outputs whether the n measured signals are outputs, and not the whole state
 * @param lags how much of the past output feedback may use; 0 if there is to be none. With states, it takes over once the
 *     data shows that they are not the whole state.
 * @param outputPrior the prior of a plant with outputs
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
        boolean outputs,
        int lags,
        Optional<OutputPrior> outputPrior,
        double forgetting,
        boolean realTime,
        Set<Ingredient> without,
        int disturbances,
        Matrix moveWeights,
        Matrix wrap,
        Optional<Pid> pid,
        Hints hints,
        ValidRange valid,
        Allocation allocation,
        Optional<Recipe> recipe) {

    /** The size limits, history included: beyond them a redesign takes too long to keep a loop safe. */
    public static final int MAX_STATES = 64;

    public static final int MAX_INPUTS = 32;

    /** The limits of output feedback: on outputs and inputs together, and on their number times the lags. */
    public static final int MAX_SIGNALS = 16;

    public static final int MAX_REGRESSORS = 512;

    /** The default lags decide the size of a logged law, so they are part of the log format. */
    private static final int USUAL_LAGS = 64;

    /** A plant with more states and inputs than this keeps the history that it was given. */
    private static final int MAX_SIGNALS_TO_GROW = 8;

    /** A known gain plus white probing of covariance {@code probe}, for the steps before the first design. */
    public record Start(Matrix gain, long steps, Matrix probe) {}

    /** u = safe + kp e + ki Σe + kd Δe, with e = setpoint − x. */
    public record Pid(Matrix kp, Matrix ki, Matrix kd) {}

    /**
     * What is believed before the first sample.
     *
     * @param offset c, where it is known
     * @param information Λ₀ on (x, u), or on (x, u, 1) if it covers the offset too; positive semidefinite
     * @param structure which numbers are uncertain, and how much. It stands in place of the information.
     */
    public record Prior(
            LinearSystem system, Optional<Matrix> offset, Matrix information, Optional<KnownStructure> structure) {
        public Prior(LinearSystem system, Optional<Matrix> offset, Matrix information) {
            this(system, offset, information, Optional.empty());
        }

        /** The prior that is this structure's nominal model. */
        public static Prior of(KnownStructure structure, Optional<Matrix> offset) {
            return new Prior(
                    LinearSystem.of(structure.sampled(structure.nominal())),
                    offset,
                    Matrix.identity(structure.nominal().columns()),
                    Optional.of(structure));
        }
    }

    /**
     * A model with hidden states: x⁺ = A x + B u and y = C x. B may have further columns, for the measured disturbances.
     *
     * @param delays each input's dead time in steps
     * @param error how far off the entries of A − I and B may be, as a share
     */
    public record OutputPrior(LinearSystem system, Matrix c, List<Integer> delays, double error) {}

    public Settings {
        states = List.copyOf(states);
        inputs = List.copyOf(inputs);
        without = Set.copyOf(without);
    }

    public boolean uses(Ingredient ingredient) {
        return !(strategy instanceof Strategy.Paper || without.contains(ingredient));
    }

    /** An identification excites the plant on purpose, so its cost says nothing about its laws. Nor does that of a plant with no setpoint. */
    public boolean isSupervised() {
        return uses(Ingredient.SUPERVISION) && !(strategy instanceof Strategy.Identify) && trackedCount() > 0;
    }

    /** These settings for a user who has not fixed the history. */
    public Settings withHistoryFromData() {
        int signals = stateCount() + inputCount();
        boolean grows = signals <= MAX_SIGNALS_TO_GROW
                && strategy.suitsOutputs()
                && structure().isEmpty();
        return toBuilder()
                .lags(outputs || grows ? Math.min(USUAL_LAGS, MAX_REGRESSORS / signals) : 0)
                .build();
    }

    public Optional<KnownStructure> structure() {
        return prior.flatMap(Prior::structure);
    }

    public int stateCount() {
        return states.size();
    }

    /** The names of the measured signals that the inputs can move. */
    public List<String> controlled() {
        return states.subList(0, states.size() - disturbances);
    }

    public List<String> disturbanceNames() {
        return states.subList(states.size() - disturbances, states.size());
    }

    /** Of a measured signal, or after those of an input. */
    public String signalName(int signal) {
        return signal < stateCount() ? states.get(signal) : inputs.get(signal - stateCount());
    }

    /** Whether a measured signal's distance from its setpoint costs anything. */
    public boolean tracks(int state) {
        return cost.q().get(state, state) > 0;
    }

    /** How many of them are tracked. */
    public int trackedCount() {
        int count = 0;
        for (int i = 0; i < stateCount(); i++) {
            count += tracks(i) ? 1 : 0;
        }
        return count;
    }

    public int inputCount() {
        return inputs.size();
    }

    /** The sign of each input's lasting effect on each measured signal, n×m, with 0 for unknown. */
    public Matrix signs() {
        return hints.signs();
    }

    /** The size of each input's first test move, as a column. */
    public Optional<Matrix> firstMove() {
        return hints.firstMove();
    }

    public Optional<Matrix> startInput() {
        return hints.startInput();
    }

    /** Where the inputs are before the first step. */
    public double[] initialInput() {
        return startInput().map(Matrix::toArray).orElseGet(limits::safe);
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
                false,
                0,
                Optional.empty(),
                1,
                false,
                Set.of(),
                0,
                Matrix.zeros(inputs.size(), 1),
                Matrix.zeros(states.size(), 1),
                Optional.empty(),
                Hints.none(states.size(), inputs.size()),
                ValidRange.unbounded(states.size()),
                Allocation.none(inputs.size()),
                Optional.empty()));
    }

    public SettingsBuilder toBuilder() {
        return new SettingsBuilder(this);
    }

    /** Whether a run on outputs has neither a law nor a model to begin with. Its plant is then taken to be stable. */
    public boolean startsCold() {
        return start.isEmpty() && outputPrior.isEmpty();
    }

    /** Its setpoint, if that is not the one of some earlier settings. */
    public Optional<Matrix> setpointSince(Settings before) {
        return setpoint.filter(unused -> !setpoint.equals(before.setpoint));
    }
}
