package dev.dualctl;

import dev.dualctl.internal.sense.Sample;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What is measured of the plant at one step. It is immutable. */
public final class Measurement {
    private static final double[] NONE = {};

    private final long t;
    private final double[] state;
    private final double[] disturbances;
    private final double @Nullable [] applied;
    private final double @Nullable [] setpoint;
    private final boolean manual;

    private Measurement(
            long t,
            double[] state,
            double[] disturbances,
            double @Nullable [] applied,
            double @Nullable [] setpoint,
            boolean manual) {
        this.t = t;
        this.state = state;
        this.disturbances = disturbances;
        this.applied = applied;
        this.setpoint = setpoint;
        this.manual = manual;
    }

    /**
     * Makes a measurement.
     *
     * @param t the plant's step number; the controller learns only from steps whose numbers are consecutive
     * @param state the states or the outputs, in the order in which the configuration names them
     * @return the measurement
     */
    public static Measurement of(long t, double... state) {
        return new Measurement(t, state.clone(), NONE, null, null, false);
    }

    /**
     * Says what the plant really did with the last command.
     *
     * @param input the input that was applied at t − 1
     * @return a copy with that input
     */
    public Measurement withApplied(double... input) {
        return new Measurement(t, state, disturbances, input.clone(), setpoint, manual);
    }

    /**
     * Moves the setpoint.
     *
     * @param target the states or outputs to hold from this step on
     * @return a copy with that setpoint
     */
    public Measurement withSetpoint(double... target) {
        return new Measurement(t, state, disturbances, applied, target.clone(), manual);
    }

    /**
     * Adds the measured disturbances, which every measurement needs if the configuration has any.
     *
     * @param values in the order in which the configuration names them
     * @return a copy with them
     */
    public Measurement withDisturbances(double... values) {
        return new Measurement(t, state, values.clone(), applied, setpoint, manual);
    }

    /**
     * Says that someone else is moving the inputs. The controller learns from that, and its commands are not to be applied.
     *
     * @param input the input that was applied at t − 1
     * @return a copy under manual control
     */
    public Measurement underManualControl(double... input) {
        return new Measurement(t, state, disturbances, input.clone(), setpoint, true);
    }

    /** {@return the plant's step number} */
    public long t() {
        return t;
    }

    /** {@return a copy of the states or outputs} */
    public double[] state() {
        return state.clone();
    }

    /** {@return a copy of the measured disturbances, of which there may be none} */
    public double[] disturbances() {
        return disturbances.clone();
    }

    /** {@return a copy of the input that was applied at t − 1, if it was given} */
    public Optional<double[]> applied() {
        return Optional.ofNullable(applied).map(double[]::clone);
    }

    /** {@return a copy of the new setpoint, if one was given} */
    public Optional<double[]> setpoint() {
        return Optional.ofNullable(setpoint).map(double[]::clone);
    }

    /** {@return whether someone else is moving the inputs} */
    public boolean isManual() {
        return manual;
    }

    /** Of a sample whose last so many signals are disturbances. */
    static Measurement from(Sample sample, int disturbances) {
        double[] all = sample.state.clone();
        if (sample.error != null) {
            Arrays.fill(all, Double.NaN);
        }
        int n = all.length - disturbances;
        return new Measurement(
                sample.t,
                Arrays.copyOf(all, n),
                Arrays.copyOfRange(all, n, all.length),
                sample.hasApplied ? sample.applied.clone() : null,
                sample.hasSetpoint ? Arrays.copyOf(sample.setpoint, n) : null,
                sample.manual);
    }

    void fill(Sample sample, int disturbanceCount) {
        int n = sample.state.length - disturbanceCount;
        sample.reset(t).manual = manual;
        copy("disturbances", disturbances, sample.state, n, disturbanceCount, sample);
        copy("state", state, sample.state, 0, n, sample);
        sample.hasApplied = copy("applied", applied, sample.applied, 0, sample.applied.length, sample);
        sample.hasSetpoint = copy("setpoint", setpoint, sample.setpoint, 0, n, sample);
    }

    private static boolean copy(
            String name, double @Nullable [] from, double[] to, int start, int count, Sample sample) {
        if (from == null) {
            return false;
        }
        if (from.length != count) {
            sample.error = "expected " + count + " numbers in " + name + ", found " + from.length;
            return false;
        }
        System.arraycopy(from, 0, to, start, count);
        return true;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Measurement that
                && t == that.t
                && Arrays.equals(state, that.state)
                && Arrays.equals(disturbances, that.disturbances)
                && Arrays.equals(applied, that.applied)
                && Arrays.equals(setpoint, that.setpoint)
                && manual == that.manual;
    }

    @Override
    public int hashCode() {
        return Objects.hash(
                t,
                Arrays.hashCode(state),
                Arrays.hashCode(disturbances),
                Arrays.hashCode(applied),
                Arrays.hashCode(setpoint),
                manual);
    }

    @Override
    public String toString() {
        return "Measurement[t=" + t + ", state=" + Arrays.toString(state)
                + (disturbances.length == 0 ? "" : ", disturbances=" + Arrays.toString(disturbances))
                + (applied == null ? "" : ", applied=" + Arrays.toString(applied))
                + (setpoint == null ? "" : ", setpoint=" + Arrays.toString(setpoint))
                + (manual ? ", manual" : "") + "]";
    }
}
