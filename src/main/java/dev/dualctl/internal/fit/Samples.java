package dev.dualctl.internal.fit;

/** The complete samples of a recording, each with its place in the source and whether it directly follows the one before. */
final class Samples implements AutoCloseable {
    /** Receives samples in the order of time. */
    interface Visitor {
        /** The array begins with the signals, and is reused. */
        void sample(long index, double[] signals);
    }

    private final int signals;
    private final Spool spool;
    private final double[] row;

    Samples(int signals) {
        this.signals = signals;
        row = new double[signals + 2];
        spool = new Spool(row.length);
    }

    /** @param place its line or its step */
    void add(double[] values, long place, boolean follows) {
        System.arraycopy(values, 0, row, 0, signals);
        row[signals] = (double) place;
        row[signals + 1] = follows ? 1 : 0;
        spool.add(row);
    }

    long size() {
        return spool.size();
    }

    void forEach(Visitor visitor) {
        long[] index = {0};
        spool.forEach(sample -> visitor.sample(index[0]++, sample));
    }

    /** Of a sample that a visitor has been given. */
    long place(double[] sample) {
        return (long) sample[signals];
    }

    boolean follows(double[] sample) {
        return sample[signals + 1] == 1;
    }

    @Override
    public void close() {
        spool.close();
    }
}
