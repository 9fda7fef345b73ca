package dev.dualctl.internal.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads clock times and timestamps, one row after another, as seconds. Only steps matter, so a date such as 01/02/2024 need not
 * be understood: a day passes when it changes, or, where there is no date, when the clock falls back by more than half a day.
 */
final class ClockReader {
    private static final Pattern CLOCK = Pattern.compile(
            "(?<!\\d)(\\d{1,4}):(\\d\\d)(?::(\\d\\d))?([.,]\\d+)?\\s*([ap]m)?", Pattern.CASE_INSENSITIVE);
    private static final Pattern ISO_DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
    private static final double DAY_SECONDS = 86_400;

    private String lastDate = "";
    private double lastIsoDay = Double.NaN;
    private double lastClock;
    private double day;

    /** NaN if the cell is neither. */
    double seconds(String cell) {
        Matcher clock = CLOCK.matcher(cell);
        if (!clock.find()) {
            return isoDay(cell) * DAY_SECONDS;
        }
        String date = cell.substring(0, clock.start());
        lastIsoDay = date.equals(lastDate) ? lastIsoDay : isoDay(date);
        double now = clockSeconds(clock);
        boolean nextDay = date.isEmpty() ? now < lastClock - DAY_SECONDS / 2 : !date.equals(lastDate);
        day = Double.isNaN(lastIsoDay) ? day + (nextDay ? 1 : 0) : lastIsoDay;
        lastDate = date;
        lastClock = now;
        return day * DAY_SECONDS + now;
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
