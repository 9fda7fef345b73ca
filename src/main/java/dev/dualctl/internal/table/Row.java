package dev.dualctl.internal.table;

import java.util.List;

/** The cells of one line of a table, without the spaces and quotes around them. */
record Row(int line, List<String> cells) {
    /** The cell in a column; empty beyond the row's end. */
    String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    /** The number of cells up to the last that is not empty. */
    int width() {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    long numbers() {
        return cells.stream().filter(DecimalMark::isNumber).count();
    }

    long filled() {
        return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }
}
