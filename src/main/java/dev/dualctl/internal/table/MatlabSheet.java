package dev.dualctl.internal.table;

import static java.util.stream.Collectors.joining;

import dev.dualctl.internal.base.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.Matrix;

/** The vectors and matrices of one length in a MATLAB file, side by side. Time runs along the longer side of each. */
final class MatlabSheet implements Sheet {
    /** One signal: a vector, or a part of a matrix. Its first name is the plainest, and its last is its place in the file. */
    private record Column(List<String> names, Matrix values, int index) {
        int length() {
            return Math.max(values.getNumRows(), values.getNumCols());
        }

        double get(int sample) {
            return values.getNumRows() == length() ? values.getDouble(sample, index) : values.getDouble(index, sample);
        }
    }

    private static final int MAX_COLUMNS = 4_096;
    private static final int NAMES = 3;

    private final List<Column> columns;
    private int rows;

    private MatlabSheet(List<Column> columns) {
        this.columns = columns;
    }

    /** Takes the length that the chosen names have, or else the greatest. */
    static MatlabSheet open(Path file, List<String> chosen) {
        Map<String, Array> variables = MatlabFile.variables(file);
        List<Column> all = new ArrayList<>();
        variables.forEach((name, array) -> {
            if (array instanceof Matrix values
                    && !values.isComplex()
                    && values.getNumDimensions() == 2
                    && values.getNumElements() > 1) {
                all.addAll(columns(name, values, variables));
            }
        });
        if (all.isEmpty()) {
            throw new BadInputException(file + ": no real vector or matrix among " + variables.keySet()
                    + "; save a table, a timeseries or an iddata as plain arrays");
        }
        List<Column> named = all.stream()
                .filter(column ->
                        column.names.stream().anyMatch(name -> chosen.stream().anyMatch(name::equalsIgnoreCase)))
                .toList();
        if (named.stream().map(Column::length).distinct().count() > 1) {
            throw new BadInputException(file + ": expected signals of one length, found "
                    + named.stream()
                            .map(column -> column.length() + " in " + column.names.get(NAMES - 1))
                            .collect(joining(", ")));
        }
        int length = (named.isEmpty() ? all : named)
                .stream().mapToInt(Column::length).max().orElseThrow();
        return new MatlabSheet(
                all.stream().filter(column -> column.length() == length).toList());
    }

    private static List<Column> columns(String path, Matrix values, Map<String, Array> variables) {
        int count = Math.min(values.getNumRows(), values.getNumCols());
        String owner = path.substring(0, path.lastIndexOf('.') + 1);
        String field = path.substring(owner.length());
        List<String> labels = labels(owner, count, variables);
        return IntStream.range(0, Math.min(count, MAX_COLUMNS))
                .mapToObj(j -> {
                    String index = count == 1 ? "" : "(" + (j + 1) + ")";
                    String plain = (field.equals("values") ? path : field) + index;
                    return new Column(
                            List.of(labels.isEmpty() ? plain : labels.get(j), field + index, path + index), values, j);
                })
                .toList();
    }

    /** Simulink's label of a signal, or the only list of texts beside a matrix that has one for each of its columns. */
    private static List<String> labels(String owner, int count, Map<String, Array> variables) {
        List<List<String>> found = variables.entrySet().stream()
                .filter(other -> count == 1
                        ? !owner.isEmpty() && other.getKey().equals(owner + "label")
                        : other.getKey().startsWith(owner)
                                && !other.getKey().toLowerCase(Locale.ROOT).contains("unit"))
                .map(other -> texts(other.getValue()))
                .filter(texts -> texts.size() == count && !texts.contains(""))
                .distinct()
                .toList();
        return found.size() == 1 ? found.get(0) : List.of();
    }

    private static List<String> texts(Array array) {
        if (array instanceof Char text) {
            return IntStream.range(0, text.getNumRows())
                    .mapToObj(row -> text.getRow(row).strip())
                    .toList();
        }
        return array instanceof Cell cell && cell.getNumElements() <= MAX_COLUMNS
                ? IntStream.range(0, cell.getNumElements())
                        .mapToObj(k -> String.join(" ", texts(cell.get(k))))
                        .toList()
                : List.of();
    }

    @Override
    public @Nullable Row next() {
        if (rows == columns.get(0).length()) {
            return null;
        }
        double[] values = new double[columns.size()];
        for (int j = 0; j < values.length; j++) {
            double value = columns.get(j).get(rows);
            values[j] = Double.isFinite(value) ? value : Double.NaN;
        }
        return new Row(++rows, List.of(), values);
    }

    @Override
    public Optional<List<List<String>>> names() {
        return Optional.of(IntStream.range(0, NAMES)
                .mapToObj(
                        k -> columns.stream().map(column -> column.names.get(k)).toList())
                .toList());
    }

    @Override
    public String rowWord() {
        return "row";
    }
}
