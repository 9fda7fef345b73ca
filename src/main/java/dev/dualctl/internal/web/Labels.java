package dev.dualctl.internal.web;

import static dev.dualctl.internal.base.Numbers.brief;

import java.util.Locale;

/** Small things as the pages and the status line put them. */
final class Labels {
    private static final int MAX_LENGTH = 400;

    private Labels() {}

    /** For text of any length from outside. */
    static String shortened(String text) {
        return text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "…" : text;
    }

    static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** "1 alarm", "2 alarms". */
    static String count(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** A headline figure: 0.9421, 4,710 or 1.2e15. */
    static String figure(double value) {
        return Math.abs(value) >= 1e3 && Math.abs(value) < 1e9 ? count(Math.round(value)) : brief(value, 4);
    }

    static String duration(double nanos) {
        if (nanos < 1e9) {
            return nanos < 1e6 ? brief(nanos / 1e3, 3) + " µs" : brief(nanos / 1e6, 3) + " ms";
        }
        double seconds = nanos / 1e9;
        if (seconds < 120) {
            return brief(seconds, 3) + " s";
        }
        return seconds < 7200 ? brief(seconds / 60, 3) + " min" : brief(seconds / 3600, 3) + " h";
    }

    static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static String capitalised(String text) {
        return text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1);
    }
}
