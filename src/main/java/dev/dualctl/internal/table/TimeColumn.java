package dev.dualctl.internal.table;

import dev.dualctl.internal.base.BadInputException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The column that says when each row was measured, as numbers in any unit, clock times or timestamps. */
public final class TimeColumn {
    private static final Pattern NAME = Pattern.compile(
            "t|t[_ ]?(?:s|ms|us|sec|out)|secs?|seconds|millis|x_value|.*(?:time|date|elapsed|zeit|tiempo|temps).*",
            Pattern.CASE_INSENSITIVE);

    /** A step is a jump once it is nearer to none or to two periods than to one. */
    private static final double JITTER = 0.5;

    private final Table table;
    private final int column;
    private final boolean numeric;
    private final ClockReader clock = new ClockReader();

    /** Between the table's first rows, rising. */
    private final double[] steps;

    /** A column that may not be the time is read without refusing a cell. */
    private TimeColumn(Table table, int column, boolean known) {
        this.table = table;
        this.column = column;
        List<Row> rows = table.firstSamples();
        numeric = 2 * rows.stream().filter(row -> row.isNumber(column)).count()
                > rows.stream()
                        .filter(row -> row.isNumber(column) || !TableLayout.isMissing(row.cell(column)))
                        .count();
        ClockReader firstRows = new ClockReader();
        double[] times = rows.stream()
                .mapToDouble(row -> !numeric
                        ? firstRows.seconds(row.cell(column))
                        : known ? table.number(row, column) : DecimalMark.either(row.cell(column)))
                .filter(Double::isFinite)
                .toArray();
        steps = IntStream.range(1, times.length)
                .mapToDouble(i -> times[i] - times[i - 1])
                .sorted()
                .toArray();
    }

    /** A column that is known to be the time. */
    public static TimeColumn of(Table table, int column) {
        TimeColumn time = new TimeColumn(table, column, true);
        if (!(time.period() > 0)) {
            throw new BadInputException(table.header().file() + ": " + time.name()
                    + (time.period() < 0
                            ? " runs backwards; sort the rows oldest first"
                            : " does not advance from row to row")
                    + "; pass --time none to do without it");
        }
        return time;
    }

    /** A column that has a time's name and advances, or else one of the first two if it advances evenly. */
    public static Optional<TimeColumn> find(Table table, Collection<Integer> signals) {
        IntStream leading =
                IntStream.range(0, Math.min(2, table.header().width())).filter(j -> !signals.contains(j));
        return named(table, signals).stream()
                .filter(j -> new TimeColumn(table, j, false).evenShare() > 0.4)
                .findFirst()
                .or(() -> leading.boxed()
                        .filter(j -> new TimeColumn(table, j, false).evenShare() > 0.75)
                        .findFirst())
                .map(column -> of(table, column));
    }

    /** The columns whose names suggest time. */
    public static List<Integer> named(Table table, Collection<Integer> signals) {
        return IntStream.range(0, table.header().width())
                .filter(j -> !signals.contains(j) && isTimeName(table.header().name(j)))
                .boxed()
                .toList();
    }

    static boolean isTimeName(String name) {
        return NAME.matcher(Header.withoutUnit(name)).matches();
    }

    public String name() {
        return table.header().name(column);
    }

    /** The usual step, in the column's unit or in seconds. */
    public double period() {
        return steps.length == 0 ? Double.NaN : steps[(steps.length - 1) / 2];
    }

    /** The time of the table's present row, or NaN. It is to be asked once for each sample. */
    public double now() {
        return numeric ? table.number(column) : clock.seconds(table.cell(column));
    }

    public boolean isOnePeriod(double step) {
        return Math.abs(step / period() - 1) < JITTER;
    }

    /** The share of steps that last one period. */
    private double evenShare() {
        return (double) Arrays.stream(steps).filter(this::isOnePeriod).count() / steps.length;
    }
}
