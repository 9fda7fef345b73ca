package dev.dualctl.internal.cli;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.linalg.Matrix;
import java.util.List;
import java.util.function.BiFunction;

/** A table for the terminal, with named rows and columns. */
final class TextTable {
    private TextTable() {}

    /** From rows of cells, of which the first row and the first column are the names. */
    static String of(List<List<String>> table) {
        List<String> header = table.get(0);
        return of(
                table.stream().skip(1).map(row -> row.get(0)).toList(),
                header.subList(1, header.size()),
                (i, j) -> table.get(i + 1).get(j + 1));
    }

    static String of(List<String> rows, List<String> columns, Matrix matrix) {
        return of(rows, columns, (i, j) -> Numbers.brief(matrix.get(i, j)));
    }

    static String of(List<String> rows, List<String> columns, BiFunction<Integer, Integer, String> cells) {
        int labelWidth = rows.stream().mapToInt(String::length).max().orElse(1);
        int[] widths = columns.stream().mapToInt(String::length).toArray();
        for (int i = 0; i < rows.size(); i++) {
            for (int j = 0; j < widths.length; j++) {
                widths[j] = Math.max(widths[j], cells.apply(i, j).length());
            }
        }
        StringBuilder text = new StringBuilder();
        for (int i = -1; i < rows.size(); i++) {
            String label = i < 0 ? "" : rows.get(i);
            text.append("  ").append(label).append(" ".repeat(labelWidth - label.length()));
            for (int j = 0; j < widths.length; j++) {
                String cell = i < 0 ? columns.get(j) : cells.apply(i, j);
                text.append(" ".repeat(2 + widths[j] - cell.length())).append(cell);
            }
            text.append('\n');
        }
        return text.toString();
    }
}
