package dev.dualctl.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

    /** What loggers write for no reading, in single precision and in order: see {@link #sentinels}. */
    private static final float[] SENTINELS = sentinels();

    /** One for each signal. Values that could be sentinels have no part in it, and a reading that is stuck counts once. */
    static List<UsualValues> of(Samples samples, int measured, int signals) {
        List<DoubleStream.Builder> values =
                Stream.generate(DoubleStream::builder).limit(signals).toList();
        List<DoubleStream.Builder> steps =
                Stream.generate(DoubleStream::builder).limit(signals).toList();
        long stride = (samples.size() / MAX_SAMPLES) | 1;
        double[] last = new double[signals];
        samples.forEach((index, sample) -> {
            for (int j = 0; j < signals && index % stride == 0; j++) {
                if (!couldBeSentinel(sample[j])) {
                    if (j >= measured || index == 0 || sample[j] != last[j]) {
                        values.get(j).add(sample[j]);
                    }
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
        return Math.abs(value) >= 99 && (Math.abs(value) >= 1e30 || Arrays.binarySearch(SENTINELS, (float) value) >= 0);
    }

    /** Runs of nines or eights, the ends of integer types as they are or in tenths or hundredths, and memory that was never set. */
    private static float[] sentinels() {
        List<Double> values =
                new ArrayList<>(List.of(-99.0, -99.9, -99.99, -999.25, -107_374_176.0, -0x1p31, 0x1p31, 0x1p32));
        for (double nines = 999; nines < 1e10; nines = 10 * nines + 9) {
            for (double value : new double[] {nines, nines + 0.9, nines + 0.99, nines + 0.999, nines / 9 * 8}) {
                values.addAll(List.of(value, -value));
            }
        }
        for (double end : new double[] {-32_768, -32_767, 32_767, 65_535}) {
            values.addAll(List.of(end, end / 10, end / 100));
        }
        float[] sorted = new float[values.size()];
        IntStream.range(0, sorted.length).forEach(i -> sorted[i] = values.get(i).floatValue());
        Arrays.sort(sorted);
        return sorted;
    }

    double range() {
        return high - low;
    }

    /** How far a value is outside the range; negative inside it. */
    double distance(double value) {
        return Math.max(low - value, value - high);
    }
}
