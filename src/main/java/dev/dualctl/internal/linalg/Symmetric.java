package dev.dualctl.internal.linalg;

import java.util.Arrays;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * Factors, inverses and tests of symmetric matrices. Every threshold is relative to the matrix's own diagonal, so a
 * change of units changes no verdict. Failure is an {@link ArithmeticException}.
 */
public final class Symmetric {
    /** M = V diag(values) Vᵀ, with the values falling and the vectors as V's columns. */
    public record Eigen(Matrix values, Matrix vectors) {
        public double largest() {
            return values.get(0, 0);
        }

        public double smallest() {
            return values.get(values.rows() - 1, 0);
        }
    }

    /** What is left of a diagonal entry after elimination counts as zero below this share of it. */
    private static final double RANK_TOLERANCE = 1e-13;

    /** How far typed or computed entries may be off, relative to the diagonal, and still pass as rounding. */
    private static final double ROUNDING = 1e-9;

    private Symmetric() {}

    public static boolean isSymmetric(Matrix m) {
        for (int i = 0; i < m.rows(); i++) {
            for (int j = 0; j < i; j++) {
                double scale = Math.max(Math.sqrt(Math.abs(m.get(i, i) * m.get(j, j))), Math.abs(m.get(i, j)));
                if (Math.abs(m.get(i, j) - m.get(j, i)) > ROUNDING * scale) {
                    return false;
                }
            }
        }
        return true;
    }

    public static boolean isPositiveDefinite(Matrix m) {
        Matrix root = root(m);
        for (int i = 0; i < m.rows(); i++) {
            if (!(root.get(i, i) > 0)) {
                return false;
            }
        }
        return true;
    }

    /** Whether no eigenvalue is negative beyond rounding. */
    public static boolean isPositiveSemidefinite(Matrix m) {
        int n = m.rows();
        for (int i = 0; i < n; i++) {
            if (m.get(i, i) == 0 && !m.block(i, 0, 1, n).isZero()) {
                return false;
            }
        }
        return isPositiveDefinite(Matrix.of(
                n, n, (i, j) -> i != j ? m.get(i, j) : m.get(i, i) == 0 ? 1 : m.get(i, i) * (1 + ROUNDING)));
    }

    /**
     * The lower triangular L with L Lᵀ = M, for a positive semidefinite M. A direction that M lacks, or in which it is
     * negative, gives a column of zeros.
     */
    public static Matrix root(Matrix m) {
        int n = m.rows();
        double[] l = new double[n * n];
        for (int j = 0; j < n; j++) {
            for (int i = j; i < n; i++) {
                double rest = m.get(i, j);
                for (int k = 0; k < j; k++) {
                    rest -= l[i * n + k] * l[j * n + k];
                }
                if (i == j && !(rest > RANK_TOLERANCE * Math.abs(m.get(j, j)))) {
                    break;
                }
                l[i * n + j] = i == j ? Math.sqrt(rest) : rest / l[j * n + j];
            }
        }
        return Matrix.copyOf(n, n, l, 0);
    }

    /** M⁻¹ B for a positive definite M. */
    public static Matrix solve(Matrix m, Matrix b) {
        Matrix root = root(m);
        return Triangular.solveUpper(root.transpose(), Triangular.solveLower(root, b));
    }

    /** M⁻¹ for a positive definite M. */
    /** L⁻ᵀ for m = L Lᵀ, which takes x to the v with vᵀ m v = ‖x‖². */
    public static Matrix inverseRoot(Matrix m) {
        return Triangular.solveUpper(root(m).transpose(), Matrix.identity(m.rows()));
    }

    public static Matrix inverse(Matrix m) {
        return solve(m, Matrix.identity(m.rows())).symmetrised();
    }

    /** Eigenvalues depend on units: scale M first where its rows have different ones. */
    public static Eigen eigen(Matrix m) {
        double scale = m.norm();
        if (scale == 0) {
            return new Eigen(Matrix.zeros(m.rows(), 1), Matrix.identity(m.rows()));
        }
        Matrix scaled = m.symmetrised().times(1 / scale);
        try {
            return eigen(scaled, 0, scale);
        } catch (ArithmeticException stalled) {
            // The iteration can stall on eigenvalues that are mere rounding, and a shift moves them away from zero.
            return eigen(scaled, 1, scale);
        }
    }

    private static Eigen eigen(Matrix scaled, double shift, double scale) {
        EigenDecomposition eigen = Linear.decompose(scaled.plus(shift, Matrix.identity(scaled.rows())));
        double[] values = eigen.getRealEigenvalues();
        return new Eigen(
                Matrix.of(values.length, 1, (i, j) -> (values[i] - shift) * scale),
                Matrix.of(eigen.getV().getData()));
    }

    /** The square roots of the diagonal: each signal's deviation, when M is a covariance. */
    public static double[] deviations(Matrix m) {
        double[] roots = new double[m.rows()];
        Arrays.setAll(roots, i -> Math.sqrt(Math.max(0, m.get(i, i))));
        return roots;
    }
}
