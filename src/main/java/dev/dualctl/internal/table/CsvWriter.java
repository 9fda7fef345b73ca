package dev.dualctl.internal.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;

/** Writes CSV cell by cell. Numbers read back to the same bits, and text stays text in a spreadsheet. */
public final class CsvWriter {
    /** What a spreadsheet would evaluate. A leading apostrophe stops it, and {@link #unguarded} takes that off again. */
    private static final Pattern FORMULA = Pattern.compile("'*(?:\\s*[-=+@]|[\t\r])");

    private final Appendable out;
    private boolean rowIsEmpty = true;

    /** Writes the header. The caller flushes and closes {@code out}. */
    public CsvWriter(Appendable out, List<String> header) {
        this.out = out;
        header.forEach(this::text);
        endRow();
    }

    public CsvWriter text(String text) {
        String guarded = FORMULA.matcher(text).lookingAt() ? "'" + text : text;
        return cell(guarded.isEmpty() ? "" : CSVFormat.RFC4180.format(guarded));
    }

    /** NaN, which stands for a missing value, gives an empty cell. */
    public CsvWriter number(double value) {
        return cell(Double.isNaN(value) ? "" : Decimal.format(value));
    }

    public CsvWriter integer(long value) {
        return cell(Long.toString(value));
    }

    public CsvWriter numbers(double... values) {
        for (double value : values) {
            number(value);
        }
        return this;
    }

    public void endRow() {
        append("\n");
        rowIsEmpty = true;
    }

    /** The text that was given to {@link #text}. */
    static String unguarded(String cell) {
        return cell.startsWith("'") && FORMULA.matcher(cell.substring(1)).lookingAt() ? cell.substring(1) : cell;
    }

    private CsvWriter cell(String text) {
        append(rowIsEmpty ? text : "," + text);
        rowIsEmpty = false;
        return this;
    }

    private void append(String text) {
        try {
            out.append(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
