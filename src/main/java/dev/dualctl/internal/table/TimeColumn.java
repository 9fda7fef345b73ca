package dev.dualctl.internal.table;

import dev.dualctl.internal.base.BadInputException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The column that says when each row was measured, as numbers in any unit, clock times or timestamps. */
public final class TimeColumn {
    private static final Pattern NAME = Pattern.compile(
            "t|t[_ ]?(?:s|ms|us|sec)|secs?|seconds|millis|.*(?:time|date|elapsed|zeit|tiempo|temps).*",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern CLOCK = Pattern.compile(
            "(?<!\\d)(\\d{1,4}):(\\d\\d)(?::(\\d\\d))?([.,]\\d+)?\\s*([ap]m)?", Pattern.CASE_INSENSITIVE);
    private static final Pattern ISO_DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
    private static final double DAY_SECONDS = 86_400;

    /** A step is a jump once it is nearer to none or to two periods than to one. */
    private static final double JITTER = 0.5;

    private final String name;
    private final double[] times;
    private final double[] steps;

    private TimeColumn(String name, double[] times) {
        this.name = name;
        this.times = times;
        double[] known = Arrays.stream(times).filter(Double::isFinite).toArray();
        steps = IntStream.range(1, known.length)
                .mapToDouble(i -> known[i] - known[i - 1])
                .sorted()
                .toArray();
    }

    /** A column that is known to be the time. */
    public static TimeColumn of(Table table, int column) {
        List<String> cells = table.cells(column);
        TimeColumn time =
                new TimeColumn(table.header().name(column), isNumeric(cells) ? table.numbers(column) : seconds(cells));
        if (!(time.period() > 0)) {
            throw new BadInputException(table.header().file() + ": " + time.name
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
                .filter(j -> evenShare(table.cells(j)) > 0.4)
                .findFirst()
                .or(() -> leading.boxed()
                        .filter(j -> evenShare(table.cells(j)) > 0.75)
                        .findFirst())
                .map(column -> of(table, column));
    }

    /** The columns whose names suggest time. */
    public static List<Integer> named(Table table, Collection<Integer> signals) {
        return IntStream.range(0, table.header().width())
                .filter(j -> !signals.contains(j)
                        && NAME.matcher(Header.withoutUnit(table.header().name(j)))
                                .matches())
                .boxed()
                .toList();
    }

    public String name() {
        return name;
    }

    /** The usual step, in the column's unit or in seconds. */
    public double period() {
        return steps.length == 0 ? Double.NaN : steps[(steps.length - 1) / 2];
    }

    /** Whether the later row was measured one period after the earlier. */
    public boolean areConsecutive(int earlier, int later) {
        return isOnePeriod(times[later] - times[earlier]);
    }

    private boolean isOnePeriod(double step) {
        return Math.abs(step / period() - 1) < JITTER;
    }

    /** The share of steps that last one period. A column that may not be the time is read without refusing a cell. */
    private static double evenShare(List<String> cells) {
        TimeColumn guess = new TimeColumn(
                "",
                isNumeric(cells)
                        ? cells.stream().mapToDouble(DecimalMark::either).toArray()
                        : seconds(cells));
        return (double) Arrays.stream(guess.steps).filter(guess::isOnePeriod).count() / guess.steps.length;
    }

    private static boolean isNumeric(List<String> cells) {
        return 2 * cells.stream().filter(DecimalMark::isNumber).count()
                > cells.stream().filter(cell -> !Table.isMissing(cell)).count();
    }

    /**
     * Only steps matter, so a date such as 01/02/2024 need not be understood: a day passes when it changes, or, where
     * there is no date, when the clock falls back by more than half a day.
     */
    private static double[] seconds(List<String> cells) {
        double[] seconds = new double[cells.size()];
        String lastDate = "";
        double lastClock = 0;
        double day = 0;
        for (int i = 0; i < seconds.length; i++) {
            Matcher clock = CLOCK.matcher(cells.get(i));
            boolean hasClock = clock.find();
            String date = hasClock ? cells.get(i).substring(0, clock.start()) : cells.get(i);
            double isoDay = isoDay(date);
            if (!hasClock) {
                seconds[i] = isoDay * DAY_SECONDS;
                continue;
            }
            double now = clockSeconds(clock);
            boolean nextDay = date.isEmpty() ? now < lastClock - DAY_SECONDS / 2 : !date.equals(lastDate);
            day = Double.isNaN(isoDay) ? day + (nextDay ? 1 : 0) : isoDay;
            seconds[i] = day * DAY_SECONDS + now;
            lastDate = date;
            lastClock = now;
        }
        return seconds;
    }

    private static double isoDay(String date) {
        Matcher iso = ISO_DATE.matcher(date);
        try {
            return iso.lookingAt() ? (double) LocalDate.parse(iso.group()).toEpochDay() : Double.NaN;
        } catch (DateTimeException noSuchDay) {
            return Double.NaN;
        }
    }

    /** h:mm, h:mm:ss.f, or a spreadsheet's mm:ss.f. */
    private static double clockSeconds(Matcher clock) {
        int first = Integer.parseInt(clock.group(1));
        int second = Integer.parseInt(clock.group(2));
        double fraction =
                clock.group(4) == null ? 0 : Double.parseDouble(clock.group(4).replace(',', '.'));
        if (clock.group(3) == null && clock.group(4) != null) {
            return 60 * first + second + fraction;
        }
        String half = clock.group(5);
        int hours = half == null
                ? first
                : first % 12 + (half.toLowerCase(Locale.ROOT).equals("pm") ? 12 : 0);
        return 3600 * hours + 60 * second + (clock.group(3) == null ? 0 : Integer.parseInt(clock.group(3))) + fraction;
    }
}
