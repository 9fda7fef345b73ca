package dev.dualctl.internal.linalg;

/** Substitution with triangular matrices. A zero on the diagonal is an {@link ArithmeticException}. */
public final class Triangular {
    private Triangular() {}

    /** L⁻¹ B. */
    public static Matrix solveLower(Matrix lower, Matrix b) {
        double[] x = b.toArray();
        for (int i = 0; i < lower.rows(); i++) {
            substitute(lower, x, b.columns(), i, 0, i);
        }
        return Matrix.copyOf(b.rows(), b.columns(), x, 0);
    }

    /** U⁻¹ B. */
    public static Matrix solveUpper(Matrix upper, Matrix b) {
        double[] x = b.toArray();
        for (int i = upper.rows() - 1; i >= 0; i--) {
            substitute(upper, x, b.columns(), i, i + 1, upper.rows());
        }
        return Matrix.copyOf(b.rows(), b.columns(), x, 0);
    }

    /** Solves for one row of x, given the rows from {@code first} up to {@code end}. */
    private static void substitute(Matrix t, double[] x, int width, int row, int first, int end) {
        double pivot = t.get(row, row);
        if (pivot == 0) {
            throw new ArithmeticException("singular matrix: pivot " + (row + 1) + " of " + t.rows() + " is zero");
        }
        for (int j = 0; j < width; j++) {
            double rest = x[row * width + j];
            for (int k = first; k < end; k++) {
                rest -= t.get(row, k) * x[k * width + j];
            }
            x[row * width + j] = rest / pivot;
        }
    }
}
