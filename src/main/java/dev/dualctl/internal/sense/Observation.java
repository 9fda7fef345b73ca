package dev.dualctl.internal.sense;

import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Mode;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the controller has seen of the plant at the present step: the state with its history, the setpoint, and the row to
 * learn from. The estimator, the supervisor and the actuator all read it, and only the law in force has a say in it: it keeps
 * the setpoint within the limits. It is reused for
 * every step.
 */
public final class Observation implements Stateful {
    /** After this many unusable frames in a row, the last input is no longer fit to be held. */
    private static final int MAX_HELD = 5;

    private final Sample believed;
    private final StateHistory history;
    private final @Nullable Increments increments;

    /** The setpoint that was asked for, and (r, 1) for the nearest r that the law in force may hold. */
    private final double[] requested;

    private final double[] reference;
    private Matrix setpointRange = Matrix.zeros(0, 2);

    private final double[] lastInput;
    private @Nullable String error;
    private boolean manual;

    /** The bits of a {@link Mode}, and those of the signals that have a cost. */
    private long manualInputs;

    private long offControl;
    private final long tracked;
    private long steps;
    private int unusableInARow;

    public Observation(Settings settings) {
        believed = new Sample(settings.stateCount(), settings.inputCount());
        history = new StateHistory(settings);
        lastInput = settings.initialInput();
        increments = settings.lags() > 0
                ? new Increments(IncrementLayout.of(settings), settings.limits().safe())
                : null;
        reference = settings.setpoint()
                .orElse(Matrix.zeros(settings.stateCount(), 1))
                .above(Matrix.column(1))
                .toArray();
        requested = Arrays.copyOf(reference, settings.stateCount());
        tracked = IntStream.range(0, requested.length)
                .filter(settings::tracks)
                .mapToLong(i -> 1L << i)
                .sum();
    }

    /** Begins a step, and returns whether its sample is usable. A stand-in that is a number takes the place of its reading. */
    public boolean take(Sample received, double[] standIns) {
        Sample sample = believed;
        sample.set(received);
        for (int i = 0; i < standIns.length; i++) {
            sample.state[i] = Double.isNaN(standIns[i]) ? received.state[i] : standIns[i];
        }
        error = history.advance(sample, lastInput);
        for (int i = 0; error == null && sample.hasSetpoint && i < requested.length; i++) {
            boolean isNull = Double.isNaN(sample.setpoint[i]);
            requested[i] = isNull ? requested[i] : sample.setpoint[i];
            offControl = isNull ? offControl | (tracked & (1L << i)) : offControl & ~(1L << i);
        }
        if (error == null && increments != null) {
            increments.advance(sample, lastInput, history.consecutive());
            increments.reconcile(standIns);
        }
        manual = error == null ? sample.manual : manual;
        manualInputs = error == null ? sample.manualInputs : manualInputs;
        if (error == null && manual && sample.hasApplied) {
            Kernels.copy(sample.applied, lastInput);
        }
        aim();
        return error == null;
    }

    /** Makes the step agree with a log, which knows more than we do where entries before it are missing. */
    public void overrule(long step, double[] setpoint, long loggedOffControl, @Nullable String loggedError) {
        if (loggedError == null && error != null) {
            history.accept(believed, false, lastInput);
            if (increments != null) {
                increments.advance(believed, lastInput, false);
            }
        }
        if (increments != null && steps == 0 && step > 0) {
            increments.beginAtNextSample();
        }
        error = loggedError;
        steps = step;
        offControl = loggedOffControl;
        for (int i = 0; i < setpoint.length; i++) {
            requested[i] = Mode.has(offControl, i) ? requested[i] : setpoint[i];
        }
        aim();
    }

    /** Asks for a setpoint between two steps. */
    public void request(Matrix setpoint) {
        Kernels.copy(setpoint.toArray(), requested);
        offControl = 0;
        aim();
    }

    /** Sets the least and the most that each state may be asked to hold, in a row each. With no rows it may hold anything. */
    public void confineSetpoint(Matrix range) {
        setpointRange = range;
        aim();
    }

    private void aim() {
        System.arraycopy(requested, 0, reference, 0, requested.length);
        for (int i = 0; i < setpointRange.rows(); i++) {
            reference[i] = Math.max(setpointRange.get(i, 0), Math.min(setpointRange.get(i, 1), requested[i]));
        }
        for (int i = 0; offControl != 0 && i < requested.length; i++) {
            reference[i] = Mode.has(offControl, i) ? history.stacked()[i] : reference[i];
        }
        if (increments != null) {
            increments.aimAt(reference);
        }
    }

    /** Ends the step. The input that was sent is part of the next one's history. */
    public void answered(double[] input) {
        if (isBlind()) {
            history.unlink();
        }
        unusableInARow = error == null ? 0 : Math.min(MAX_HELD, unusableInARow + 1);
        steps += error == null ? 1 : 0;
        if (!manual) {
            Kernels.copy(input, lastInput);
        }
    }

    /** The sample of this step, with stand-ins for the readings that are not believed. */
    public Sample sample() {
        return believed;
    }

    /** Whether a sample is usable, if its readings are or something stands in for them. */
    public boolean isSoundBesideReadings(Sample sample) {
        return history.flawBesideReadings(sample) == null;
    }

    /** Whether a sample has the {@code t} that follows the last usable one's. */
    public boolean isNext(Sample sample) {
        return history.isNext(sample);
    }

    /** Whether the last sample was usable, and this one has its {@code t} and its state. */
    public boolean isRepeated(Sample sample) {
        return error == null && history.isLast(sample);
    }

    /** Whether someone else moves the inputs, as of the last usable sample. */
    public boolean isManual() {
        return manual;
    }

    /** A bit for each input that is in manual while others are not. */
    public long manualInputs() {
        return manualInputs;
    }

    /** A bit for each signal that is off control. Its setpoint follows its reading. */
    public long offControl() {
        return offControl;
    }

    /** The last input that was sent, or under manual control the last that was applied. */
    public double[] lastInput() {
        return lastInput;
    }

    /** Why the sample is not usable, or null. */
    public @Nullable String error() {
        return error;
    }

    /** Whether no frame has been usable for so long that the plant needs its safe input. */
    public boolean isBlind() {
        return error != null && unusableInARow == MAX_HELD;
    }

    /** The number of usable samples answered. */
    public long steps() {
        return steps;
    }

    /** Whether the sample is usable and came directly after the last usable one. */
    public boolean isConsecutive() {
        return error == null && history.consecutive();
    }

    /** s, the state with its history. */
    public double[] state() {
        return history.stacked();
    }

    /** The row (1, s, u, x⁺) that ends in the last usable sample, or null if any part of it was not seen. */
    public double @Nullable [] transition() {
        return history.transition();
    }

    /** The long past, which is kept if the settings have lags. */
    public Increments increments() {
        return requireNonNull(increments);
    }

    /** The setpoint as it was given, which may be beyond the limits. */
    public double[] requested() {
        return requested;
    }

    /** (r, 1), for the setpoint that is being held. */
    public double[] reference() {
        return reference;
    }

    public Matrix setpoint() {
        return Matrix.copyOf(reference.length - 1, 1, reference, 0);
    }

    public boolean hasSetpoint(double[] setpoint) {
        for (int i = 0; i < requested.length; i++) {
            if (!Double.isNaN(setpoint[i]) && Double.compare(setpoint[i], requested[i]) != 0) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void declare(Archive archive) {
        archive.part("history", history);
        archive.numbers("requested", requested);
        archive.numbers("lastInput", lastInput);
        error = archive.nullable("error", error, String.class);
        manual = archive.flag("manual", manual);
        manualInputs = archive.count("manualInputs", manualInputs);
        offControl = archive.count("offControl", offControl) & tracked;
        steps = archive.count("steps", steps);
        unusableInARow = archive.count("unusableInARow", unusableInARow);
        if (increments != null) {
            archive.part("increments", increments);
        }
    }
}
