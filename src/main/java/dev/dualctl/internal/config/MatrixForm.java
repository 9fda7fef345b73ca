package dev.dualctl.internal.config;

import static java.util.stream.Collectors.joining;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.table.Decimal;
import dev.dualctl.internal.table.MatrixFile;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/**
 * A matrix as it was written: a list of rows, a flat list (a diagonal), a number (times the identity), MATLAB text,
 * or a CSV or MATLAB file.
 *
 * @param entries the numbers given: 1×1 for a number, and a column for a flat list
 */
record MatrixForm(Source value, Kind kind, Matrix entries) {
    enum Kind {
        NUMBER,
        FLAT_LIST,
        ROWS
    }

    private static final Pattern FILE = Pattern.compile("(?i).+\\.(?:csv|tsv|txt|dat|mat)");
    private static final Pattern ROW_END = Pattern.compile("[;\n]");
    private static final Pattern GAP = Pattern.compile("\\s*,\\s*|\\s+");

    static MatrixForm of(Value value) {
        if (value.isList()) {
            return ofList(value);
        }
        if (value.isSection()) {
            Section source = value.section("file", "variable");
            return ofFile(value, source.get("file"), source.find("variable").map(Value::text));
        }
        String text = value.scalar();
        if (FILE.matcher(text).matches()) {
            return ofFile(value, value, Optional.empty());
        }
        if (text.startsWith("[") && text.endsWith("]")) {
            return matlab(value, text.substring(1, text.length() - 1));
        }
        if (!text.matches("[-+−.,\\d][^ ]*")) {
            throw value.expected(
                    "a number, a list of numbers, a list of rows, text such as \"[1 2; 3 4]\", or a .csv or .mat file");
        }
        return new MatrixForm(value, Kind.NUMBER, Matrix.column(value.number()));
    }

    /** How many rows were written; a number fits any. */
    OptionalInt rows() {
        return kind == Kind.NUMBER ? OptionalInt.empty() : OptionalInt.of(entries.rows());
    }

    OptionalInt columns() {
        return kind == Kind.ROWS ? OptionalInt.of(entries.columns()) : rows();
    }

    /** Where a single row or column is expected, a flat list cannot be a diagonal, so it is that row or column. */
    Matrix matrix(int rows, int columns) {
        boolean fits = switch (kind) {
            case NUMBER -> rows == columns || entries.isZero();
            case FLAT_LIST ->
                entries.rows() == (rows == columns ? rows : rows * columns)
                        && (rows == columns || rows == 1 || columns == 1);
            case ROWS -> entries.rows() == rows && entries.columns() == columns;
        };
        if (!fits) {
            throw value.refuse("expected a " + rows + "×" + columns + " matrix, found " + shape());
        }
        return switch (kind) {
            case NUMBER -> Matrix.of(rows, columns, (i, j) -> i == j ? entries.get(0, 0) : 0);
            case FLAT_LIST ->
                rows == columns
                        ? Matrix.diagonal(entries.toArray())
                        : Matrix.copyOf(rows, columns, entries.toArray(), 0);
            case ROWS -> entries;
        };
    }

    Matrix vector(int size) {
        if (kind == Kind.NUMBER) {
            return Matrix.of(size, 1, (i, j) -> entries.get(0, 0));
        }
        if (Math.min(entries.rows(), entries.columns()) != 1 || entries.rows() * entries.columns() != size) {
            throw value.refuse(
                    "expected a list of " + size + (size == 1 ? " number" : " numbers") + ", found " + shape());
        }
        return Matrix.column(entries.toArray());
    }

    /** A matrix for a message: its entries, unless they would not fit a line. */
    static String describe(Matrix matrix) {
        return matrix.rows() * matrix.columns() <= 16 ? matrix.toString() : "a " + matrix.shape() + " that is not";
    }

    private String shape() {
        return switch (kind) {
            case NUMBER -> "a number, which stands for a square matrix";
            case FLAT_LIST -> "a flat list of " + entries.rows();
            case ROWS -> entries.shape();
        };
    }

    private static MatrixForm ofFile(Value value, Value path, Optional<String> variable) {
        String key = value.key().substring(value.key().lastIndexOf('.') + 1);
        return new MatrixForm(value, Kind.ROWS, path.inFile(file -> MatrixFile.read(file, variable, key)));
    }

    private static MatrixForm ofList(Value value) {
        List<Value> items = value.list();
        if (items.isEmpty()) {
            throw value.refuse("expected numbers, found an empty list");
        }
        if (items.get(0).isList()) {
            return ofRows(value, items.stream().map(row -> numbers(row.list())).toArray(double[][]::new));
        }
        // Without quotes, YAML reads MATLAB's [1 2; 3 4] as a list of text.
        if (items.stream().allMatch(Value::isScalar)
                && items.stream().anyMatch(item -> item.scalar().matches(".*[; ].*"))) {
            return matlab(value, items.stream().map(Value::scalar).collect(joining(",")));
        }
        return new MatrixForm(value, Kind.FLAT_LIST, Matrix.column(numbers(items)));
    }

    private static double[] numbers(List<Value> items) {
        return items.stream().mapToDouble(Value::number).toArray();
    }

    private static MatrixForm matlab(Value value, String body) {
        return ofRows(
                value,
                ROW_END.splitAsStream(body)
                        .filter(row -> !row.isBlank())
                        .map(row -> GAP.splitAsStream(row.strip())
                                .mapToDouble(word -> matlabNumber(value, word))
                                .toArray())
                        .toArray(double[][]::new));
    }

    private static double matlabNumber(Value value, String word) {
        double number = Decimal.parse(word);
        if (Double.isNaN(number)) {
            throw value.refuse("expected a finite number, found \"" + word + "\"");
        }
        return number;
    }

    static MatrixForm ofRows(Source value, double[][] rows) {
        if (Arrays.stream(rows).allMatch(row -> row.length == 0)) {
            throw value.refuse("expected numbers, found an empty matrix");
        }
        for (int i = 1; i < rows.length; i++) {
            if (rows[i].length != rows[0].length) {
                throw value.refuse("expected rows of one length, found " + rows[0].length + " in row 1 and "
                        + rows[i].length + " in row " + (i + 1));
            }
        }
        return new MatrixForm(value, Kind.ROWS, Matrix.of(rows));
    }
}
