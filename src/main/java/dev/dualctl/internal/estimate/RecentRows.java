package dev.dualctl.internal.estimate;

/** The latest rows that were learnt from, with their weights, to start again from after a change. Age 0 is the newest. */
final class RecentRows {

    /** Enough rows to reach back to the start of a change that takes some dozens to show. */
    static final int CAPACITY = 64;

    private final double[][] rows;
    private final double[] weights = new double[CAPACITY];
    private long count;

    RecentRows(int width) {
        rows = new double[CAPACITY][width];
    }

    void add(double[] row, double weight) {
        System.arraycopy(row, 0, rows[slot(-1)], 0, row.length);
        weights[slot(-1)] = weight;
        count++;
    }

    void clear() {
        count = 0;
    }

    int size() {
        return (int) Math.min(count, CAPACITY);
    }

    double[] row(int age) {
        return rows[slot(age)];
    }

    double weight(int age) {
        return weights[slot(age)];
    }

    /** How many of the latest rows, in an unbroken run, count less than in full. */
    int trailingOutliers() {
        int run = 0;
        while (run < size() && weight(run) < 1) {
            run++;
        }
        return run;
    }

    /** Weighs the latest rows anew, once it is known whether they show a change of the plant or a bad reading. */
    void setWeights(int latest, double weight) {
        for (int age = 0; age < latest; age++) {
            weights[slot(age)] = weight;
        }
    }

    private int slot(int age) {
        return (int) ((count - 1 - age) % CAPACITY);
    }
}
