package dev.dualctl.internal.sense;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.settings.Mode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One frame from the plant. It is a buffer that its source refills for every step, so that the loop allocates nothing:
 * copy what you keep.
 */
public final class Sample {
    /** Any more of a preview is ignored. */
    public static final int MAX_PREVIEW = 256;

    /** The plant's step number, or the link's count of frames where the format has none. */
    public long t;

    /** All that is measured, with any disturbances last, and NaN for a reading that is missing. */
    public final double[] state;

    /** The input that the plant really applied at t − 1; read only if {@link #hasApplied}. */
    public final double[] applied;

    public boolean hasApplied;

    /** The state to hold from now on, with NaN for a signal that is not to be tracked; read only if {@link #hasSetpoint}. */
    public final double[] setpoint;

    public boolean hasSetpoint;

    /**
     * The setpoints of the next {@link #previewSteps} steps, one after the other, each as long as {@link #setpoint}. No copy and no log has them:
     * those keep what they added to the input.
     */
    public double[] preview = {};

    public int previewSteps;

    /** Someone else is moving the inputs, and {@link #applied} says how. */
    public boolean manual;

    /** Where that is so of only some inputs, a bit for each of those. */
    public long manualInputs;

    /** The last input may not have been the one that led to this state: it left late, or the watchdog tripped. */
    public boolean interrupted;

    /** The first frame of a connection or of a resumed run, where {@link #t} may begin anew. */
    public boolean reconnected;

    /** Why the frame could not be decoded. If set, the arrays mean nothing. */
    public @Nullable String error;

    public Sample(int states, int inputs) {
        state = new double[states];
        applied = new double[inputs];
        setpoint = new double[states];
    }

    /** Adds a step to the preview, and returns where its entries begin. Only a longer preview than ever allocates. */
    public int extendPreview() {
        int first = previewSteps++ * setpoint.length;
        preview = first < preview.length ? preview : Arrays.copyOf(preview, 2 * (first + setpoint.length));
        return first;
    }

    /** Whether someone else is moving an input. */
    public boolean isManual(int input) {
        return manual || Mode.has(manualInputs, input);
    }

    /** Says which inputs are in manual, with a bit for each. */
    public void setManual(long inputs) {
        manual = inputs == (1L << applied.length) - 1;
        manualInputs = manual ? 0 : inputs;
    }

    /** Becomes a copy. Allocates nothing. */
    public void set(Sample other) {
        t = other.t;
        hasApplied = other.hasApplied;
        hasSetpoint = other.hasSetpoint;
        manual = other.manual;
        manualInputs = other.manualInputs;
        interrupted = other.interrupted;
        reconnected = other.reconnected;
        error = other.error;
        Kernels.copy(other.state, state);
        Kernels.copy(other.applied, applied);
        Kernels.copy(other.setpoint, setpoint);
    }

    /** Begins a new frame that has no optional part. */
    public Sample reset(long t) {
        this.t = t;
        hasApplied = false;
        hasSetpoint = false;
        previewSteps = 0;
        manual = false;
        manualInputs = 0;
        interrupted = false;
        reconnected = false;
        error = null;
        return this;
    }
}
