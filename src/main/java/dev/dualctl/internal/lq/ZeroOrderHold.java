package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Matrix;

/** Samples ẋ = A x + B u exactly, for an input that is held between samples. */
public final class ZeroOrderHold {
    /** With a norm below ½, the first term left out is under 1e-22. */
    private static final int TAYLOR_TERMS = 18;

    private ZeroOrderHold() {}

    /** [A_d B_d; 0 I] = exp([A B; 0 0] T). The result is not finite if the plant grows too much within a sample. */
    public static LinearSystem sample(LinearSystem continuous, double seconds) {
        int d = continuous.states() + continuous.inputs();
        Matrix step = exponential(continuous.theta().padded(d, d).times(seconds));
        return LinearSystem.of(step.block(0, 0, continuous.states(), d));
    }

    /** Scaling and squaring of E = exp(M) − I, which keeps slow modes beside fast ones: (I + E)² = I + 2E + E². */
    private static Matrix exponential(Matrix m) {
        int squarings = Math.max(0, Math.getExponent(m.norm()) + 2);
        Matrix small = m.times(Math.scalb(1.0, -squarings));
        Matrix term = small;
        Matrix excess = small;
        for (int k = 2; k <= TAYLOR_TERMS; k++) {
            term = term.times(small).times(1.0 / k);
            excess = excess.plus(term);
        }
        for (int i = 0; i < squarings; i++) {
            excess = excess.times(excess).plus(2, excess);
        }
        return Matrix.identity(m.rows()).plus(excess);
    }
}
