package dev.dualctl.internal.estimate;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.linalg.Triangular;
import dev.dualctl.internal.sense.RegressorLayout;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The posterior of the regression y = θ z + w: vec θ is normal about θ̂ with covariance Λ⁻¹ ⊗ Σw. In a controller z is
 * (s, u), where s is the state with its history, and y is the next measured state.
 *
 * @param theta θ̂
 * @param root the upper triangular R with RᵀR = Λ
 * @param noise Σw, given or estimated
 * @param samples the number of transitions seen
 * @param affine whether z begins with a constant 1, whose coefficient is the offset c
 * @param parameters the posterior itself, where the model has a known structure. Its rows then differ in what is known of them, and Λ
 *     is their mean in this sense: zᵀΛ⁻¹z is what the model's errors add to a prediction's variance, as a mean share of the noise's.
 */
public record Estimate(
        Matrix theta, Matrix root, Matrix noise, long samples, boolean affine, Optional<ParameterEstimate> parameters) {
    /** Of a model with no known structure. */
    public Estimate(Matrix theta, Matrix root, Matrix noise, long samples, boolean affine) {
        this(theta, root, noise, samples, affine, Optional.empty());
    }

    /** Λ. */
    public Matrix information() {
        return root.transpose().times(root);
    }

    /** Λ⁻¹. The variance of θ[i][j] is Σw[i][i] times its entry [j][j]. */
    public Matrix uncertainty() {
        Matrix inverse = Triangular.solveUpper(root, Matrix.identity(root.rows()));
        return inverse.times(inverse.transpose());
    }

    /** A draw of θ − θ̂ from the posterior: Σw^½ E R⁻ᵀ with standard normal E. */
    public Matrix plausibleError(Noise random) {
        Matrix draw = Matrix.normal(random, root.rows(), theta.rows());
        return Symmetric.root(noise).times(Triangular.solveUpper(root, draw).transpose());
    }

    /** Whether a column of θ is surely not zero. */
    public boolean isSignificant(int column) {
        return chiSquare(column) > ChiSquare.rarelyExceeded(theta.rows());
    }

    /** Whether an input's present value, or one of its past ones, has a coefficient whose χ² exceeds {@code bar}. */
    public boolean showsEffect(RegressorLayout layout, int input, double bar) {
        return IntStream.rangeClosed(0, layout.history())
                .anyMatch(lag -> chiSquare(layout.input(lag) + input - (affine ? 0 : 1)) > bar);
    }

    /** Whether any input does. */
    public boolean showsAnyEffect(RegressorLayout layout, double bar) {
        return IntStream.range(0, layout.inputs()).anyMatch(input -> showsEffect(layout, input, bar));
    }

    /** The Wald statistic θ_jᵀ Σw⁻¹ θ_j / Λ⁻¹[j][j] of a column: χ² with one term for each row, if the column is zero. */
    private double chiSquare(int column) {
        Matrix effect = theta.block(0, column, theta.rows(), 1);
        return effect.dot(Symmetric.solve(noise, effect)) / uncertainty().get(column, column);
    }

    /** c, which is zero unless the estimate is affine. */
    public Matrix offset() {
        return affine ? theta.block(0, 0, theta.rows(), 1) : Matrix.zeros(theta.rows(), 1);
    }

    /** The marginal posterior of θ without the offset. The constant comes first so that this is a block of R. */
    public Estimate withoutOffset() {
        int d = theta.columns() - 1;
        return affine
                ? new Estimate(
                        theta.block(0, 1, theta.rows(), d), root.block(1, 1, d, d), noise, samples, false, parameters)
                : this;
    }
}
