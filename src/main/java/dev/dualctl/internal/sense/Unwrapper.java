package dev.dualctl.internal.sense;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.settings.Mode;
import dev.dualctl.internal.settings.Settings;

/**
 * Adds whole turns to each angle of a sample, so that it never jumps, and to its setpoint, so that the way there is the
 * shorter one. All later stages and the log see only the result. It changes nothing in a sample that it has made, and
 * allocates nothing.
 */
public final class Unwrapper implements Stateful {
    private final double[] periods;
    private final double[] last;
    private final boolean wraps;
    private boolean started;

    public Unwrapper(Settings settings) {
        periods = settings.wrap().toArray();
        last = new double[periods.length];
        wraps = !settings.wrap().isZero();
    }

    /** Changes a sample that has just come, given the setpoint so far. */
    public void unwrap(Sample sample, Observation before) {
        double[] setpoint = before.requested();
        long offControl = before.offControl();
        for (int i = 0; wraps && sample.error == null && i < periods.length; i++) {
            if (periods[i] == 0) {
                continue;
            }
            boolean isOff = sample.hasSetpoint ? Double.isNaN(sample.setpoint[i]) : Mode.has(offControl, i);
            double wished = sample.hasSetpoint && !Double.isNaN(sample.setpoint[i]) ? sample.setpoint[i] : setpoint[i];
            sample.state[i] = nearest(sample.state[i], started ? last[i] : wished, periods[i]);
            double nearer = nearest(wished, sample.state[i], periods[i]);
            if (nearer != wished && !isOff) {
                if (!sample.hasSetpoint) {
                    for (int other = 0; other < setpoint.length; other++) {
                        sample.setpoint[other] = Mode.has(offControl, other) ? Double.NaN : setpoint[other];
                    }
                }
                sample.hasSetpoint = true;
                sample.setpoint[i] = nearer;
            }
        }
    }

    /** Notes a usable sample, from which the next is unwrapped. */
    public void follow(Sample sample) {
        Kernels.copy(sample.state, last);
        started = true;
    }

    /** A value that is no reading is left as it is, to be refused. */
    private static double nearest(double angle, double to, double period) {
        double turns = Math.rint((to - angle) / period);
        return turns == 0 || !(Math.abs(turns) < Integer.MAX_VALUE) ? angle : angle + turns * period;
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("last", last);
        started = archive.flag("started", started);
    }
}
