package dev.dualctl.internal.estimate;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.linalg.Triangular;

/**
 * The posterior of the regression y = θ z + w: vec θ is normal about θ̂ with covariance Λ⁻¹ ⊗ Σw. In a controller z is
 * (s, u), where s is the state with its history, and y is the next measured state.
 *
 * @param theta θ̂
 * @param root the upper triangular R with RᵀR = Λ
 * @param noise Σw, given or estimated
 * @param samples the number of transitions seen
 * @param affine whether z begins with a constant 1, whose coefficient is the offset c
 */
public record Estimate(Matrix theta, Matrix root, Matrix noise, long samples, boolean affine) {
    /** Λ. */
    public Matrix information() {
        return root.transpose().times(root);
    }

    /** Λ⁻¹. The variance of θ[i][j] is Σw[i][i] times its entry [j][j]. */
    public Matrix uncertainty() {
        Matrix inverse = Triangular.solveUpper(root, Matrix.identity(root.rows()));
        return inverse.times(inverse.transpose());
    }

    /** Whether a column of θ is surely not zero. */
    public boolean isSignificant(int column) {
        Matrix effect = theta.block(0, column, theta.rows(), 1);
        double score =
                effect.dot(Symmetric.solve(noise, effect)) / uncertainty().get(column, column);
        return score > ChiSquare.rarelyExceeded(theta.rows());
    }

    /** c, which is zero unless the estimate is affine. */
    public Matrix offset() {
        return affine ? theta.block(0, 0, theta.rows(), 1) : Matrix.zeros(theta.rows(), 1);
    }

    /** The marginal posterior of θ without the offset. The constant comes first so that this is a block of R. */
    public Estimate withoutOffset() {
        int d = theta.columns() - 1;
        return affine
                ? new Estimate(theta.block(0, 1, theta.rows(), d), root.block(1, 1, d, d), noise, samples, false)
                : this;
    }
}
