package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.sense.IncrementLayout;

/** The latest rows (z, Δy⁺, t), for learning them later or again. It allocates nothing. */
public final class RowBuffer implements Stateful {
    static final int CAPACITY = 256;

    private final double[][] rows;
    private long count;

    public RowBuffer(IncrementLayout layout) {
        rows = new double[CAPACITY][layout.time() + 1];
    }

    public void add(double[] row) {
        System.arraycopy(row, 0, rows[(int) (count++ % CAPACITY)], 0, row.length);
    }

    public int size() {
        return (int) Math.min(count, CAPACITY);
    }

    /** The newest has the age 0. */
    double[] row(int age) {
        return rows[(int) ((count - 1 - age) % CAPACITY)];
    }

    @Override
    public void declare(Archive archive) {

        archive.ring("rows", size(), rows[0].length, this::row, this::add);
    }
}
