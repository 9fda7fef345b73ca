package dev.dualctl.internal.config;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;

/** A value as a user gave it, in a file or as an argument. Each accessor returns it as one type, or refuses it. */
interface Source {
    /** A refusal of this value, to be thrown. */
    BadInputException refuse(String problem);

    /** A finite number. */
    double number();

    /** A whole number within the bounds. */
    long integer(long min, long max);

    MatrixForm form();

    /** A column: a list of numbers, or one number for every entry. */
    default Matrix vector(int size) {
        return form().vector(size);
    }

    /** A matrix in any of its {@linkplain MatrixForm forms}. */
    default Matrix matrix(int rows, int columns) {
        return form().matrix(rows, columns);
    }

    /** A symmetric matrix; asymmetry at the level of rounding is removed. */
    default Matrix symmetric(int size) {
        Matrix matrix = matrix(size, size);
        if (!Symmetric.isSymmetric(matrix)) {
            throw refuse("expected a symmetric matrix, found " + MatrixForm.describe(matrix));
        }
        return matrix.equals(matrix.transpose()) ? matrix : matrix.symmetrised();
    }

    default Matrix semidefinite(int size) {
        Matrix matrix = symmetric(size);
        if (!Symmetric.isPositiveSemidefinite(matrix)) {
            throw refuse("expected a positive semidefinite matrix, found " + MatrixForm.describe(matrix));
        }
        return matrix;
    }

    default Matrix definite(int size) {
        Matrix matrix = symmetric(size);
        if (!Symmetric.isPositiveDefinite(matrix)) {
            throw refuse("expected a positive definite matrix, found " + MatrixForm.describe(matrix));
        }
        return matrix;
    }
}
