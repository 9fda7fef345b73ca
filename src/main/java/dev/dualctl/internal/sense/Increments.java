package dev.dualctl.internal.sense;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The long past of a plant whose state is not measured, as the changes of its signals from step to step. Changes do not
 * depend on the operating point or on a constant load. Before the first sample, and after a long break, the plant is taken
 * to have been at rest. A short break is bridged by a straight line, since otherwise each late frame would cost the whole
 * past. It allocates nothing.
 */
public final class Increments implements Stateful {
    private final IncrementLayout layout;
    private final DisturbanceScreen screen;
    private final double[] safeInput;
    private final double[] vector;
    private final double[] row;
    private final double[] lastOutput;
    private final double[] lastInput;

    /** For each output, how many of its latest values were stand-ins. */
    private final int[] unread;

    private boolean started;
    private long lastT;
    private long time;

    /** For how many more steps the past holds zeros that stand in for a break. */
    private int madeUp;

    private boolean hasRow;

    public Increments(IncrementLayout layout, double[] safeInput) {
        this.layout = layout;
        this.safeInput = safeInput;
        screen = new DisturbanceScreen(layout);
        vector = new double[layout.size()];
        row = new double[layout.time() + 1];
        lastOutput = new double[layout.outputs()];
        lastInput = new double[layout.inputs()];
        unread = new int[layout.outputs()];
    }

    /**
     * Takes in a usable sample.
     *
     * @param sent the last input that was sent
     * @param consecutive whether that input, or the one that the sample names, is known to have led to it
     */
    public void advance(Sample sample, double[] sent, boolean consecutive) {
        double[] applied = sample.hasApplied ? sample.applied : sent;
        double[] outputs = screen.pass(sample.state);
        long steps = sample.t - lastT;
        hasRow = consecutive && madeUp == 0;
        if (started && !sample.reconnected && steps >= 1 && steps <= (layout.lags() + 1) / 2) {
            for (int step = 0; step < steps; step++) {
                push(outputs, applied, steps);
            }
        } else {
            Arrays.fill(vector, 0);
            madeUp = started ? layout.lags() : 0;
            hasRow = false;
        }
        // Someone else's input need not be the safe one, so the past begins once it is known.
        started |= sample.hasApplied || !sample.manual;
        lastT = sample.t;
        System.arraycopy(outputs, 0, lastOutput, 0, lastOutput.length);
        System.arraycopy(applied, 0, lastInput, 0, lastInput.length);
    }

    /**
     * Follows {@link #advance}. The first reading after some stand-ins shows how far they had strayed. That is spread evenly
     * over their steps, so that the law does not take it for a sudden blow.
     */
    void reconcile(double[] standIns) {
        for (int i = 0; i < unread.length; i++) {
            boolean isRead = Double.isNaN(standIns[i]);

            if (isRead && unread[i] > 0) {
                int newest = layout.block(i);
                double share = (vector[newest] - (layout.lags() > 1 ? vector[newest + 1] : 0)) / (unread[i] + 1);
                vector[newest] -= share * unread[i];
                for (int lag = 1; lag <= Math.min(unread[i], layout.lags() - 1); lag++) {
                    vector[newest + lag] += share;
                }
            }
            // A reading that is only held has not strayed, and the model learns its steps as they come.
            boolean isHeld = unread[i] == 0 && vector[layout.block(i)] == 0;
            unread[i] = isRead || isHeld ? 0 : Math.min(layout.lags(), unread[i] + 1);
        }
    }

    /** The last sample was the first of a log that has lost its beginning, so the input before it was not the initial one. */
    void beginAtNextSample() {
        started = false;
    }

    /** Completes ξ for a setpoint, which is the head of {@code reference}. */
    void aimAt(double[] reference) {
        for (int i = 0; i < lastOutput.length; i++) {
            vector[layout.output(i)] = lastOutput[i] - reference[i];
        }
        for (int j = 0; j < lastInput.length; j++) {
            vector[layout.level(j)] = lastInput[j] - safeInput[j];
        }
    }

    /** Adds one of {@code steps} equal steps towards an output. The input moves in the first. */
    private void push(double[] output, double[] applied, long steps) {
        for (int j = 0; j < lastInput.length; j++) {
            vector[layout.input(j)] = applied[j] - lastInput[j];
            lastInput[j] = applied[j];
        }
        System.arraycopy(vector, 0, row, 0, layout.regressors());
        layout.shift(vector);
        for (int i = 0; i < lastOutput.length; i++) {
            row[layout.output(i)] = (output[i] - lastOutput[i]) / (double) steps;
            vector[layout.block(i)] = row[layout.output(i)];
        }
        row[layout.time()] = (double) time++;
        madeUp = Math.max(0, madeUp - 1);
    }

    /** The disturbance whose wild reading began to be held back at the last sample, or −1. */
    public int newlyHeld() {
        return screen.newlyHeld();
    }

    /** ξ. The array is the same at every step. */
    public double[] vector() {
        return vector;
    }

    /** The row (z, Δy⁺, t) that ends in the last usable sample, or null if that is not fit to learn from. */
    public double @Nullable [] row() {
        return hasRow ? row : null;
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("vector", vector);
        archive.numbers("lastOutput", lastOutput);
        archive.numbers("lastInput", lastInput);
        archive.counts("unread", unread);
        started = archive.flag("started", started);
        lastT = archive.count("lastT", lastT);
        time = archive.count("time", time);
        madeUp = archive.count("madeUp", madeUp);
        archive.part("disturbances", screen);
    }
}
