package dev.dualctl.internal.table;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.linalg.Matrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Struct;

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
        boolean matlab = file.toString().toLowerCase(Locale.ROOT).endsWith(".mat");
        if (!matlab && variable.isPresent()) {
            throw new BadInputException(file + ": only a .mat file has variables");
        }
        return matlab ? fromMatlab(file, variable, key) : fromText(Sheet.read(file));
    }

    private static Matrix fromText(Sheet sheet) {
        List<Row> rows = sheet.rows().stream()
                .dropWhile(row -> row.numbers() == 0)
                .filter(row -> row.width() > 0)
                .toList();
        if (rows.isEmpty()) {
            throw new BadInputException(sheet.file() + ": expected rows of numbers, found none");
        }
        int width = rows.get(0).width();
        boolean commas = rows.stream().flatMap(row -> row.cells().stream()).anyMatch(DecimalMark.COMMA::isShownBy);
        return Matrix.of(rows.size(), width, (i, j) -> {
            Row row = rows.get(i);
            if (row.width() != width) {
                throw sheet.refuse(row, "expected " + width + " numbers as in the first row, found " + row.width());
            }
            double value = Decimal.parse(commas ? row.cell(j).replace(',', '.') : row.cell(j));
            if (Double.isNaN(value)) {
                throw sheet.refuse(
                        row, "expected a plain number in column " + (j + 1) + ", found \"" + row.cell(j) + '"');
            }
            return value;
        });
    }

    private static Matrix fromMatlab(Path file, Optional<String> variable, String key) {
        Map<String, Array> variables = variables(file);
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

    /** The file's variables, with the fields of a structure as {@code sys.A}. */
    private static Map<String, Array> variables(Path file) {
        byte[] bytes = TextFile.bytes(file);
        Map<String, Array> variables = new LinkedHashMap<>();
        try (Source source = Sources.wrap(bytes)) {
            for (MatFile.Entry entry : Mat5.newReader(source).readMat().getEntries()) {
                if (entry.getValue() instanceof Struct struct && struct.getNumElements() == 1) {
                    struct.getFieldNames()
                            .forEach(field -> variables.put(entry.getName() + "." + field, struct.get(field)));
                } else {
                    variables.put(entry.getName(), entry.getValue());
                }
            }
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            // The reader allocates whatever size a damaged file claims.
            throw new BadInputException(file + ": not a MATLAB file that can be read; write it with save -v7", e);
        }
        return variables;
    }
}
