package dev.dualctl.internal.fit;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a signal is like most of the time, from quantiles that a few wild values do not move.
 *
 * @param low the 5th percentile
 * @param high the 95th
 * @param step the size that three steps in four stay within
 * @param move the median size of the steps that are not zero
 */
record UsualValues(double low, double high, double step, double move) {
    private static final int MAX_SAMPLES = 20_000;

    /** What loggers write for no reading, beside nines and 1e30 and beyond: the ends of integer types, and unset memory. */
    private static final double[] SENTINELS = {
        -Math.pow(2, 31),
        -107_374_176,
        -32_768,
        -32_767,
        -999.25,
        32_767,
        65_535,
        Math.pow(2, 31) - 1,
        Math.pow(2, 32) - 1
    };

    private static final Pattern NINES = Pattern.compile("(-9{2,}|9{3,})(\\.9+)?");

    /** One for each signal. Values that could be sentinels have no part in it. */
    static List<UsualValues> of(Samples samples, int signals) {
        List<DoubleStream.Builder> values =
                Stream.generate(DoubleStream::builder).limit(signals).toList();
        List<DoubleStream.Builder> steps =
                Stream.generate(DoubleStream::builder).limit(signals).toList();
        long stride = (samples.size() / MAX_SAMPLES) | 1;
        double[] last = new double[signals];
        samples.forEach((index, sample) -> {
            for (int j = 0; j < signals && index % stride == 0; j++) {
                if (!couldBeSentinel(sample[j])) {
                    values.get(j).add(sample[j]);
                    if (index > 0 && !couldBeSentinel(last[j])) {
                        steps.get(j).add(Math.abs(sample[j] - last[j]));
                    }
                }
            }
            System.arraycopy(sample, 0, last, 0, signals);
        });
        return IntStream.range(0, signals)
                .mapToObj(j -> of(
                        values.get(j).build().sorted().toArray(),
                        steps.get(j).build().sorted().toArray()))
                .toList();
    }

    private static UsualValues of(double[] values, double[] steps) {
        double[] moves = Arrays.stream(steps).filter(size -> size > 0).toArray();
        return new UsualValues(
                quantile(values, 0.05),
                quantile(values, 0.95),
                quantile(steps, 0.75),
                moves.length == 0 ? 0 : quantile(moves, 0.5));
    }

    private static double quantile(double[] sorted, double share) {
        return sorted.length == 0 ? Double.NaN : sorted[(int) Math.round(share * (sorted.length - 1))];
    }

    static boolean couldBeSentinel(double value) {
        double size = Math.abs(value);
        return size >= 99
                && (size >= 1e30
                        || Arrays.binarySearch(SENTINELS, value) >= 0
                        || ((long) size % 100 == 99
                                && NINES.matcher(BigDecimal.valueOf(value)
                                                .stripTrailingZeros()
                                                .toPlainString())
                                        .matches()));
    }

    double range() {
        return high - low;
    }

    /** How far a value is outside the range; negative inside it. */
    double distance(double value) {
        return Math.max(low - value, value - high);
    }
}
