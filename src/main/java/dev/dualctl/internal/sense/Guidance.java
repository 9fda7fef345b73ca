package dev.dualctl.internal.sense;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import java.util.Arrays;

/**
 * What the learner decides for one step, beside the law in force. A log holds it with the step, so that a replay needs no
 * learner. It is a buffer that is refilled for every step.
 */
public final class Guidance implements Stateful {
    /** For each measured signal, the prediction that stands in for a reading that is not believed; otherwise NaN. */
    public final double[] standIns;

    /** What the step test adds to each input. */
    public final double[] test;

    /** What is added to each input for where the setpoint is going. */
    public final double[] anticipation;

    /** The setpoint moves along a path, so the error counts from the setpoint itself, and not from the nearest steady state. */
    public boolean onPath;

    /** Probing is suspended. */
    public boolean quiet;

    public Guidance(int states, int inputs) {
        standIns = new double[states];
        test = new double[inputs];
        anticipation = new double[inputs];
        Arrays.fill(standIns, Double.NaN);
    }

    /** Whether any reading is not believed. */
    public boolean hasStandIns() {
        for (double standIn : standIns) {
            if (!Double.isNaN(standIn)) {
                return true;
            }
        }
        return false;
    }

    /** Becomes a copy. Allocates nothing. */
    public void set(Guidance other) {
        Kernels.copy(other.standIns, standIns);
        Kernels.copy(other.test, test);
        Kernels.copy(other.anticipation, anticipation);
        onPath = other.onPath;
        quiet = other.quiet;
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("standIns", standIns);
        archive.numbers("test", test);
        archive.numbers("anticipation", anticipation);
        onPath = archive.flag("onPath", onPath);
        quiet = archive.flag("quiet", quiet);
    }
}
