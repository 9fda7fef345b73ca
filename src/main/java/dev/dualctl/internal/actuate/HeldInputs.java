package dev.dualctl.internal.actuate;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Mode;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;

/**
 * The inputs that the controller cannot move as it likes: single ones in manual, and those that something downstream holds back, such as an
 * override or a clamp. One is held back when what is applied stays where it is, short of what is sent. It allocates nothing.
 */
final class HeldInputs implements Stateful {
    /** That must last for this many steps, which a lag or a late reply does not. */
    private static final int STEPS = 8;

    /** What is applied stays where it is if it moves by less than this share of what it lacks. */
    private static final double STILL = 0.1;

    /** An input that is held back is asked for this share of its tolerance more, so that its release shows. It must lack a fifth of that. */
    private static final double PUSH = 0.05;

    private final double[] pushes;
    private final double[] applied;

    /** For how many steps each has stayed short of what is sent; negative where that is less. */
    private final int[] stepsShort;

    /** +1 or −1 for the way in which each is held back, or 0; and where. That lasts until it gets further. */
    private final int[] sides;

    private final double[] edges;

    private long manual;

    HeldInputs(Settings settings) {
        pushes = Symmetric.deviations(settings.cost().r());
        Arrays.setAll(pushes, j -> PUSH / pushes[j]);
        applied = new double[pushes.length];
        stepsShort = new int[pushes.length];
        sides = new int[pushes.length];
        edges = new double[pushes.length];
    }

    /** Takes in a usable sample, and the input that was sent before it. */
    void observe(Sample sample, double[] sent) {
        manual = sample.manualInputs;
        for (int j = 0; j < applied.length; j++) {
            double lack = sample.hasApplied && !sample.isManual(j) ? sent[j] - sample.applied[j] : 0;
            boolean stays =
                    Math.abs(lack) > pushes[j] / 5 && Math.abs(sample.applied[j] - applied[j]) < STILL * Math.abs(lack);
            int side = stays ? (int) Math.signum(lack) : 0;
            stepsShort[j] = side * Math.min(STEPS, Math.max(0, side * stepsShort[j]) + 1);
            applied[j] = sample.hasApplied ? sample.applied[j] : sent[j];
            sides[j] = Math.abs(stepsShort[j]) == STEPS
                    ? side
                    : sample.isManual(j) || sides[j] * (applied[j] - edges[j]) > pushes[j] / 5 ? 0 : sides[j];
            edges[j] = side != 0 && side == sides[j] ? applied[j] : edges[j];
        }
    }

    boolean isManual(int input) {
        return Mode.has(manual, input);
    }

    boolean isHeld(int input) {
        return isManual(input) || (sides[input] != 0 && Math.abs(applied[input] - edges[input]) < pushes[input]);
    }

    /** How far an input can go on a side of +1 or −1; infinite unless it is held. */
    double edge(int input, int side) {
        return isManual(input) ? applied[input] : sides[input] == side ? edges[input] : side * Double.POSITIVE_INFINITY;
    }

    /** A bound of an input, moved to where the input can be. */
    double narrowed(int input, double bound) {
        return Math.min(edge(input, 1), Math.max(edge(input, -1), bound));
    }

    /**
     * What to send of an input that was planned at the edge where it is held back. It goes on asking, since it may only be a sticky valve.
     *
     * @param asked what the law asks by itself
     */
    double pushing(int input, double planned, double asked) {
        int side = sides[input];
        return side == 0 || side * (planned - edges[input]) < -pushes[input] / 5
                ? planned
                : edges[input] + side * Math.max(pushes[input], side * (asked - edges[input]));
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("applied", applied);
        archive.counts("stepsShort", stepsShort);
        archive.counts("sides", sides);
        archive.numbers("edges", edges);
        manual = archive.count("manual", manual);
    }
}
