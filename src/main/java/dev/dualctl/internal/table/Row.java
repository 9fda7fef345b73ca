package dev.dualctl.internal.table;

import dev.dualctl.internal.base.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The cells of one line of a table, without the spaces and quotes around them. */
final class Row {
    private final int line;
    private final List<String> texts;

    /** Where a format tells numbers from text, the numbers, and NaN in the other cells. */
    private final double @Nullable [] typed;

    Row(int line, List<String> texts) {
        this(line, texts, null);
    }

    Row(int line, List<String> texts, double @Nullable [] typed) {
        this.line = line;
        this.texts = texts;
        this.typed = typed;
    }

    int line() {
        return line;
    }

    /** The number of cells, the empty ones at its end included. */
    int size() {
        return Math.max(texts.size(), typed == null ? 0 : typed.length);
    }

    /** Whether it ends before a column. Only a line of text does, as when a logger was stopped while writing it. */
    boolean isCutBefore(int width) {
        return typed == null && texts.size() < width;
    }

    /** The number in a cell that the file marks as one, or else NaN. */
    double typed(int column) {
        return typed != null && column < typed.length ? typed[column] : Double.NaN;
    }

    /** The cell in a column; empty beyond the row's end. */
    String cell(int column) {
        return !Double.isNaN(typed(column))
                ? Decimal.format(typed(column))
                : column < texts.size() ? texts.get(column) : "";
    }

    List<String> cells() {
        return IntStream.range(0, size()).mapToObj(this::cell).toList();
    }

    /** The cells that may be text. */
    List<String> texts() {
        return texts;
    }

    boolean isNumber(int column) {
        return !Double.isNaN(typed(column)) || DecimalMark.isNumber(cell(column));
    }

    boolean isEmpty(int column) {
        return Double.isNaN(typed(column)) && cell(column).isEmpty();
    }

    /** The number of cells up to the last that is not empty. */
    int width() {
        int width = size();
        while (width > 0 && isEmpty(width - 1)) {
            width--;
        }
        return width;
    }

    /** The number of empty cells that it begins with. */
    int indent() {
        return (int) IntStream.range(0, size()).takeWhile(this::isEmpty).count();
    }

    BadInputException refuse(Path file, String problem) {
        return new BadInputException(file + ":" + line + ": " + problem);
    }

    int numbers() {
        return (int) IntStream.range(0, size()).filter(this::isNumber).count();
    }

    int filled() {
        return size() - (int) IntStream.range(0, size()).filter(this::isEmpty).count();
    }
}
