package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;

/**
 * How far each input has been since a plant test began. A model is sure of itself far beyond its data, and wrongly so, and no real plant
 * is linear. So each wave stays near to this span, and a test begins gently whatever is known.
 */
public final class InputSpan implements Stateful {
    /** A wave may go this share of the span beyond each of its ends. */
    private static final double WIDENING = 0.6;

    /** It may always go this share of an input's tolerance beyond them, unless a first move is given. */
    private static final double FIRST_MOVE = 0.125;

    /** An input is on new ground beyond this share of what a wave may add to its span, and has escaped the wave's plan beyond the next. */
    private static final double NEW_GROUND = 0.25;

    private static final double ESCAPE = 1.5;

    private final double[] firstMove;
    private final double[] least;
    private final double[] most;

    /** The span when the last design was asked for. */
    private final double[] leastThen;

    private final double[] mostThen;

    public InputSpan(Settings settings) {

        least = settings.initialInput();
        most = settings.initialInput();
        leastThen = settings.initialInput();
        mostThen = settings.initialInput();
        firstMove = settings.firstMove()
                .orElse(Models.tolerances(settings.cost())
                        .block(settings.stateCount(), 0, least.length, 1)
                        .times(FIRST_MOVE))
                .toArray();
    }

    public void beginAt(double[] input) {
        Kernels.copy(input, least);
        Kernels.copy(input, most);
    }

    /** Allocates nothing. */
    public void observe(double[] input) {
        for (int j = 0; j < least.length; j++) {
            least[j] = Math.min(least[j], input[j]);
            most[j] = Math.max(most[j], input[j]);
        }
    }

    /** A design is asked for. Returns the least and the most that its wave may take each input to. */
    public Matrix grant() {
        Kernels.copy(least, leastThen);
        Kernels.copy(most, mostThen);
        return Matrix.of(least.length, 2, (j, end) -> end == 0 ? least[j] - widening(j) : most[j] + widening(j));
    }

    /** Whether an input has since been where the model has no data. */
    public boolean isOnNewGround() {
        return hasGrown(NEW_GROUND);
    }

    /** Whether one has gone further than the wave explains, as when the feedback has a wrong sign in a weak direction. */
    public boolean hasEscaped() {
        return hasGrown(ESCAPE);
    }

    private boolean hasGrown(double share) {
        for (int j = 0; j < least.length; j++) {
            if (Math.max(leastThen[j] - least[j], most[j] - mostThen[j]) > share * widening(j)) {
                return true;
            }
        }
        return false;
    }

    private double widening(int input) {
        return Math.max(firstMove[input], WIDENING * (mostThen[input] - leastThen[input]));
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("least", least);
        archive.numbers("most", most);
        archive.numbers("leastThen", leastThen);
        archive.numbers("mostThen", mostThen);
    }
}
