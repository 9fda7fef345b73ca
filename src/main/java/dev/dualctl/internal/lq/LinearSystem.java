package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Matrix;

/** x⁺ = A x + B u. */
public record LinearSystem(Matrix a, Matrix b) {
    public LinearSystem {
        if (a.rows() != a.columns() || b.rows() != a.rows()) {
            throw new IllegalArgumentException("A and B do not fit: A=" + a.shape() + " B=" + b.shape());
        }
    }

    /** Splits θ = [A B]. */
    public static LinearSystem of(Matrix theta) {
        int n = theta.rows();
        return new LinearSystem(theta.block(0, 0, n, n), theta.block(0, n, n, theta.columns() - n));
    }

    public int states() {
        return a.rows();
    }

    public int inputs() {
        return b.columns();
    }

    /** θ = [A B]. */
    public Matrix theta() {
        return a.beside(b);
    }

    /** F = A − B K. */
    public Matrix closedLoop(Matrix gain) {
        return a.minus(b.times(gain));
    }
}
