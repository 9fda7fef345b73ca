package dev.dualctl.internal.linalg;

/** A matrix of complex numbers, such as a frequency response. */
public record ComplexMatrix(Matrix real, Matrix imaginary) {
    public static ComplexMatrix of(Matrix real) {
        return new ComplexMatrix(real, Matrix.zeros(real.rows(), real.columns()));
    }

    public int rows() {
        return real.rows();
    }

    public int columns() {
        return real.columns();
    }

    public ComplexMatrix plus(ComplexMatrix other) {
        return new ComplexMatrix(real.plus(other.real), imaginary.plus(other.imaginary));
    }

    /** This matrix times the number a + b i. */
    public ComplexMatrix times(double a, double b) {
        return new ComplexMatrix(
                real.times(a).plus(-b, imaginary), imaginary.times(a).plus(b, real));
    }

    public ComplexMatrix times(ComplexMatrix other) {
        return new ComplexMatrix(
                real.times(other.real).minus(imaginary.times(other.imaginary)),
                real.times(other.imaginary).plus(imaginary.times(other.real)));
    }

    /** Some of its columns. */
    public ComplexMatrix columns(int first, int count) {
        return new ComplexMatrix(real.block(0, first, rows(), count), imaginary.block(0, first, rows(), count));
    }

    public ComplexMatrix above(ComplexMatrix lower) {
        return new ComplexMatrix(real.above(lower.real), imaginary.above(lower.imaginary));
    }

    public ComplexMatrix beside(ComplexMatrix right) {
        return new ComplexMatrix(real.beside(right.real), imaginary.beside(right.imaginary));
    }

    /** The real matrix that maps (Re v, Im v) to (Re M v, Im M v). */
    public Matrix embedded() {
        return real.beside(imaginary.times(-1)).above(imaginary.beside(real));
    }

    /** M⁻¹ B for this M. */
    public ComplexMatrix solve(ComplexMatrix b) {
        Matrix both = Linear.solve(embedded(), b.real.above(b.imaginary));
        return new ComplexMatrix(both.block(0, 0, rows(), b.columns()), both.block(rows(), 0, rows(), b.columns()));
    }

    /** Re(M Mᴴ). */
    public Matrix power() {
        Matrix both = real.beside(imaginary);
        return both.times(both.transpose());
    }

    /** The square of the Frobenius norm. */
    public double energy() {
        return real.dot(real) + imaginary.dot(imaginary);
    }

    /** Mᴴ. */
    public ComplexMatrix adjoint() {
        return new ComplexMatrix(real.transpose(), imaginary.transpose().times(-1));
    }

    /** The real matrix on (Re v, Im v) whose quadratic form is ‖M v‖². */
    public Matrix gram() {
        return adjoint().times(this).embedded().symmetrised();
    }

    /** Some of its rows. */
    public ComplexMatrix rows(int first, int count) {
        return new ComplexMatrix(real.block(first, 0, count, columns()), imaginary.block(first, 0, count, columns()));
    }

    /** The column whose real part is above its imaginary one in a real column. */
    public static ComplexMatrix ofHalves(Matrix column) {
        int size = column.rows() / 2;
        return new ComplexMatrix(column.block(0, 0, size, 1), column.block(size, 0, size, 1));
    }
}
