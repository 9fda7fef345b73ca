package dev.dualctl.internal.settings;

import dev.dualctl.internal.linalg.Matrix;
import java.util.Optional;

/**
 * What a user who has no model and no gain may still know about the plant.
 *
 * @param signs the sign of each input's lasting effect on each measured signal, n×m, with 0 for unknown
 * @param firstMove the size of each input's first test move, as a column
 * @param startInput where the inputs are at the start, as a column, if not at the safe input
 */
public record Hints(Matrix signs, Optional<Matrix> firstMove, Optional<Matrix> startInput) {
    static Hints none(int states, int inputs) {
        return new Hints(Matrix.zeros(states, inputs), Optional.empty(), Optional.empty());
    }
}
