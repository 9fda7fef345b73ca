package dev.dualctl.internal.web;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One curve of a chart. From {@code x[i]} up to the next x, its values lie between {@code low[i]} and {@code high[i]}.
 *
 * @param subject which of the page's subjects it belongs to, and so its colour
 * @param high empty if it equals {@code low}
 */
@SuppressWarnings("ArrayRecordComponent") // written out and never compared
record Series(String label, Style style, int subject, double[] x, double[] low, double[] high) {
    /** How a series is drawn. */
    enum Style {
        LINE,
        /** A lighter line. */
        FAINT,
        /** Each value holds until the next. */
        HELD,
        BAND,
        HELD_BAND,
        POINTS,
        /** What a signal should follow: a setpoint, or a true value. */
        TARGET,
        /** A bound, drawn when the curves come near it. */
        LIMIT,
        /** Ticks in a lane of their own, with no values. */
        EVENTS,
        /** The same, and marked on every chart that shares the axis. */
        ALARMS,
        /** The same, and a line across every chart that shares the axis. */
        MARKS
    }

    static Series of(String label, Style style, double[] x, double[] y) {
        return between(label, style, x, y, y);
    }

    static Series of(String label, Style style, Trace trace, int channel) {
        return between(label, style, trace.x(), trace.low(channel), trace.high(channel));
    }

    /** Leaves out the inside of every stretch on which nothing changes. */
    static Series between(String label, Style style, double[] x, double[] low, double[] high) {
        int[] kept = IntStream.range(0, x.length)
                .filter(i -> style == Style.POINTS || !(isFlat(low, i) && isFlat(high, i)))
                .toArray();
        double[] upper = Arrays.equals(low, high) ? new double[0] : pick(high, kept);
        return new Series(label, style, 0, pick(x, kept), pick(low, kept), upper);
    }

    static Series level(String label, Style style, double value) {
        return of(label, style, new double[] {0}, new double[] {value});
    }

    static Series ticks(String label, Style style, Trace trace) {
        return new Series(label, style, 0, trace.x(), new double[0], new double[0]);
    }

    Series ofSubject(int index) {
        return new Series(label, style, index, x, low, high);
    }

    private static boolean isFlat(double[] values, int i) {
        return i > 0 && i + 1 < values.length && values[i - 1] == values[i] && values[i] == values[i + 1];
    }

    private static double[] pick(double[] values, int[] indices) {
        return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
    }
}
