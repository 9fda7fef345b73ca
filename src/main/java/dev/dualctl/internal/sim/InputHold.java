package dev.dualctl.internal.sim;

import dev.dualctl.internal.base.Noise;

/** The plant's end of a link with late replies: it holds its last input until a reply comes in time. */
public final class InputHold {
    private final Lateness lateness;
    private final Noise noise;
    private final double[] applied;
    private int lateToGo;

    /** One seed makes the same replies late whatever they are, so runs can be paired. */
    public InputHold(Lateness lateness, int inputs, long seed) {
        this.lateness = lateness;
        noise = new Noise(seed, Noise.Stream.LATENESS);
        applied = new double[inputs];
    }

    /** The input that the plant applies at the step that this reply was for. */
    public double[] apply(double[] reply) {
        if (lateToGo > 0) {
            lateToGo--;
            return applied;
        }
        System.arraycopy(reply, 0, applied, 0, applied.length);
        // A burst follows a timely reply with the probability p for which share = p L / (1 + p L), L the mean length.
        double meanBurst = (1 + lateness.longestBurst()) / 2.0;
        if (noise.uniform() < lateness.lateShare() / (1 - lateness.lateShare()) / meanBurst) {
            lateToGo = 1 + (int) (noise.uniform() * lateness.longestBurst());
        }
        return applied;
    }

    /** The input that the plant applied last. */
    public double[] applied() {
        return applied;
    }
}
