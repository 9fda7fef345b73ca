package dev.dualctl;

import dev.dualctl.internal.sense.Sample;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What is measured of the plant at one step. It is immutable. */
public final class Measurement {
    private static final double[] NONE = {};
    private static final boolean[] ALIKE = {};

    private final long t;
    private final double[] state;
    private final double[] disturbances;
    private final double @Nullable [] applied;
    private final double @Nullable [] setpoint;
    private final double[][] preview;
    private final boolean manual;

    /** For each input, where they are told apart; otherwise empty. */
    private final boolean[] manualInputs;

    private Measurement(
            long t,
            double[] state,
            double[] disturbances,
            double @Nullable [] applied,
            double @Nullable [] setpoint,
            boolean manual,
            boolean[] manualInputs,
            double[][] preview) {
        this.t = t;
        this.state = state;
        this.disturbances = disturbances;
        this.applied = applied;
        this.setpoint = setpoint;
        this.manual = manual;
        this.preview = preview;
        this.manualInputs = manualInputs;
    }

    /**
     * Makes a measurement.
     *
     * @param t the plant's step number; the controller learns only from steps whose numbers are consecutive
     * @param state the states or the outputs, in the order in which the configuration names them. NaN is a missing reading; see {@link ControllerBuilder#maxMissing}.
     * @return the measurement
     */
    public static Measurement of(long t, double... state) {
        return new Measurement(t, state.clone(), NONE, null, null, false, ALIKE, new double[0][]);
    }

    /**
     * Says what the plant really did with the last command.
     *
     * @param input the input that was applied at t − 1
     * @return a copy with that input
     */
    public Measurement withApplied(double... input) {
        return new Measurement(t, state, disturbances, input.clone(), setpoint, manual, manualInputs, preview);
    }

    /**
     * Moves the setpoint.
     *
     * @param target the states or outputs to hold from this step on. NaN takes one off control, until it gets a number again.
     * @return a copy with that setpoint
     */
    public Measurement withSetpoint(double... target) {
        return new Measurement(t, state, disturbances, applied, target.clone(), manual, manualInputs, preview);
    }

    /**
     * Says where the setpoint is going, so that the inputs can move ahead of it. It holds for this step alone, and a log does not keep it.
     *
     * @param setpoints those of the coming steps, beginning with the next. The first 256 count.
     * @return a copy with that preview
     */
    public Measurement withPreview(double[]... setpoints) {
        double[][] copy = Arrays.stream(setpoints)
                .limit(Sample.MAX_PREVIEW)
                .map(double[]::clone)
                .toArray(double[][]::new);
        return new Measurement(t, state, disturbances, applied, setpoint, manual, manualInputs, copy);
    }

    /**
     * Adds the measured disturbances, which every measurement needs if the configuration has any.
     *
     * @param values in the order in which the configuration names them
     * @return a copy with them
     */
    public Measurement withDisturbances(double... values) {
        return new Measurement(t, state, values.clone(), applied, setpoint, manual, manualInputs, preview);
    }

    /**
     * Says that someone else is moving the inputs. The controller learns from that, and its commands are not to be applied.
     *
     * @param input the input that was applied at t − 1
     * @return a copy under manual control
     */
    public Measurement underManualControl(double... input) {
        return new Measurement(t, state, disturbances, input.clone(), setpoint, true, ALIKE, preview);
    }

    /**
     * Says that someone else is moving some of the inputs. The controller makes up for them with the others, and its commands repeat their values.
     *
     * @param inManual for each input, whether it is in manual
     * @param input all that was applied at t − 1
     * @return a copy with those inputs in manual
     */
    public Measurement withManualInputs(boolean[] inManual, double... input) {
        boolean all = inManual.length == input.length
                && IntStream.range(0, inManual.length).allMatch(j -> inManual[j]);
        return new Measurement(
                t, state, disturbances, input.clone(), setpoint, all, all ? ALIKE : inManual.clone(), preview);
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

    /** {@return whether someone else is moving all the inputs} */
    public boolean isManual() {
        return manual;
    }

    /**
     * {@return whether someone else is moving an input}
     *
     * @param input its place among the inputs, from 0
     */
    public boolean isManual(int input) {
        return manual || (input < manualInputs.length && manualInputs[input]);
    }

    /** Of a sample whose last so many signals are disturbances. */
    static Measurement from(Sample sample, int disturbances) {
        double[] all = sample.state.clone();
        if (sample.error != null) {
            Arrays.fill(all, Double.NaN);
        }
        int n = all.length - disturbances;
        boolean[] manualInputs = new boolean[sample.manualInputs == 0 ? 0 : sample.applied.length];
        IntStream.range(0, manualInputs.length).forEach(j -> manualInputs[j] = sample.isManual(j));
        return new Measurement(
                sample.t,
                Arrays.copyOf(all, n),
                Arrays.copyOfRange(all, n, all.length),
                sample.hasApplied ? sample.applied.clone() : null,
                sample.hasSetpoint ? Arrays.copyOf(sample.setpoint, n) : null,
                sample.manual,
                manualInputs,
                new double[0][]);
    }

    void fill(Sample sample, int disturbanceCount) {
        int n = sample.state.length - disturbanceCount;
        sample.reset(t).manual = manual;
        if (manualInputs.length != 0 && manualInputs.length != sample.applied.length) {
            sample.error = "expected " + sample.applied.length + " flags in manual, one for each input, found "
                    + manualInputs.length;
        }
        for (int j = 0; j < manualInputs.length && sample.error == null; j++) {
            sample.manualInputs |= manualInputs[j] ? 1L << j : 0;
        }
        copy("disturbances", disturbances, sample.state, n, disturbanceCount, sample);
        copy("state", state, sample.state, 0, n, sample);
        sample.hasApplied = copy("applied", applied, sample.applied, 0, sample.applied.length, sample);
        sample.hasSetpoint = copy("setpoint", setpoint, sample.setpoint, 0, n, sample);
        for (double[] coming : preview) {
            int first = sample.extendPreview();
            copy("each setpoint of preview", coming, sample.preview, first, n, sample);
        }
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
                && Arrays.deepEquals(preview, that.preview)
                && manual == that.manual
                && Arrays.equals(manualInputs, that.manualInputs);
    }

    @Override
    public int hashCode() {
        return Objects.hash(
                t,
                Arrays.hashCode(state),
                Arrays.hashCode(disturbances),
                Arrays.hashCode(applied),
                Arrays.hashCode(setpoint),
                manual,
                Arrays.hashCode(manualInputs),
                Arrays.deepHashCode(preview));
    }

    @Override
    public String toString() {
        return "Measurement[t=" + t + ", state=" + Arrays.toString(state)
                + (disturbances.length == 0 ? "" : ", disturbances=" + Arrays.toString(disturbances))
                + (applied == null ? "" : ", applied=" + Arrays.toString(applied))
                + (setpoint == null ? "" : ", setpoint=" + Arrays.toString(setpoint))
                + (preview.length == 0 ? "" : ", preview of " + preview.length + " steps")
                + (manual ? ", manual" : manualInputs.length == 0 ? "" : ", manual=" + Arrays.toString(manualInputs))
                + "]";
    }
}
