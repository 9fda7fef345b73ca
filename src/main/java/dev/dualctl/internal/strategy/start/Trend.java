package dev.dualctl.internal.strategy.start;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;

/** Where the measured signals are heading, from a straight line through their latest values. It allocates nothing. */
final class Trend implements Stateful {
    /** The line goes through this many values. */
    static final int WINDOW = 8;

    /** Until the values show their noise, it is taken for this share of the tolerance. */
    private static final double USUAL_NOISE = 0.1;

    /** A slope counts from this many standard errors on. */
    private static final double SIGNIFICANT = 2;

    private final double[] units;
    private final double[][] values;
    private final double[] slopes;
    private int count;

    Trend(double[] units, int signals) {
        this.units = units;
        values = new double[signals][WINDOW];
        slopes = new double[signals];
    }

    void observe(double[] readings) {
        count = Math.min(WINDOW, count + 1);
        for (int i = 0; i < slopes.length; i++) {
            System.arraycopy(values[i], 0, values[i], 1, WINDOW - 1);
            values[i][0] = readings[i];
            slopes[i] = count < 2 ? 0 : slope(values[i], USUAL_NOISE * units[i]);
        }
    }

    /** How many values it has seen, up to the window. */
    int count() {
        return count;
    }

    double lastStep(int signal) {
        return count < 2 ? 0 : values[signal][0] - values[signal][1];
    }

    /** A signal's value so many steps from now. */
    double ahead(int signal, double steps) {
        return values[signal][0] + steps * slopes[signal];
    }

    /** Least squares, shrunk towards zero by what the noise alone could have made of it. */
    private double slope(double[] newestFirst, double usualNoise) {
        double moment = 0;
        double bends = 0;
        for (int age = 0; age < count; age++) {
            moment += ((count - 1) / 2.0 - age) * (newestFirst[age] - newestFirst[0]);
            double bend = age < 2 ? 0 : newestFirst[age] - 2 * newestFirst[age - 1] + newestFirst[age - 2];
            bends += bend * bend;
        }
        double spread = count * (count * count - 1) / 12.0;
        // A second difference of white noise has six times its variance.
        double variance = (usualNoise * usualNoise + bends / 6) / (count - 1) / spread;
        double slope = moment / spread;
        double chance = SIGNIFICANT * SIGNIFICANT * variance;
        return slope * slope > chance ? slope - chance / slope : 0;
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("values", values);
        archive.numbers("slopes", slopes);
        count = archive.count("count", count);
    }
}
