package dev.dualctl.internal.estimate.monitor;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import java.util.Arrays;

/** The latest rows that were learnt from, with their weights, to start again from after a change. Age 0 is the newest. */
public final class RecentRows implements Stateful {

    /** Enough rows to reach back to the start of a change that takes some dozens to show. */
    public static final int CAPACITY = 64;

    private final double[][] rows;
    private final double[] weights = new double[CAPACITY];
    private long count;

    public RecentRows(int width) {
        rows = new double[CAPACITY][width];
    }

    public void add(double[] row, double weight) {
        System.arraycopy(row, 0, rows[slot(-1)], 0, row.length);
        weights[slot(-1)] = weight;
        count++;
    }

    public void clear() {
        count = 0;
    }

    public int size() {
        return (int) Math.min(count, CAPACITY);
    }

    public double[] row(int age) {
        return rows[slot(age)];
    }

    public double weight(int age) {
        return weights[slot(age)];
    }

    /** How many of the latest rows, in an unbroken run, count less than in full. */
    public int trailingOutliers() {
        int run = 0;
        while (run < size() && weight(run) < 1) {
            run++;
        }
        return run;
    }

    /** Weighs the latest rows anew, once it is known whether they show a change of the plant or a bad reading. */
    public void setWeights(int latest, double weight) {
        for (int age = 0; age < latest; age++) {
            weights[slot(age)] = weight;
        }
    }

    private int slot(int age) {
        return (int) ((count - 1 - age) % CAPACITY);
    }

    @Override
    public void declare(Archive archive) {

        int width = rows[0].length;
        archive.ring(
                "rowsAndWeights",
                size(),
                width + 1,
                this::weighted,
                saved -> add(Arrays.copyOf(saved, width), saved[width]));
    }

    private double[] weighted(int age) {
        double[] both = Arrays.copyOf(row(age), rows[0].length + 1);
        both[both.length - 1] = weight(age);
        return both;
    }
}
