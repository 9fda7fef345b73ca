package dev.dualctl.internal.sense;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Matrix;

/** Counts the steps at which the plant kept an old input because a reply was late, and the lengths of their bursts. */
public final class LateReplies implements Stateful {
    /** A longer burst counts as this long: no feedback rides it out, and no model predicts that far. */
    private static final int MAX_BURST = 32;

    /** The counts halve after so many timely replies, so that a link that has recovered is trusted again. */
    private static final double HALF_LIFE = 20_000;

    /** Inputs that differ by less than this share are the same: a wire may have rounded them to float32. */
    private static final double ROUNDING = 1e-6;

    /** Entry j counts the bursts that were longer than j steps. */
    private final double[] longerThan = new double[MAX_BURST];

    /** The last few inputs that were sent, as a ring. */
    private final double[][] sent;

    private long replies;
    private long lastT;
    private double timely;
    private int burst;

    public LateReplies(int inputs) {
        sent = new double[MAX_BURST][inputs];
    }

    /**
     * Takes in a usable sample, and returns whether the reply before it was late.
     *
     * @param seemsLate whether the state moved as if the last reply had been late
     */
    public boolean observe(Sample sample, boolean seemsLate) {
        boolean late = isLate(sample, seemsLate);
        if (replies > 0 && !sample.reconnected) {
            long skipped = Math.min(MAX_BURST, Math.max(0, sample.t - lastT - 1));
            for (long i = skipped + (late ? 1 : 0); i > 0; i--) {
                countLate();
            }
            if (!late) {
                countTimely();
            }
        }
        lastT = sample.t;
        return late;
    }

    public void replied(double[] input) {
        System.arraycopy(input, 0, sent[(int) (replies++ % sent.length)], 0, input.length);
    }

    public double timelyReplies() {
        return timely;
    }

    /** For j = 1, 2, …: the share of timely replies that the plant went on to hold for j more steps, or longer. */
    public Matrix heldShares() {
        int longest = 0;
        while (longest < MAX_BURST && longerThan[longest] > 0) {
            longest++;
        }
        return Matrix.of(longest, 1, (j, column) -> Math.min(1, longerThan[j] / Math.max(1, timely)));
    }

    /** An applied input that was never sent is the plant's own doing, such as a limit, and no late reply. */
    private boolean isLate(Sample sample, boolean seemsLate) {
        if (!sample.hasApplied) {
            return sample.interrupted || seemsLate;
        }
        for (int age = 0; age < Math.min(replies, sent.length); age++) {
            if (isSame(sample.applied, sent(age))) {
                return age > 0;
            }
        }
        return false;
    }

    private double[] sent(int age) {
        return sent[(int) ((replies - 1 - age) % sent.length)];
    }

    private void countLate() {
        if (burst < MAX_BURST) {
            longerThan[burst++]++;
        }
    }

    private void countTimely() {
        burst = 0;
        if (++timely > 2 * HALF_LIFE) {
            timely /= 2;
            for (int j = 0; j < MAX_BURST; j++) {
                longerThan[j] /= 2;
            }
        }
    }

    private static boolean isSame(double[] a, double[] b) {
        for (int i = 0; i < a.length; i++) {
            if (Math.abs(a[i] - b[i]) > ROUNDING * Math.abs(b[i])) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("longerThan", longerThan);
        lastT = archive.count("lastT", lastT);
        timely = archive.number("timely", timely);
        burst = archive.count("burst", burst);
        archive.ring("sent", (int) Math.min(replies, sent.length), sent[0].length, this::sent, this::replied);
    }
}
