package dev.dualctl.internal.table;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.linalg.Matrix;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import us.hebi.matlab.mat.types.Array;

/** One matrix from a text file or from a MATLAB file of level 5, which is what {@code save -v7} writes. */
public final class MatrixFile {
    private static final int MAX_ENTRIES = 1 << 16;

    private MatrixFile() {}

    /**
     * Reads the matrix.
     *
     * @param variable the name in a MATLAB file, such as {@code Ad} or {@code sys.A}
     * @param key the name to look for if none is given and the file has several
     */
    public static Matrix read(Path file, Optional<String> variable, String key) {
        boolean matlab = MatlabFile.isNamedSo(file);
        if (!matlab && variable.isPresent()) {
            throw new BadInputException(file + ": only a .mat file has variables");
        }
        return matlab ? fromMatlab(file, variable, key) : fromText(file);
    }

    private static Matrix fromText(Path file) {
        List<Row> rows;
        try (Sheet sheet = Sheet.open(file, TableOptions.NONE)) {
            rows = Stream.generate(sheet::next)
                    .takeWhile(Objects::nonNull)
                    .dropWhile(row -> row.numbers() == 0)
                    .filter(row -> row.width() > 0)
                    .limit(MAX_ENTRIES + 1)
                    .toList();
        }
        if (rows.size() > MAX_ENTRIES) {
            throw new BadInputException(file + ": expected a matrix of at most " + MAX_ENTRIES + " rows");
        }
        if (rows.isEmpty()) {
            throw new BadInputException(file + ": expected rows of numbers, found none");
        }
        int width = rows.get(0).width();
        boolean commas = rows.stream().flatMap(row -> row.texts().stream()).anyMatch(DecimalMark.COMMA::isShownBy);
        return Matrix.of(rows.size(), width, (i, j) -> {
            Row row = rows.get(i);
            if (row.width() != width) {
                throw row.refuse(file, "expected " + width + " numbers as in the first row, found " + row.width());
            }
            double value = Decimal.parse(commas ? row.cell(j).replace(',', '.') : row.cell(j));
            if (Double.isNaN(value)) {
                throw row.refuse(
                        file, "expected a plain number in column " + (j + 1) + ", found \"" + row.cell(j) + '"');
            }
            return value;
        });
    }

    private static Matrix fromMatlab(Path file, Optional<String> variable, String key) {
        Map<String, Array> variables = MatlabFile.variables(file);
        String name = variable.orElse(
                variables.size() == 1 ? variables.keySet().iterator().next() : key);
        Array array = variables.get(name);
        if (array == null) {
            throw new BadInputException(file + ": no variable " + name + " among " + variables.keySet()
                    + "; choose one with {file: " + file.getFileName() + ", variable: NAME}");
        }
        if (!(array instanceof us.hebi.matlab.mat.types.Matrix numbers)
                || numbers.isComplex()
                || numbers.getNumDimensions() != 2
                || numbers.getNumElements() == 0
                || (long) numbers.getNumRows() * numbers.getNumCols() > MAX_ENTRIES) {
            throw new BadInputException(
                    file + ": expected " + name + " to be a real matrix of 1 to " + MAX_ENTRIES + " numbers");
        }
        Matrix matrix = Matrix.of(numbers.getNumRows(), numbers.getNumCols(), numbers::getDouble);
        if (!matrix.isFinite()) {
            throw new BadInputException(file + ": expected finite numbers in " + name);
        }
        return matrix;
    }
}
