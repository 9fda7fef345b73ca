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

    /** What a row makes of a setpoint that is higher by 1. */
    double onSetpoint(double[] row, int state);

    /** What gives F again for these rows, where that is worth it. */
    default Optional<Constraints.Derivation> derivation(Matrix rows) {
        return Optional.empty();
    }
}
