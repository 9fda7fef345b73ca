package dev.dualctl.internal.settings;

import dev.dualctl.internal.linalg.Matrix;
import java.util.stream.IntStream;

/**
 * What decides the inputs where the setpoints leave them freedom. Each part is a column, with NaN for an input that it says nothing of.
 *
 * @param preferred where spare freedom should take each input
 * @param held where someone else holds an input. Only the settings of a design have this and the next.
 * @param present where the inputs are, while a signal is off control or an input is held. Without a preference they then stay there.
 */
public record Allocation(Matrix preferred, Matrix held, Matrix present) {
    public static Allocation none(int inputs) {
        Matrix nothing = Matrix.of(inputs, 1, (j, unused) -> Double.NaN);
        return new Allocation(nothing, nothing, nothing);
    }

    public boolean prefers(int input) {
        return !Double.isNaN(preferred.get(input, 0));
    }

    public boolean prefersAny() {
        return IntStream.range(0, preferred.rows()).anyMatch(this::prefers);
    }

    public boolean isHeld(int input) {
        return !Double.isNaN(held.get(input, 0));
    }

    /** How many inputs the controller may move. */
    public int freeInputs() {
        return (int)
                IntStream.range(0, held.rows()).filter(input -> !isHeld(input)).count();
    }

    /** Whether a signal is off control or an input is held. */
    public boolean isPartial() {
        return present.isFinite();
    }

    /** Where each input is to be if nothing else decides: as preferred, or else as it is, or else at zero. */
    public Matrix anchor() {
        return Matrix.of(
                preferred.rows(),
                1,
                (j, unused) -> prefers(j) ? preferred.get(j, 0) : isPartial() ? present.get(j, 0) : 0);
    }
}
