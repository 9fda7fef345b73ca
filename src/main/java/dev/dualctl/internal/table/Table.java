package dev.dualctl.internal.table;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.dualctl.internal.base.BadInputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Columns of measurements from a text file: what is left once titles, headers and comments are set aside. */
public final class Table {
    private static final Pattern MISSING = Pattern.compile(
            "|[-–—?.]+|[-+]?(?:nan|inf|infinity|∞)|n/?a|null|none|#n/a|#[a-z/0]+[!?]", Pattern.CASE_INSENSITIVE);

    private final Sheet sheet;
    private final Header header;
    private final List<Row> rows;
    private final BitSet skipped = new BitSet();
    private final int width;
    private final boolean startsWithNumbers;
    private final Optional<DecimalMark> givenMark;
    private final List<DecimalMark> shownMarks;

    private Table(Sheet sheet, Optional<DecimalMark> mark) {
        this.sheet = sheet;
        List<Row> sample = Sheet.sample(
                sheet.rows().stream().filter(row -> row.numbers() > 0).toList());
        if (sample.isEmpty()) {
            throw new BadInputException(sheet.file() + ": expected a table of numbers, found no row with any");
        }
        width = usual(sample, Row::width);
        startsWithNumbers = usual(sample, row -> DecimalMark.isNumber(row.cell(0)) ? 1 : 0) == 1;
        int first = firstDataRow(usual(sample, row -> (int) row.numbers()));
        rows = sheet.rows().subList(first, sheet.rows().size());
        header = Header.of(sheet, sheet.rows().subList(0, first), rows.get(0), width);
        IntStream.range(0, rows.size()).filter(i -> isNoSample(rows.get(i))).forEach(skipped::set);
        givenMark = mark;
        shownMarks = Arrays.stream(DecimalMark.values())
                .filter(shown ->
                        rows.stream().flatMap(row -> row.cells().stream()).anyMatch(shown::isShownBy))
                .toList();
        requireAligned(Math.max(header.width(), usual(sample, row -> row.cells().size())));
        if (first > 0) {
            requireCommasToMeanOneThing(sheet.rows().get(first - 1));
        }
    }

    /** Reads a table. The decimal mark is needed only where its numbers do not show it. */
    public static Table read(Path file, Optional<DecimalMark> mark) {
        return new Table(Sheet.read(file), mark);
    }

    public Header header() {
        return header;
    }

    /** The number of rows, from the first with numbers on. */
    public int size() {
        return rows.size();
    }

    /** The line of the file that a row stands on. */
    public int line(int row) {
        return rows.get(row).line();
    }

    /** Whether a row is no sample at all: empty cells, a note, a repeated header, a total, or a line cut short. */
    public boolean isSkipped(int row) {
        return skipped.get(row);
    }

    private boolean isNoSample(Row row) {
        boolean labelled = startsWithNumbers && !DecimalMark.isNumber(row.cell(0)) && !isMissing(row.cell(0));
        return row.cells().size() < width
                || (labelled && row.cell(0).chars().noneMatch(Character::isDigit))
                || row.cells().stream().noneMatch(DecimalMark::isNumber);
    }

    /** A column's numbers, with NaN where one is missing. Any other text in it is refused. */
    public double[] numbers(int column) {
        return IntStream.range(0, size())
                .mapToDouble(i -> isSkipped(i) ? Double.NaN : number(rows.get(i), column))
                .toArray();
    }

    /** A column's cells as they are written; empty in a skipped row. */
    List<String> cells(int column) {
        return IntStream.range(0, size())
                .mapToObj(i -> isSkipped(i) ? "" : rows.get(i).cell(column))
                .toList();
    }

    static boolean isMissing(String cell) {
        return MISSING.matcher(cell).matches();
    }

    private double number(Row row, int column) {
        String cell = row.cell(column);
        double point = DecimalMark.POINT.parse(cell);
        double comma = DecimalMark.COMMA.parse(cell);
        if (Double.isNaN(point) && Double.isNaN(comma) && !isMissing(cell)) {
            throw sheet.refuse(
                    row, "expected a number or an empty cell in " + header.name(column) + ", found \"" + cell + '"');
        }
        if (Double.isNaN(point) || Double.isNaN(comma) || point == comma) {
            return Double.isNaN(point) ? comma : point;
        }
        return givenMark
                .or(() -> shownMarks.size() == 1 ? Optional.of(shownMarks.get(0)) : Optional.empty())
                .or(() -> Optional.of(DecimalMark.POINT).filter(mark -> shownMarks.isEmpty() && cell.contains(".")))
                .orElseThrow(() -> sheet.refuse(
                        row,
                        "\"" + cell + "\" in " + header.name(column) + " is ambiguous: " + Decimal.format(point)
                                + " or " + Decimal.format(comma)
                                + "; say which with --decimal point or --decimal comma"))
                .parse(cell);
    }

    private void requireAligned(int max) {
        for (int i = 0; i < size(); i++) {
            if (rows.get(i).width() > max && !isSkipped(i)) {
                throw sheet.refuse(
                        rows.get(i),
                        "expected at most " + max + " cells, found "
                                + rows.get(i).width());
            }
        }
    }

    /** Whole numbers in more cells than there are names: decimal commas have been taken for separators. */
    private void requireCommasToMeanOneThing(Row names) {
        if (sheet.separator() == Separator.COMMA
                && header.rows().isEmpty()
                && shownMarks.isEmpty()
                && names.width() > 1) {
            throw sheet.refuse(
                    rows.get(0),
                    "found " + width + " cells under " + names.width() + " names; if commas mark decimals too, save the"
                            + " table with semicolons between the cells");
        }
    }

    /** The first row that is mostly numbers, unless it only counts the columns, as a data frame without names does. */
    private int firstDataRow(int usualNumbers) {
        List<Row> all = sheet.rows();
        int first = IntStream.range(0, all.size())
                .filter(i -> 2 * all.get(i).numbers() > usualNumbers && !isNoSample(all.get(i)))
                .findFirst()
                .orElse(0);
        List<String> cells =
                all.get(first).cells().stream().dropWhile(String::isEmpty).toList();
        boolean counts = cells.size() > 2
                && IntStream.range(0, cells.size()).allMatch(j -> cells.get(j).equals(Integer.toString(j)));
        return counts && first == 0 && all.size() > 1 ? 1 : first;
    }

    /** The most frequent value; of equals, the largest. */
    private static int usual(List<Row> rows, ToIntFunction<Row> property) {
        return rows.stream().collect(groupingBy(property::applyAsInt, counting())).entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .orElseThrow()
                .getKey();
    }
}
