package dev.dualctl.internal.sense;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.ValidRange;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decides which samples are usable and which of them follow one another, and stacks the state with its history:
 * s = (x_t, x_t−1, …, x_t−k, u_t−1, …, u_t−k). It allocates nothing for a usable sample.
 */
public final class StateHistory implements Stateful {
    /** Beyond this, squares and products of a value could overflow. */
    public static final double MAX_MAGNITUDE = 1e100;

    private static final long NONE = Long.MIN_VALUE;

    /** A burst of repeated frames is taken to be at most this long. */
    private static final int MAX_REPEATED = 8;

    private final Settings settings;
    private final int states;
    private final int inputs;
    private final int history;
    private final double[] stacked;
    private final double[] transition;

    private boolean started;
    private long lastT;
    private long lastRefusedT = NONE;

    /** After t has gone back, frames up to this t may be repeats and not a restart, so they are not learnt from. */
    private long repeatedUntil = NONE;

    /** Whether the input that follows the last usable sample is known. */
    private boolean linked;

    /** How many transitions in a row end at the last usable sample. */
    private long unbroken;

    StateHistory(Settings settings) {
        this.settings = settings;
        states = settings.stateCount();
        inputs = settings.inputCount();
        history = settings.history();
        stacked = new double[StackedState.size(settings)];
        transition = new double[1 + stacked.length + inputs + states];
        transition[0] = 1;
    }

    /** Takes in a sample, given the last input sent. Returns why it is not usable, or null. */
    @Nullable
    String advance(Sample sample, double[] sent) {
        if (sample.reconnected || sample.interrupted) {
            linked = false;
            started &= !sample.reconnected;
            repeatedUntil = sample.reconnected ? NONE : repeatedUntil;
        }
        String error = flaw(sample);
        if (error != null) {
            linked = false;
            return error;
        }
        error = disorder(sample);
        if (error != null) {
            return error;
        }
        accept(sample, started && linked && sample.t == lastT + 1, sent);
        return null;
    }

    /** Takes in a usable sample whose place in the sequence is already known. */
    void accept(Sample sample, boolean consecutive, double[] sent) {
        double[] applied = sample.hasApplied ? sample.applied : sent;
        if (consecutive) {
            System.arraycopy(stacked, 0, transition, 1, stacked.length);
            System.arraycopy(applied, 0, transition, 1 + stacked.length, inputs);
            System.arraycopy(sample.state, 0, transition, transition.length - states, states);
        }
        push(sample.state, 0, history + 1, consecutive);
        push(applied, states * (history + 1), history, consecutive);
        unbroken = consecutive ? unbroken + 1 : 0;
        // If two frames had the same t, we cannot tell which of our two answers the plant applied.
        linked = (!started || sample.t != lastT) && sample.t > repeatedUntil;
        repeatedUntil = linked ? NONE : repeatedUntil;
        started = true;
        lastT = sample.t;
        lastRefusedT = NONE;
    }

    boolean isNext(Sample sample) {
        return started && sample.error == null && sample.t == lastT + 1;
    }

    boolean isLast(Sample sample) {
        return started
                && sample.error == null
                && sample.t == lastT
                && Arrays.equals(sample.state, 0, states, stacked, 0, states);
    }

    /** The input has changed with no sample to go with it. */
    void unlink() {
        linked = false;
    }

    /** s. After a break, the present stands in for the past that is missing. */
    double[] stacked() {
        return stacked;
    }

    boolean consecutive() {
        return unbroken > 0;
    }

    /** The row (1, s, u, x⁺) that ends in the last usable sample, or null if any part of it was not seen. */
    double @Nullable [] transition() {
        return unbroken > history ? transition : null;
    }

    @Nullable
    String flaw(Sample sample) {
        if (sample.error != null) {
            return sample.error;
        }
        for (int i = 0; i < states; i++) {
            if (!isReading(settings, i, sample.state[i])) {
                return missing(i, sample.state[i]);
            }
        }
        return flawBesideReadings(sample);
    }

    /** Whether a value is a reading of a signal. Otherwise that reading is missing. */
    public static boolean isReading(Settings settings, int signal, double value) {
        return Math.abs(value) <= MAX_MAGNITUDE && settings.valid().contains(signal, value);
    }

    @Nullable
    String flawBesideReadings(Sample sample) {
        String flaw = sample.error == null && sample.hasApplied ? flaw("applied", sample.applied) : sample.error;
        if (flaw == null && !sample.hasApplied && (sample.manualInputs != 0 || (sample.manual && started))) {
            flaw = "a manual frame needs applied";
        }
        for (int i = 0; flaw == null && sample.hasSetpoint && i < states; i++) {
            flaw = Double.isNaN(sample.setpoint[i]) ? null : flaw("setpoint", i, sample.setpoint[i]);
        }
        return flaw;
    }

    private String missing(int signal, double value) {
        String name = settings.states().get(signal);
        String number = flaw("x", signal, value);
        double allowed = settings.valid().maxMissing().get(signal, 0);
        return (number == null ? invalid(signal, value) : number) + "; "
                + (allowed == 0
                        ? "set maxMissing to go on without a reading of " + name
                        : name + " has had no reading for over maxMissing=" + (long) allowed + " steps, or none yet");
    }

    private String invalid(int signal, double reading) {
        ValidRange valid = settings.valid();
        return settings.states().get(signal) + "=" + reading
                + (reading < valid.min().get(signal, 0)
                        ? " is below valid.min=" + Numbers.brief(valid.min().get(signal, 0))
                        : " is above valid.max=" + Numbers.brief(valid.max().get(signal, 0)));
    }

    private static @Nullable String flaw(String name, double[] values) {
        String flaw = null;
        for (int i = 0; flaw == null && i < values.length; i++) {
            flaw = flaw(name, i, values[i]);
        }
        return flaw;
    }

    private static @Nullable String flaw(String name, int index, double value) {
        if (Math.abs(value) <= MAX_MAGNITUDE) {
            return null;
        }
        return name + "[" + index + "]" + (Double.isFinite(value) ? " is beyond 1e100: " : " is not finite: ") + value;
    }

    /** A repeated or overtaken frame is refused. A count that starts at 0, or goes on from a refused t, is a restart. */
    private @Nullable String disorder(Sample sample) {
        if (!started || sample.t > lastT) {
            return null;
        }
        if (sample.t == lastT) {
            return isLast(sample) ? "t=" + sample.t + " is a duplicate" : null;
        }
        if (sample.t == 0) {
            repeatedUntil = NONE;
            return null;
        }
        if (sample.t == lastRefusedT + 1) {
            repeatedUntil = Math.min(lastT, sample.t + MAX_REPEATED);
            return null;
        }
        lastRefusedT = sample.t;
        return "t=" + sample.t + " is out of order: it came after t=" + lastT;
    }

    /** Puts a vector at the head of {@code copies} slots of s, and shifts or overwrites the older ones. */
    private void push(double[] newest, int start, int copies, boolean shift) {
        int size = newest.length;
        for (int slot = copies - 1; slot >= 0; slot--) {
            if (shift && slot > 0) {
                System.arraycopy(stacked, start + (slot - 1) * size, stacked, start + slot * size, size);
            } else {
                System.arraycopy(newest, 0, stacked, start + slot * size, size);
            }
        }
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("stacked", stacked);
        started = archive.flag("started", started);
        lastT = archive.count("lastT", lastT);
        lastRefusedT = archive.count("lastRefusedT", lastRefusedT);
        repeatedUntil = archive.count("repeatedUntil", repeatedUntil);
        linked = archive.flag("linked", linked);
        unbroken = archive.count("unbroken", unbroken);
    }
}
