package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Matrix;

/** The stage cost xᵀQ x + uᵀR u + 2 xᵀN u. */
public record Cost(Matrix q, Matrix r, Matrix cross) {
    /** A cost with no cross term. */
    public Cost(Matrix q, Matrix r) {
        this(q, r, Matrix.zeros(q.rows(), r.rows()));
    }

    /** Splits a weight on z = (x, u). */
    public static Cost of(Matrix weight, int states) {
        int n = states;
        int m = weight.rows() - n;
        return new Cost(weight.block(0, 0, n, n), weight.block(n, n, m, m), weight.block(0, n, n, m));
    }

    /** [Q N; Nᵀ R], the weight on z = (x, u). */
    public Matrix weight() {
        return q.beside(cross).above(cross.transpose().beside(r));
    }

    /** The weight on x when u = −K x. */
    public Matrix underGain(Matrix gain) {
        return Matrix.identity(q.rows()).beside(gain.transpose().times(-1)).sandwich(weight());
    }

    /** xᵀQ x, for a column x. */
    public double ofState(Matrix state) {
        return state.dot(q.times(state));
    }

    /** The cost of one step. Allocates nothing. */
    public double at(double[] state, double[] input) {
        return q.form(state, state) + r.form(input, input) + 2 * cross.form(state, input);
    }
}
