package dev.dualctl.internal.table;

import dev.dualctl.internal.base.BadInputException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a LabVIEW measurement file. A line that begins with a tag is part of a header, of the file or of a segment, and
 * is never data. The first column is the time: as written, or else from the segment's {@code X0} and {@code Delta_X}.
 */
final class LabviewSheet implements Sheet {
    private static final String TIME = "X_Value";
    private static final Pattern ESCAPE = Pattern.compile("\\\\(\\p{XDigit}{2})");
    private static final double DAY_SECONDS = 86_400;

    private final Path file;
    private final TextLines lines;
    private final Separator separator;

    /** The newest line of each tag. */
    private final Map<String, List<String>> tags = new HashMap<>();

    private final List<String> names;
    private final List<String> intervals;
    private @Nullable Row first;

    /** For each column of the first segment, its place in the present one, or −1. */
    private int @Nullable [] places;

    private boolean newSegment = true;
    private long rowsInSegment;
    private double start;
    private double interval;
    private double lastX0 = Double.NaN;
    private double lastStamp = Double.NaN;

    /** What is added to the times of a segment that begins again at the same X0 as the one before. */
    private double shift;

    LabviewSheet(Path file, TextLines lines) {
        this.file = file;
        this.lines = lines;
        String title = String.valueOf(lines.next());
        String second = String.valueOf(lines.next());
        separator = (title + second).contains("\t")
                ? Separator.TAB
                : (title + second).contains(";") ? Separator.SEMICOLON : Separator.COMMA;
        first = read(List.of());
        names = tag(TIME);
        intervals = tag("Delta_X");
    }

    @Override
    public @Nullable Row next() {
        Row row = first != null ? first : read(names);
        first = null;
        return row;
    }

    @Override
    public Optional<List<List<String>>> names() {
        return Optional.of(names.isEmpty() ? List.of() : List.of(names));
    }

    @Override
    public void requireAligned(List<Integer> columns) {
        for (int column : columns) {
            if (column > 0
                    && column < intervals.size()
                    && !intervals.get(column).isEmpty()
                    && !intervals.get(column).equals(intervals.get(1))) {
                throw new BadInputException(file + ": column " + (column + 1) + " has Delta_X " + intervals.get(column)
                        + " and the first channel " + intervals.get(1)
                        + ", so a row is not one instant; save the channels at one rate");
            }
        }
    }

    @Override
    public long bytesRead() {
        return lines.bytesRead();
    }

    @Override
    public void close() {
        lines.close();
    }

    private @Nullable Row read(List<String> firstNames) {
        boolean special = false;
        for (String line = lines.next(); line != null; line = lines.next()) {
            special = line.startsWith("***Start_Special") || (special && !line.startsWith("***End_Special"));
            List<String> cells = separator.split(line);
            if (special || cells.stream().allMatch(String::isEmpty)) {
                continue;
            }
            String tag = cells.get(0);
            if (tag.isEmpty() || DecimalMark.isNumber(tag)) {
                return sample(cells, firstNames);
            }
            tags.put(tag, cells.stream().map(LabviewSheet::unescaped).toList());
            newSegment |= tag.equals("Channels") || tag.equals(TIME);
        }
        return null;
    }

    private Row sample(List<String> cells, List<String> firstNames) {
        if (newSegment) {
            beginSegment(firstNames);
        }
        int[] order = places;
        List<String> texts = order == null
                ? cells
                : Arrays.stream(order)
                        .mapToObj(place -> place >= 0 && place < cells.size() ? cells.get(place) : "")
                        .toList();
        double[] values = new double[texts.size()];
        Arrays.setAll(values, j -> number(texts.get(j)));
        values[0] = shift
                + (cells.get(0).isEmpty()
                                && !tag("X_Columns").contains("One")
                                && !tag("X_Columns").contains("Multi")
                        ? start + interval * (double) rowsInSegment
                        : values[0]);
        rowsInSegment++;
        return new Row(lines.number(), texts, values);
    }

    private void beginSegment(List<String> firstNames) {
        List<String> now = tag(TIME);
        places = firstNames.isEmpty() || now.equals(firstNames)
                ? null
                : firstNames.stream().mapToInt(now::indexOf).toArray();
        start = number(value("X0"));
        interval = number(value("Delta_X"));
        double stamp = stamp();
        if (start == lastX0 && !Double.isNaN(stamp - lastStamp)) {
            shift += stamp - lastStamp;
        }
        lastX0 = start;
        lastStamp = stamp;
        rowsInSegment = 0;
        newSegment = false;
    }

    /** When the segment began, in seconds, or NaN. */
    private double stamp() {
        String[] clock = value("Time").split(":", -1);
        try {
            return clock.length != 3
                    ? Double.NaN
                    : DAY_SECONDS
                                    * (double) LocalDate.parse(value("Date").replace('/', '-'))
                                            .toEpochDay()
                            + 3600 * number(clock[0])
                            + 60 * number(clock[1])
                            + number(clock[2]);
        } catch (DateTimeException e) {
            return Double.NaN;
        }
    }

    private List<String> tag(String name) {
        return tags.getOrDefault(name, List.of());
    }

    private String value(String tag) {
        return tag(tag).size() > 1 ? tag(tag).get(1) : "";
    }

    /** LabVIEW groups no digits, so a comma can only be the decimal mark. */
    private static double number(String cell) {
        return Decimal.parse(cell, cell.indexOf(',') < 0 ? '.' : ',');
    }

    private static String unescaped(String text) {
        return ESCAPE.matcher(text)
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }
}
