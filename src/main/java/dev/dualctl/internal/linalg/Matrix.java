package dev.dualctl.internal.linalg;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.base.Numbers;
import java.util.Arrays;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** An immutable dense matrix, stored by rows in one flat array. A vector is a matrix with one column. */
public final class Matrix {
    /** The entry of a matrix as a function of its place. */
    @FunctionalInterface
    public interface Entries {
        double at(int row, int column);
    }

    private final int rows;
    private final int columns;
    private final double[] data;

    private Matrix(int rows, int columns, double[] data) {
        this.rows = rows;
        this.columns = columns;
        this.data = data;
    }

    public static Matrix of(int rows, int columns, Entries entries) {
        double[] data = new double[rows * columns];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                data[i * columns + j] = entries.at(i, j);
            }
        }
        return new Matrix(rows, columns, data);
    }

    public static Matrix of(double[][] rows) {
        int columns = rows.length == 0 ? 0 : rows[0].length;
        for (double[] row : rows) {
            if (row.length != columns) {
                throw new IllegalArgumentException("rows differ in length: first=" + columns + " other=" + row.length);
            }
        }
        return of(rows.length, columns, (i, j) -> rows[i][j]);
    }

    /** Copies a matrix that is stored by rows in {@code flat}, from {@code offset} on. */
    public static Matrix copyOf(int rows, int columns, double[] flat, int offset) {
        return new Matrix(rows, columns, Arrays.copyOfRange(flat, offset, offset + rows * columns));
    }

    public static Matrix column(double... entries) {
        return copyOf(entries.length, 1, entries, 0);
    }

    public static Matrix zeros(int rows, int columns) {
        return new Matrix(rows, columns, new double[rows * columns]);
    }

    /** Standard normal entries, drawn row by row. */
    public static Matrix normal(Noise random, int rows, int columns) {
        return of(rows, columns, (i, j) -> random.gaussian());
    }

    public static Matrix identity(int size) {
        return of(size, size, (i, j) -> i == j ? 1 : 0);
    }

    public static Matrix diagonal(double... entries) {
        return of(entries.length, entries.length, (i, j) -> i == j ? entries[i] : 0);
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public double get(int row, int column) {
        return data[row * columns + column];
    }

    /** The entries by rows, in a new array. */
    public double[] toArray() {
        return data.clone();
    }

    public double[][] toRows() {
        double[][] result = new double[rows][];
        Arrays.setAll(result, i -> Arrays.copyOfRange(data, i * columns, (i + 1) * columns));
        return result;
    }

    public Matrix plus(Matrix other) {
        return plus(1, other);
    }

    /** This matrix plus {@code factor} times the other. */
    public Matrix plus(double factor, Matrix other) {
        require(rows == other.rows && columns == other.columns, "add", other);
        double[] sum = new double[data.length];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = data[i] + factor * other.data[i];
        }
        return new Matrix(rows, columns, sum);
    }

    public Matrix minus(Matrix other) {
        return plus(-1, other);
    }

    public Matrix times(double factor) {
        double[] product = new double[data.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = factor * data[i];
        }
        return new Matrix(rows, columns, product);
    }

    public Matrix times(Matrix other) {
        require(columns == other.rows, "multiply", other);
        double[] product = new double[rows * other.columns];
        Kernels.multiply(data, other.data, product, rows, columns, other.columns);
        return new Matrix(rows, other.columns, product);
    }

    /** M S Mᵀ for this M and a symmetric S; exactly symmetric. */
    public Matrix sandwich(Matrix symmetric) {
        return times(symmetric).times(transpose()).symmetrised();
    }

    /** Adds {@code factor} times this matrix times {@code vector} to {@code sum}. Allocates nothing. */
    public void addProduct(double factor, double[] vector, double[] sum) {
        for (int i = 0; i < rows; i++) {
            double dot = 0;
            for (int j = 0; j < columns; j++) {
                dot += data[i * columns + j] * vector[j];
            }
            sum[i] += factor * dot;
        }
    }

    /** aᵀ M b. Allocates nothing. */
    public double form(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < rows; i++) {
            double dot = 0;
            for (int j = 0; j < columns; j++) {
                dot += data[i * columns + j] * b[j];
            }
            sum += a[i] * dot;
        }
        return sum;
    }

    public Matrix transpose() {
        double[] flipped = new double[data.length];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                flipped[j * rows + i] = data[i * columns + j];
            }
        }
        return new Matrix(columns, rows, flipped);
    }

    /** (M + Mᵀ) / 2. */
    public Matrix symmetrised() {
        double[] mean = new double[data.length];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < rows; j++) {
                mean[i * rows + j] = (data[i * rows + j] + data[j * rows + i]) / 2;
            }
        }
        return new Matrix(rows, rows, mean);
    }

    public Matrix block(int firstRow, int firstColumn, int height, int width) {
        double[] part = new double[height * width];
        for (int i = 0; i < height; i++) {
            System.arraycopy(data, (firstRow + i) * columns + firstColumn, part, i * width, width);
        }
        return new Matrix(height, width, part);
    }

    /** [this right]. */
    public Matrix beside(Matrix right) {
        require(rows == right.rows, "join", right);
        int width = columns + right.columns;
        double[] joined = new double[rows * width];
        for (int i = 0; i < rows; i++) {
            System.arraycopy(data, i * columns, joined, i * width, columns);
            System.arraycopy(right.data, i * right.columns, joined, i * width + columns, right.columns);
        }
        return new Matrix(rows, width, joined);
    }

    /** [this; lower]. */
    public Matrix above(Matrix lower) {
        require(columns == lower.columns, "stack", lower);
        double[] stacked = Arrays.copyOf(data, data.length + lower.data.length);
        System.arraycopy(lower.data, 0, stacked, data.length, lower.data.length);
        return new Matrix(rows + lower.rows, columns, stacked);
    }

    /** This matrix in the top left corner of one of zeros. What does not fit is cut off. */
    public Matrix padded(int height, int width) {
        return of(height, width, (i, j) -> i < rows && j < columns ? get(i, j) : 0);
    }

    /** Each entry to the 24 bits of a float, where one has the range. A log holds such a matrix in half the space. */
    public Matrix rounded() {
        return of(rows, columns, (i, j) -> {
            float single = (float) get(i, j);
            return Float.isFinite(single) ? single : get(i, j);
        });
    }

    public double trace() {
        double sum = 0;
        for (int i = 0; i < rows; i++) {
            sum += get(i, i);
        }
        return sum;
    }

    /** Tr(Mᵀ other), the sum of the entries' products. */
    public double dot(Matrix other) {
        require(rows == other.rows && columns == other.columns, "dot", other);
        double sum = 0;
        for (int i = 0; i < data.length; i++) {
            sum += data[i] * other.data[i];
        }
        return sum;
    }

    /** The Frobenius norm. */
    public double norm() {
        return Math.sqrt(dot(this));
    }

    public boolean isFinite() {
        for (double entry : data) {
            if (!Double.isFinite(entry)) {
                return false;
            }
        }
        return true;
    }

    public boolean isZero() {
        for (double entry : data) {
            if (entry != 0) {
                return false;
            }
        }
        return true;
    }

    /** Such as {@code 2×3}. */
    public String shape() {
        return rows + "×" + columns;
    }

    private void require(boolean fits, String operation, Matrix other) {
        if (!fits) {
            throw new IllegalArgumentException("cannot " + operation + " " + shape() + " and " + other.shape());
        }
    }

    /** Equal means the same shape and the same bits. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Matrix that && rows == that.rows && Arrays.equals(data, that.data);
    }

    @Override
    public int hashCode() {
        return 31 * rows + Arrays.hashCode(data);
    }

    /** MATLAB text to six digits, such as {@code [1 2; 3 4]}. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner("; ", "[", "]");
        for (double[] row : toRows()) {
            text.add(
                    String.join(" ", Arrays.stream(row).mapToObj(Numbers::brief).toList()));
        }
        return text.toString();
    }
}
