package dev.dualctl.internal.table;

import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.base.BadInputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an .xlsx workbook. A formula gives the value that was saved with it, and a date or a time gives seconds. */
final class WorkbookSheet implements Sheet {
    private static final int ROWS_TO_CHOOSE_BY = 200;
    private static final double DAY_MILLIS = 86_400_000;

    /** The built-in formats of dates and times, and the letters of any other, outside its quotes and colours. */
    private static final Set<Integer> TIME_FORMATS = Set.of(14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47);

    private static final Pattern NO_PART_OF_A_TIME = Pattern.compile("\"[^\"]*\"|\\\\.|[_*].|\\[(?![hms]+])[^]]*]");

    private final Path file;
    private final ReadableWorkbook workbook;
    private final Map<Integer, Boolean> isTime = new HashMap<>();
    private Iterator<org.dhatim.fastexcel.reader.Row> rows = Collections.emptyIterator();
    private List<String> warnings = List.of();
    private @Nullable Row waiting;
    private int number;

    private WorkbookSheet(Path file) throws IOException {
        this.file = file;
        workbook = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
    }

    /** Takes the sheet that is named, or else the first with numbers that has the chosen columns. */
    static WorkbookSheet open(Path file, TableOptions options) {
        try {
            WorkbookSheet sheet = new WorkbookSheet(file);
            try {
                sheet.begin(sheet.choose(options));
                return sheet;
            } catch (IOException | RuntimeException e) {
                sheet.close();
                throw e;
            }
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw unreadable(file, e);
        }
    }

    private String choose(TableOptions options) throws IOException {
        List<String> all = workbook.getSheets().map(sheet -> sheet.getName()).toList();
        if (options.sheet().isPresent()) {
            String name = options.sheet().get();
            return all.stream()
                    .filter(name::equalsIgnoreCase)
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(
                            file + ": no sheet \"" + name + "\"; the sheets are " + String.join(", ", all)));
        }
        List<String> withNumbers = new ArrayList<>();
        List<String> fitting = new ArrayList<>();
        for (String name : all) {
            begin(name);
            List<Row> head = Stream.generate(this::next)
                    .takeWhile(Objects::nonNull)
                    .limit(ROWS_TO_CHOOSE_BY)
                    .toList();
            if (head.stream().filter(row -> row.numbers() > 1).count() > 1
                    && workbook.findSheet(name).orElseThrow().getVisibility() == SheetVisibility.VISIBLE) {
                withNumbers.add(name);
                if (hasColumns(head, options)) {
                    fitting.add(name);
                }
            }
        }
        if (fitting.size() > 1) {
            warnings = List.of("the sheets " + String.join(", ", fitting)
                    + " all have these columns, and only the first is used; choose with --sheet");
        }
        return Stream.of(fitting, withNumbers, all)
                .flatMap(List::stream)
                .findFirst()
                .orElseThrow();
    }

    private boolean hasColumns(List<Row> head, TableOptions options) {
        try {
            options.columns().forEach(new TableLayout(file, this, head, options).header()::find);
            return true;
        } catch (BadInputException other) {
            return false;
        }
    }

    private void begin(String name) throws IOException {
        rows = workbook.findSheet(name).orElseThrow().openStream().iterator();
        waiting = null;
        number = 0;
    }

    /** A workbook leaves its empty rows out, and one of them is put back. */
    @Override
    public @Nullable Row next() {
        try {
            Row row = waiting != null ? waiting : rows.hasNext() ? read(rows.next()) : null;
            waiting = row != null && waiting == null && row.line() > number + 1 ? row : null;
            Row next = waiting == null ? row : new Row(number + 1, List.of());
            number = next == null ? number : next.line();
            return next;
        } catch (RuntimeException e) {
            throw unreadable(file, e);
        }
    }

    private Row read(org.dhatim.fastexcel.reader.Row row) {
        String[] texts = new String[row.getCellCount()];
        double[] values = new double[texts.length];
        for (int j = 0; j < texts.length; j++) {
            Cell cell = row.getCell(j);
            Object value = cell == null ? null : cell.getValue();
            values[j] = value instanceof BigDecimal plain
                    ? number(plain.doubleValue(), requireNonNull(cell))
                    : value instanceof Boolean set ? (set ? 1 : 0) : Double.NaN;
            texts[j] = value == null || !Double.isNaN(values[j]) ? "" : Separator.clean(value.toString());
        }
        return new Row(row.getRowNum(), List.of(texts), values);
    }

    private double number(double value, Cell cell) {
        Integer format = cell.getDataFormatId();
        boolean time = format != null
                && isTime.computeIfAbsent(
                        format, id -> TIME_FORMATS.contains(id) || showsTime(cell.getDataFormatString()));
        return time ? Math.rint(value * DAY_MILLIS) / 1000 : value;
    }

    private static boolean showsTime(@Nullable String format) {
        return format != null
                && NO_PART_OF_A_TIME.matcher(format).replaceAll("").matches("(?is).*(h+]?:m|m+]?:s|yy|\\[s+]).*");
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public String rowWord() {
        return "row";
    }

    @Override
    public void close() {
        try {
            workbook.close();
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }

    private static BadInputException unreadable(Path file, Exception e) {
        return new BadInputException(
                file
                        + ": not an .xlsx workbook that can be read; save it as .xlsx or as CSV, and unpack an archive first",
                e);
    }
}
