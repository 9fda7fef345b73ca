package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import java.util.List;

/**
 * A model of low order: x⁺ = A x + B u and y = C x, with each input some steps late.
 *
 * @param sensorNoise the standard deviation of each output's error of prediction, as a column
 */
public record Realisation(LinearSystem system, Matrix c, List<Integer> delays, Matrix sensorNoise) {
    /** C (I − A)⁻¹ B. It is an {@link ArithmeticException} for an exact integrator. */
    public Matrix steadyGain() {
        return c.times(Linear.solve(Matrix.identity(system.states()).minus(system.a()), system.b()));
    }
}
