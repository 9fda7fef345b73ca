package dev.dualctl.internal.linalg;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/** Equations and eigenvalues of general square matrices. Failure is an {@link ArithmeticException}. */
public final class Linear {
    private Linear() {}

    /**
     * A⁻¹ B, by elimination with partial pivoting. Only an exactly zero pivot counts as singular, so units do not
     * matter. It works on a flat array because every Riccati solution spends most of its time here.
     */
    public static Matrix solve(Matrix a, Matrix b) {
        int n = a.rows();
        int width = n + b.columns();
        double[] rows = a.beside(b).toArray();
        for (int k = 0; k < n; k++) {
            int pivot = k;
            for (int i = k + 1; i < n; i++) {
                pivot = Math.abs(rows[i * width + k]) > Math.abs(rows[pivot * width + k]) ? i : pivot;
            }
            for (int j = k; j < width; j++) {
                double entry = rows[pivot * width + j];
                rows[pivot * width + j] = rows[k * width + j];
                rows[k * width + j] = entry;
            }
            for (int i = k + 1; i < n; i++) {
                double factor = rows[i * width + k] / rows[k * width + k];
                for (int j = k + 1; j < width; j++) {
                    rows[i * width + j] -= factor * rows[k * width + j];
                }
            }
        }
        Matrix reduced = Matrix.copyOf(n, width, rows, 0);
        return Triangular.solveUpper(reduced.block(0, 0, n, n), reduced.block(0, n, n, b.columns()));
    }

    /** The eigenvalues, in no particular order. */
    public static Complex[] eigenvalues(Matrix a) {
        Matrix balanced = balanced(a);
        double scale = balanced.norm();
        Complex[] values = new Complex[a.rows()];
        if (scale == 0) {
            Arrays.fill(values, Complex.ZERO);
            return values;
        }
        EigenDecomposition eigen = decompose(balanced.times(1 / scale));
        Arrays.setAll(values, i -> new Complex(eigen.getRealEigenvalue(i), eigen.getImagEigenvalue(i)).multiply(scale));
        return values;
    }

    public static double spectralRadius(Matrix a) {
        return Arrays.stream(eigenvalues(a)).mapToDouble(Complex::abs).max().orElse(0);
    }

    /** D⁻¹ A D for a diagonal D that evens out the rows and columns, and so takes the states' units out of A. */
    private static Matrix balanced(Matrix a) {
        int n = a.rows();
        double[] scale = new double[n];
        Arrays.fill(scale, 1);
        for (int pass = 0; pass < 8; pass++) {
            for (int i = 0; i < n; i++) {
                double row = 0;
                double column = 0;
                for (int j = 0; j < n; j++) {
                    row += i == j ? 0 : Math.abs(a.get(i, j)) * scale[j];
                    column += i == j ? 0 : Math.abs(a.get(j, i)) / scale[j];
                }
                if (row > 0 && column > 0) {
                    scale[i] = Math.scalb(1.0, Math.max(-200, Math.min(200, Math.getExponent(row / column) / 2)));
                }
            }
        }
        return Matrix.of(n, n, (i, j) -> a.get(i, j) * scale[j] / scale[i]);
    }

    static EigenDecomposition decompose(Matrix a) {
        if (!a.isFinite()) {
            throw new ArithmeticException("no eigenvalues for " + a);
        }
        try {
            return new EigenDecomposition(commons(a));
        } catch (IllegalStateException e) {
            throw new ArithmeticException("the eigenvalues did not converge for " + a);
        }
    }

    private static RealMatrix commons(Matrix matrix) {
        return new Array2DRowRealMatrix(matrix.toRows(), false);
    }
}
