package dev.dualctl.internal.alarm;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.sense.StateHistory;
import dev.dualctl.internal.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Finds a signal that is an angle and was not declared as one. It has always been within one turn of a usual size, counted
 * from zero or about it, moves in small steps, and then jumps from one end of that turn to the other.
 */
final class WrapDetector implements Stateful {
    /** Degrees, radians, and the counts of common encoders. */
    private static final double[] TURNS = {360, 2 * Math.PI, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536};

    /** The jump falls short of a turn by at most this share, and the mean step is less. */
    private static final double SMALL = 0.1;

    private final Settings settings;
    private final double[] last;
    private final double[] min;
    private final double[] max;
    private final double[] path;
    private final boolean[] found;
    private long steps;

    WrapDetector(Settings settings) {
        this.settings = settings;
        int n = settings.stateCount() - settings.disturbances();
        last = new double[n];
        min = new double[n];
        max = new double[n];
        path = new double[n];
        found = new boolean[n];
    }

    /** Takes in a usable sample, as received and as believed. Returns what to say if a signal wraps for the first time, and otherwise allocates nothing. */
    @Nullable
    String observe(double[] received, double[] believed) {
        String finding = null;
        for (int i = 0; i < last.length; i++) {
            double value = StateHistory.isReading(settings, i, received[i]) ? received[i] : believed[i];
            min[i] = steps == 0 ? value : Math.min(min[i], value);
            max[i] = steps == 0 ? value : Math.max(max[i], value);
            double jump = steps == 0 ? 0 : Math.abs(value - last[i]);
            double turn = found[i] || settings.wrap().get(i, 0) > 0 ? 0 : turn(i, jump);
            if (turn > 0) {
                found[i] = true;
                finding = settings.states().get(i) + " went from " + brief(last[i], 4) + " to " + brief(value, 4)
                        + " in one step, like an angle that wraps. If it is one, give its period, " + brief(turn, 10)
                        + ", in the key wrap";
            }
            path[i] += jump;
            last[i] = value;
        }
        steps++;
        return finding;
    }

    private double turn(int i, double jump) {
        for (int k = 0; k < TURNS.length && jump > Math.PI; k++) {
            double turn = TURNS[k];
            // A reading that is rounded may be just beyond the end.
            double end = 1.001 * turn;
            boolean within = (min[i] >= 0 && max[i] <= end) || (min[i] >= -end / 2 && max[i] <= end / 2);
            if (within && jump > (1 - SMALL) * turn && steps > 2 && path[i] < SMALL * turn * (double) (steps - 1)) {
                return turn;
            }
        }
        return 0;
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("last", last);
        archive.numbers("min", min);
        archive.numbers("max", max);
        archive.numbers("path", path);
        archive.flags("found", found);
        steps = archive.count("steps", steps);
    }
}
