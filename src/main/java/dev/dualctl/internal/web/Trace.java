package dev.dualctl.internal.web;

import java.util.Arrays;

/**
 * Any number of rows of numbers, in bounded memory. The first and the last rows stay as they came. Those between are
 * merged, in cells of equal width along x, into their least and greatest values, so that no spike is lost.
 */
final class Trace {
    private static final int MAX_VALUES = 1 << 18;
    static final int MIN_ROWS = 8;

    private final int channels;
    private final long[] x;
    private final double[] low;
    private final double[] high;
    private int rows;

    /** A cell is 2^shift wide. */
    private int shift;

    /** Holds between one and two times {@code detail} rows, or fewer if there are many channels. */
    Trace(int channels, int detail) {
        this.channels = channels;
        x = new long[2 * Math.max(MIN_ROWS, Math.min(detail, MAX_VALUES / Math.max(1, channels)))];
        low = new double[x.length * channels];
        high = new double[x.length * channels];
    }

    private Trace(Trace original) {
        channels = original.channels;
        rows = original.rows;
        shift = original.shift;
        x = Arrays.copyOf(original.x, rows);
        low = Arrays.copyOf(original.low, rows * channels);
        high = Arrays.copyOf(original.high, rows * channels);
    }

    /** Allocates nothing. A row that comes out of order stands with the one before it. */
    void add(long at, double... values) {
        if (rows == x.length) {
            thin(x.length / 2);
        }
        x[rows] = Math.max(at, rows == 0 ? 0 : x[rows - 1]);
        System.arraycopy(values, 0, low, rows * channels, channels);
        System.arraycopy(values, 0, high, rows * channels, channels);
        rows++;
    }

    boolean isEmpty() {
        return rows == 0;
    }

    /** A copy to read from, of at most {@code detail} rows. */
    Trace thinned(int detail) {
        Trace copy = new Trace(this);
        copy.thin(Math.max(MIN_ROWS, detail));
        return copy;
    }

    /** Where each row begins. */
    double[] x() {
        return Arrays.stream(x, 0, rows).asDoubleStream().toArray();
    }

    double[] low(int channel) {
        return column(low, channel);
    }

    double[] high(int channel) {
        return column(high, channel);
    }

    private double[] column(double[] values, int channel) {
        double[] column = new double[rows];
        Arrays.setAll(column, row -> values[row * channels + channel]);
        return column;
    }

    private void thin(int max) {
        if (rows <= max) {
            return;
        }
        int head = max / 8;
        int tail = max / 4;
        int end = rows - tail;
        while ((x[end - 1] >> shift) - (x[head] >> shift) >= max - head - tail) {
            shift++;
        }
        int last = head;
        for (int row = head + 1; row < rows; row++) {
            if (row < end && x[row] >> shift == x[last] >> shift) {
                merge(row, last);
            } else {
                move(row, ++last);
            }
        }
        rows = last + 1;
    }

    private void merge(int from, int into) {
        for (int i = 0; i < channels; i++) {
            low[into * channels + i] = Math.min(low[into * channels + i], low[from * channels + i]);
            high[into * channels + i] = Math.max(high[into * channels + i], high[from * channels + i]);
        }
    }

    private void move(int from, int to) {
        if (from != to) {
            x[to] = x[from];
            System.arraycopy(low, from * channels, low, to * channels, channels);
            System.arraycopy(high, from * channels, high, to * channels, channels);
        }
    }
}
