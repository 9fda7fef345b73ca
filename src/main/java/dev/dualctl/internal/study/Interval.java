package dev.dualctl.internal.study;

import java.util.Arrays;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;

/** A statistic with its 95 % confidence interval. A single sample has an interval of no width. */
public record Interval(double value, double low, double high) {
    /** The mean, with Student's interval. */
    static Interval mean(double[] samples) {
        double mean = StatUtils.mean(samples);
        double margin = margin(samples);
        return new Interval(mean, mean - margin, mean + margin);
    }

    /** The median, between the order statistics that cover it whatever the distribution. */
    static Interval median(double[] samples) {
        double[] sorted = samples.clone();
        Arrays.sort(sorted);
        int below = Math.max(0, new BinomialDistribution(sorted.length, 0.5).inverseCumulativeProbability(0.025) - 1);
        return new Interval(StatUtils.percentile(sorted, 50), sorted[below], sorted[sorted.length - 1 - below]);
    }

    /** The ratio of the means of paired samples, with the interval of the delta method. */
    static Interval ratio(double[] above, double[] below) {
        double scale = StatUtils.mean(below);
        double ratio = StatUtils.mean(above) / scale;
        double[] residuals = new double[above.length];
        Arrays.setAll(residuals, i -> (above[i] - ratio * below[i]) / scale);
        double margin = margin(residuals);
        return new Interval(ratio, ratio - margin, ratio + margin);
    }

    private static double margin(double[] samples) {
        int count = samples.length;
        return count < 2
                ? 0
                : new TDistribution(count - 1.0).inverseCumulativeProbability(0.975)
                        * Math.sqrt(StatUtils.variance(samples) / count);
    }
}
