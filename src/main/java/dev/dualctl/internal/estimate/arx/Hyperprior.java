package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;

/**
 * What is believed of one output's variances before the data. Each scale of a {@link Structure} is log-normal, about a
 * size that follows the signals' tolerances, and so any units. So is σ², about a usual sensor's. A width is the standard deviation of
 * the logarithm.
 */
final class Hyperprior {
    /** The scales of a structure are one for each signal's past, and then these. */
    enum Group {
        /** The noise of the first reading. */
        FIRST_READING(0),
        /** The factor on the covariance of an {@link ArxPrior}. */
        PRIOR(1),
        /** The output's own latest increments, unsmoothed. */
        FAST(2),
        /** The inputs' effects that outlast the observer's memory. */
        TAIL(3),
        /** The motion that the plant had when it was first seen. */
        DRIFT(4);

        private final int place;

        Group(int place) {
            this.place = place;
        }

        int after(int signals) {
            return signals + place;
        }
    }

    /** An output's weights on its own past are about 1 for any plant, so their scale varies little. */
    private static final double OWN = 0.1;

    private static final double OWN_WIDTH = 2;

    /** An input that moves by its tolerance moves an output by about this share of its own in a step, or by far more or less. */
    private static final double COUPLING = 0.2;

    /** The same for another output, which is seldom needed for a prediction. */
    private static final double CROSS = 0.02;

    private static final double WIDE = 4;

    /** The usual sizes and widths of {@link Group#FAST} and {@link Group#TAIL}. */
    private static final double FAST = 0.02;

    private static final double FAST_WIDTH = 2;
    private static final double TAIL = 0.1;
    private static final double TAIL_WIDTH = 3;

    /** A scan of dead times raises an input's scale this many widths above its centre, so that a late effect can show. */
    private static final double SCAN_WIDTHS = 1.5;

    /** Corrections to a prior are smaller than a whole model by this factor on their variance. */
    private static final double CORRECTION = 1e-3;

    /** A usual sensor's noise, as a share of the tolerance. */
    private static final double NOISE = 0.07;

    private static final double NOISE_WIDTH = 2.5;

    /** No noise is taken to be less than this share of the tolerance. */
    private static final double MIN_NOISE = 5e-5;

    private static final int NEWTON_STEPS = 4;

    private final double[] logCentres;
    private final double[] widths;
    private final double logNoise;
    private final double minNoise;
    private final int signals;

    /**
     * @param units a plausible size for each output and each input
     * @param minNoise the variance that the sensor's resolution alone causes
     */
    Hyperprior(int output, IncrementLayout layout, Matrix units, double minNoise, boolean usesPrior) {
        double unit = units.get(output, 0);
        this.minNoise = Math.max(minNoise, MIN_NOISE * unit * MIN_NOISE * unit);

        logNoise = StrictMath.log(NOISE * unit * NOISE * unit);
        signals = units.rows();
        logCentres = new double[signals + Group.values().length];
        widths = new double[logCentres.length];
        double share = usesPrior ? CORRECTION : 1;
        for (int signal = 0; signal < signals; signal++) {
            double size = signal == output
                    ? OWN
                    : (layout.driver(signal) < 0 ? CROSS : COUPLING) * unit / units.get(signal, 0);
            // A prior may say nothing of a disturbance.
            boolean isDisturbance = layout.driver(signal) >= layout.inputs();
            believe(
                    signal,
                    size * size * (isDisturbance ? 1 : share),
                    signal == output && !usesPrior ? OWN_WIDTH : WIDE);
        }
        believe(Group.FIRST_READING.after(signals), NOISE * unit * NOISE * unit, WIDE);
        believe(Group.DRIFT.after(signals), COUPLING * unit * COUPLING * unit, WIDE);
        believe(Group.PRIOR.after(signals), 1, WIDE);
        believe(Group.FAST.after(signals), FAST * FAST * share, FAST_WIDTH);
        believe(Group.TAIL.after(signals), TAIL * unit * TAIL * unit, TAIL_WIDTH);
    }

    private void believe(int group, double centre, double width) {
        logCentres[group] = StrictMath.log(centre);
        widths[group] = width;
    }

    /** A structure with the variances at their centres. */
    Structure centred(Structure structure) {
        return structure.withVariances(
                Matrix.of(logCentres.length, 1, (i, j) -> StrictMath.exp(logCentres[i])), noise(0, 0));
    }

    /** A structure with one scale well above its centre. */
    Structure widened(Structure structure, int group) {
        double[] scales = structure.scales().toArray();
        scales[group] = Math.max(scales[group], StrictMath.exp(logCentres[group] + SCAN_WIDTHS * widths[group]));
        return structure.withVariances(Matrix.column(scales), structure.noise());
    }

    /** The most probable σ² for a sum of squares with so many degrees of freedom. */
    double noise(double squares, double freedom) {
        return Math.max(minNoise, StrictMath.exp(mostProbableLog(squares, freedom, logNoise, NOISE_WIDTH)));
    }

    /**
     * The scale s that maximises −(γ log s + squares / s) / 2 plus the log density, by Newton's method in log s. The first reading is as noisy as any other, and a prior is never narrowed.
     */
    double scale(int group, double determined, double squares, double noise) {
        if (group == Group.FIRST_READING.after(signals)) {
            return noise;
        }
        double log = mostProbableLog(squares, determined, logCentres[group], widths[group]);
        return StrictMath.exp(group == Group.PRIOR.after(signals) ? Math.max(0, log) : log);
    }

    /** The log s that maximises −(count · log s + squares / s) / 2 under a normal prior, by Newton's method. */
    private static double mostProbableLog(double squares, double count, double centre, double width) {
        double precision = 2 / (width * width);
        double log = count > 0.1 && squares > 0 ? StrictMath.log(squares / count) : centre;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            double ratio = squares * StrictMath.exp(-log);
            log += Math.max(-2, Math.min(4, (ratio - count - precision * (log - centre)) / (ratio + precision)));
        }
        return log;
    }

    /** Of σ², and of the scales times a factor. */
    double logDensity(double[] scales, double factor, double noise) {
        double sum = (StrictMath.log(noise) - logNoise) / NOISE_WIDTH;
        sum *= sum;
        for (int group = 0; group < scales.length; group++) {
            double distance = (StrictMath.log(factor * scales[group]) - logCentres[group]) / widths[group];
            sum += group == Group.FIRST_READING.after(signals) ? 0 : distance * distance;
        }
        return -sum / 2;
    }
}
