package dev.dualctl.internal.table;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.dualctl.internal.base.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells from a table's first rows where its data begins, what its columns are called, and which rows are no samples. */
final class TableLayout {
    private static final Pattern MISSING = Pattern.compile(
            "|[-–—?.]+|[-+]?(?:nan|inf|infinity|∞)|n/?a|null|none|#n/a|#[a-z/0]+[!?]", Pattern.CASE_INSENSITIVE);

    private static final Pattern COUNTER = Pattern.compile(
            "[#ikn]|no\\.?|nr\\.?|idx|index|id|row|samples?|steps?|scan|count", Pattern.CASE_INSENSITIVE);
    private static final int SAMPLE_ROWS = 400;

    /** With no blank line to set them apart, this many rows of numbers may stand above a header as settings. */
    private static final int MAX_PREAMBLE = 20;

    /** More of them than this are worth a warning. */
    private static final int FEW_ROWS = 5;

    private final Path file;
    private final Sheet sheet;
    private final List<Row> head;
    private final int width;
    private final int indent;
    private final int usualNumbers;
    private final boolean startsWithNumbers;
    private final List<String> warnings = new ArrayList<>();
    private final int first;
    private final Header header;
    private final int maxWidth;

    TableLayout(Path file, Sheet sheet, List<Row> head, TableOptions options) {
        this.file = file;
        this.sheet = sheet;
        this.head = head;
        List<Row> sample =
                sample(head).stream().filter(row -> row.numbers() > 0).toList();
        if (sample.isEmpty()) {
            throw new BadInputException(file + ": expected a table of numbers, found no row with any");
        }
        width = usual(sample, Row::width);
        indent = usual(sample, Row::indent);
        usualNumbers = usual(sample, Row::numbers);
        startsWithNumbers = usual(sample, row -> row.isNumber(indent) ? 1 : 0) == 1;
        first = sheet.names().isPresent() ? 0 : firstBelowHeader(options.columns());
        List<List<String>> names = sheet.names().orElseGet(() -> names(options.mark()));
        header = new Header(file, names.stream().mapToInt(List::size).reduce(width, Math::max), names);
        maxWidth = sheet.separator().isEmpty() ? Integer.MAX_VALUE : Math.max(header.width(), usual(sample, Row::size));
    }

    /** Some items from all over a list. */
    static <T> List<T> sample(List<T> items) {
        int stride = (items.size() / SAMPLE_ROWS) | 1;
        return IntStream.iterate(0, i -> i < items.size(), i -> i + stride)
                .mapToObj(items::get)
                .toList();
    }

    static boolean isMissing(String cell) {
        return MISSING.matcher(cell).matches();
    }

    Header header() {
        return header;
    }

    /** The first rows of data. */
    List<Row> body() {
        return head.subList(first, head.size());
    }

    List<String> warnings() {
        return warnings;
    }

    /** Whether a row is no sample at all: empty cells, a note, a repeated header, a total, or a line cut short. */
    boolean isNoSample(Row row) {
        if (row.isCutBefore(width)) {
            return true;
        }
        if (row.isNumber(indent)) {
            return false;
        }
        String label = row.cell(indent);
        return (startsWithNumbers && !isMissing(label) && label.chars().noneMatch(Character::isDigit))
                || IntStream.range(indent + 1, row.size()).noneMatch(row::isNumber);
    }

    /** Refuses a row under which the columns may have moved. */
    void requireAligned(Row row, boolean isSample) {
        if (isSample && row.size() > maxWidth && row.width() > maxWidth) {
            throw row.refuse(file, "expected at most " + maxWidth + " cells, found " + row.width());
        }
        List<String> names =
                isSample || header.rows().isEmpty() ? List.of() : header.rows().get(0);
        if (!names.isEmpty()
                && isHeader(row)
                && !row.cells().equals(names)
                && IntStream.range(0, row.width()).anyMatch(j -> hasMoved(row.cell(j), j, names))) {
            throw row.refuse(file, "a second header puts the columns in another order; split the file there");
        }
    }

    private static boolean hasMoved(String name, int column, List<String> names) {
        return !name.isEmpty()
                && names.contains(name)
                && !(column < names.size() && names.get(column).equals(name));
    }

    /** Rows of numbers above the header are settings. */
    private int firstBelowHeader(List<String> chosen) {
        int start = firstData(0).orElse(0);
        List<String> cells =
                head.get(start).cells().stream().dropWhile(String::isEmpty).toList();
        boolean countsColumns = cells.size() > 2
                && IntStream.range(0, cells.size()).allMatch(j -> cells.get(j).equals(Integer.toString(j)));
        if (countsColumns && start == 0 && head.size() > 1) {
            return 1;
        }
        List<Integer> headers = IntStream.range(0, head.size())
                .filter(row -> !head.get(row).isNumber(indent) && isHeader(head.get(row)))
                .boxed()
                .toList();
        int below = headers.stream()
                .filter(row -> hasNames(head.get(row), chosen))
                .findFirst()
                .or(() -> headers.stream()
                        .filter(row -> row > start)
                        .findFirst()
                        .filter(row -> beginsTheTable(row, start, headers.get(0))))
                .map(row -> firstData(row).orElse(start))
                .orElse(start);
        long passedOver = head.subList(start, Math.max(start, below)).stream()
                .filter(this::isData)
                .count();
        if (passedOver > FEW_ROWS) {
            warnings.add(passedOver + " rows of numbers stand above the header, from " + sheet.rowWord() + " "
                    + head.get(start).line() + " on, and are not used");
        }
        return below;
    }

    /** Whether some columns are chosen by name, and this row has them all. */
    private boolean hasNames(Row row, List<String> chosen) {
        List<String> names =
                chosen.stream().filter(name -> !name.strip().matches("\\d+")).toList();
        return !names.isEmpty() && names.stream().allMatch(new Header(file, row.size(), List.of(row.cells()))::has);
    }

    /** A row of text among numbers may be a note. It is a header if most rows follow it, and those above it are set apart or few. */
    private boolean beginsTheTable(int candidate, int start, int firstHeader) {
        List<Row> above =
                head.subList(start, candidate).stream().filter(this::isData).toList();
        if (above.isEmpty()) {
            return false;
        }
        Row lastAbove = above.get(above.size() - 1);
        long linesWithText = head.subList(head.indexOf(lastAbove), candidate).stream()
                .filter(row -> row.width() > 0)
                .count();
        boolean setApart = head.get(candidate).line() - lastAbove.line() > linesWithText;
        boolean hasOwnHeader = firstHeader < start;
        boolean repeated = hasOwnHeader
                && Set.copyOf(head.get(firstHeader).cells())
                        .equals(Set.copyOf(head.get(candidate).cells()));
        return !repeated
                && head.stream().skip(candidate).filter(this::isData).count() > above.size()
                && (setApart || (!hasOwnHeader && above.size() <= MAX_PREAMBLE));
    }

    private OptionalInt firstData(int from) {
        return IntStream.range(from, head.size())
                .filter(i -> isData(head.get(i)))
                .findFirst();
    }

    private boolean isData(Row row) {
        return 2 * row.numbers() > usualNumbers && !isNoSample(row);
    }

    /** Names and nothing else, all different, for nearly all columns. */
    private boolean isHeader(Row row) {
        List<String> names =
                row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
        return row.numbers() == 0
                && names.size() >= Math.max(2, usualNumbers - 1)
                && names.stream().noneMatch(TableLayout::isMissing)
                && 2 * Set.copyOf(names).size() > names.size();
    }

    /** The rows of names above the data, or those in a comment if need be. */
    private List<List<String>> names(Optional<DecimalMark> mark) {
        List<Row> above =
                head.subList(0, first).stream().filter(row -> row.width() > 0).toList();
        boolean spaces = sheet.separator().equals(Optional.of(Separator.SPACES));
        int last = above.size() - 1;
        boolean lastIsShort = last >= 0
                && !fits(above.get(last), spaces)
                && above.get(last).filled() > 1
                && above.get(last).numbers() == 0
                && above.get(last).width() < width;
        Optional<List<String>> commented = inComment();
        if (lastIsShort
                && commented.isEmpty()
                && !(last > 0
                        && fits(above.get(last - 1), spaces)
                        && above.get(last - 1).numbers() == 0)) {
            requireCommasToMeanOneThing(above.get(last), mark);
            return List.of(tooFew(above.get(last)));
        }
        List<List<String>> rows = new ArrayList<>();
        for (int i = first - 1; i >= 0; i--) {
            if (fits(head.get(i), spaces)) {
                rows.add(
                        0,
                        head.get(i).cells().stream().map(CsvWriter::unguarded).toList());
            } else if (!rows.isEmpty()) {
                break;
            }
        }
        return rows.isEmpty() ? commented.stream().toList() : rows;
    }

    /** R leaves out the name of the column that numbers the rows. Otherwise it is the last columns that have none. */
    private List<String> tooFew(Row row) {
        List<String> names = new ArrayList<>(row.cells().subList(0, row.width()));
        boolean namesFirstColumn = (TimeColumn.isTimeName(names.get(0))
                        || COUNTER.matcher(names.get(0)).matches())
                && !(firstValues(0)[0] == 1 && rises(1));
        boolean shifted = names.size() == width - 1
                && counts(0)
                && !namesFirstColumn
                && !names.get(0).isEmpty();
        warnings.add("the header on " + sheet.rowWord() + " " + row.line() + " has " + row.filled() + " names for "
                + (width - indent) + " columns; they are taken for the "
                + (shifted ? "last ones, since the first only counts the rows" : "first ones")
                + ". If that is wrong, choose the columns by number");
        if (shifted) {
            names.add(0, "");
        }
        return names.stream().map(CsvWriter::unguarded).toList();
    }

    private boolean counts(int column) {
        double[] values = firstValues(column);
        return IntStream.range(0, values.length).allMatch(i -> values[i] == values[0] + i);
    }

    private boolean rises(int column) {
        double[] values = firstValues(column);
        return IntStream.range(2, values.length)
                .allMatch(i -> Math.abs((values[i] - values[i - 1]) / (values[1] - values[0]) - 1) < 0.1);
    }

    private double[] firstValues(int column) {
        return body().stream()
                .limit(20)
                .mapToDouble(row -> DecimalMark.either(row.cell(column)))
                .toArray();
    }

    /** Whole numbers in more cells than there are names: decimal commas may have been taken for separators. */
    private void requireCommasToMeanOneThing(Row names, Optional<DecimalMark> mark) {
        if (sheet.separator().equals(Optional.of(Separator.COMMA))
                && !mark.equals(Optional.of(DecimalMark.POINT))
                && NumberReader.shownIn(body()).isEmpty()) {
            throw head.get(first)
                    .refuse(
                            file,
                            "found " + width + " cells under " + names.width()
                                    + " names; if commas mark decimals too, save the table with semicolons between the cells, and if not, pass --decimal point");
        }
    }

    /** One name may be missing, as that of an index is. Between spaces, a name too many would shift all that follow. */
    private boolean fits(Row row, boolean spaces) {
        boolean covers = spaces ? row.size() == width : row.size() >= width;
        return covers
                && row.filled() >= Math.max(2, Math.min(usualNumbers, width - indent) - 1)
                && row.width() >= width - 1
                && 2 * row.numbers() < row.filled();
    }

    /** NumPy writes {@code # t,x,u}, and people write {@code # Columns: t x u}. */
    private Optional<List<String>> inComment() {
        return sheet.comments().stream()
                .filter(comment -> comment.line() < head.get(first).line() && comment.width() > 0)
                .reduce((earlier, later) -> later)
                .stream()
                .map(comment -> comment.cell(0).replaceFirst("^\\p{L}+: ", ""))
                .flatMap(text -> Stream.of(sheet.separator().orElseThrow(), Separator.COMMA, Separator.SPACES)
                        .map(s -> s.split(text)))
                .filter(names -> fits(new Row(0, names), true))
                .findFirst();
    }

    /** The most frequent value; of equals, the largest. */
    private static int usual(List<Row> rows, ToIntFunction<Row> property) {
        return rows.stream().collect(groupingBy(property::applyAsInt, counting())).entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .orElseThrow()
                .getKey();
    }
}
