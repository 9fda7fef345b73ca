package dev.dualctl.internal.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Columns of measurements in a file: what is left once titles, headers and comments are set aside. It is read once, row by
 * row, so its length does not matter.
 */
public final class Table implements AutoCloseable {
    /** The layout, the decimal mark and the period are told from the first rows, up to this many of them or of their cells. */
    private static final int HEAD_ROWS = 5_000;

    private static final int HEAD_CELLS = 400_000;

    private final Sheet sheet;
    private final TableLayout layout;
    private final NumberReader numbers;
    private final Iterator<Row> body;
    private Row row = new Row(0, List.of());
    private boolean skipped;

    private Table(Path file, Sheet sheet, TableOptions options) {
        this.sheet = sheet;
        List<Row> head = new ArrayList<>();
        long cells = 0;
        for (Row next;
                head.size() < HEAD_ROWS && cells < HEAD_CELLS && (next = sheet.next()) != null;
                cells += next.size()) {
            head.add(next);
        }
        layout = new TableLayout(file, sheet, head, options);
        numbers = new NumberReader(layout.header(), layout.body(), options.mark());
        body = layout.body().iterator();
    }

    /** Opens a text table, a LabVIEW measurement file, a MATLAB file or a workbook. */
    public static Table open(Path file, TableOptions options) {
        Sheet sheet = Sheet.open(file, options);
        try {
            return new Table(file, sheet, options);
        } catch (RuntimeException e) {
            sheet.close();
            throw e;
        }
    }

    public Header header() {
        return layout.header();
    }

    /** The indices of the states' columns, then of the inputs'. */
    public List<Integer> choose(List<String> states, List<String> inputs) {
        List<Integer> columns = header().choose(states, inputs);
        sheet.requireAligned(columns);
        return columns;
    }

    /** Moves to the next row, from the first with numbers on, and returns false if there is none. */
    public boolean advance() {
        Row next = body.hasNext() ? body.next() : sheet.next();
        if (next == null) {
            return false;
        }
        row = next;
        skipped = layout.isNoSample(row);
        layout.requireAligned(row, !skipped);
        return true;
    }

    /** The line of the file that the row stands on. */
    public int line() {
        return row.line();
    }

    /** What a {@link #line} is called in this kind of file. */
    public String rowWord() {
        return sheet.rowWord();
    }

    /** Whether the row is no sample at all: empty cells, a note, a repeated header, a total, or a line cut short. */
    public boolean isSkipped() {
        return skipped;
    }

    /** The row's number in a column, or NaN if it is missing. Any other text there is refused. */
    public double number(int column) {
        return skipped ? Double.NaN : numbers.read(row, column);
    }

    /** How far the reading has come, or 0 if that is not known. */
    public long bytesRead() {
        return sheet.bytesRead();
    }

    /** What had to be guessed. */
    public List<String> warnings() {
        return Stream.concat(sheet.warnings().stream(), layout.warnings().stream())
                .toList();
    }

    String cell(int column) {
        return row.cell(column);
    }

    /** The samples among the first rows. */
    List<Row> firstSamples() {
        return layout.body().stream().filter(first -> !layout.isNoSample(first)).toList();
    }

    /** A row's number, for a row other than the present one. */
    double number(Row other, int column) {
        return numbers.read(other, column);
    }

    @Override
    public void close() {
        sheet.close();
    }
}
