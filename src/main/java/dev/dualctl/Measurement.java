package dev.dualctl;

import dev.dualctl.internal.sense.Sample;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The state of the plant at one step. It is immutable. */
public final class Measurement {
    private final long t;
    private final double[] state;
    private final double @Nullable [] applied;
    private final double @Nullable [] setpoint;

    private Measurement(long t, double[] state, double @Nullable [] applied, double @Nullable [] setpoint) {
        this.t = t;
        this.state = state;
        this.applied = applied;
        this.setpoint = setpoint;
    }

    /**
     * Makes a measurement.
     *
     * @param t the plant's step number; the controller learns only from steps whose numbers are consecutive
     * @param state in the order in which the configuration names the states
     * @return the measurement
     */
    public static Measurement of(long t, double... state) {
        return new Measurement(t, state.clone(), null, null);
    }

    /**
     * Says what the plant really did with the last command.
     *
     * @param input the input that was applied at t − 1
     * @return a copy with that input
     */
    public Measurement withApplied(double... input) {
        return new Measurement(t, state, input.clone(), setpoint);
    }

    /**
     * Moves the setpoint.
     *
     * @param target the state to hold from this step on
     * @return a copy with that setpoint
     */
    public Measurement withSetpoint(double... target) {
        return new Measurement(t, state, applied, target.clone());
    }

    /** {@return the plant's step number} */
    public long t() {
        return t;
    }

    /** {@return a copy of the state} */
    public double[] state() {
        return state.clone();
    }

    void fill(Sample sample) {
        sample.reset(t);
        copy("state", state, sample.state, sample);
        sample.hasApplied = copy("applied", applied, sample.applied, sample);
        sample.hasSetpoint = copy("setpoint", setpoint, sample.setpoint, sample);
    }

    private static boolean copy(String name, double @Nullable [] from, double[] to, Sample sample) {
        if (from == null) {
            return false;
        }
        if (from.length != to.length) {
            sample.error = "expected " + to.length + " numbers in " + name + ", found " + from.length;
            return false;
        }
        System.arraycopy(from, 0, to, 0, to.length);
        return true;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Measurement that
                && t == that.t
                && Arrays.equals(state, that.state)
                && Arrays.equals(applied, that.applied)
                && Arrays.equals(setpoint, that.setpoint);
    }

    @Override
    public int hashCode() {
        return Objects.hash(t, Arrays.hashCode(state), Arrays.hashCode(applied), Arrays.hashCode(setpoint));
    }

    @Override
    public String toString() {
        return "Measurement[t=" + t + ", state=" + Arrays.toString(state)
                + (applied == null ? "" : ", applied=" + Arrays.toString(applied))
                + (setpoint == null ? "" : ", setpoint=" + Arrays.toString(setpoint)) + "]";
    }
}
