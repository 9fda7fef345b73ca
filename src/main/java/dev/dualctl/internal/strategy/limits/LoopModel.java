package dev.dualctl.internal.strategy.limits;

import dev.dualctl.internal.actuate.Constraints;
import dev.dualctl.internal.linalg.Matrix;
import java.util.Optional;

/** A model under a law, as a system in the w of {@code Constraints}. A row is a linear function of w. */
interface LoopModel {
    /** The law's input, with no probe. */
    double[] input(int input);

    double[] state(int state);

    /** Makes a row on the next w one on the present w, and sets what it makes of an addition to the present input. */
    void stepBack(double[] row, double[] onInputs);

    /** The variance that the noise of one step gives a row on the next w. */
    double variance(double[] row);

    /** Where a measured signal, or after those an input, comes to rest. */
    Rest rest(int signal);

    /** How each measured signal has answered a step of each input after so many steps, with no feedback. */
    Matrix stepResponse(int steps);

    /**
     * A signal at rest.
     *
     * @param free as a row on w
     * @param lasting what a lasting addition to each input adds to it, as a row
     * @param steps how far ahead that is taken, if it is not exact
     */
    record Rest(Matrix free, Matrix lasting, int steps) {}

    /** What gives F again for these rows, where that is worth it. */
    default Optional<Constraints.Derivation> derivation(Matrix rows) {
        return Optional.empty();
    }
}
