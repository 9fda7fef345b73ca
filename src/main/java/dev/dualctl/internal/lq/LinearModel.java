package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Matrix;

/** x⁺ = A x + B u + c + w, with the offset c and white w of covariance {@code noise}. */
public record LinearModel(LinearSystem system, Matrix offset, Matrix noise) {
    /** A model with no offset. */
    public LinearModel(LinearSystem system, Matrix noise) {
        this(system, Matrix.zeros(system.states(), 1), noise);
    }

    /** Sets {@code next} to A x + B u + c. Allocates nothing. */
    public void predict(double[] state, double[] input, double[] next) {
        for (int i = 0; i < next.length; i++) {
            next[i] = offset.get(i, 0);
        }
        system.a().addProduct(1, state, next);
        system.b().addProduct(1, input, next);
    }
}
