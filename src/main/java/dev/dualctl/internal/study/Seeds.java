package dev.dualctl.internal.study;

import dev.dualctl.internal.base.BadInputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** The seeds from {@code first} to {@code last}, both included. */
public record Seeds(long first, long last) {
    private static final Pattern RANGE = Pattern.compile("(?:(\\d{1,15}) *(?:-|\\.\\.) *)?(\\d{1,15})");
    private static final int MAX = 100_000;

    /** From a count, which starts at 1, or a range such as {@code 101-200}. */
    public static Seeds parse(String text) {
        Matcher range = RANGE.matcher(text.strip());
        if (range.matches()) {
            long first = range.group(1) == null ? 1 : Long.parseLong(range.group(1));
            long last = Long.parseLong(range.group(2));
            if (first <= last && last - first < MAX) {
                return new Seeds(first, last);
            }
        }
        throw new BadInputException(
                "expected a count or a range such as 101-200, of 1 to " + MAX + " seeds, found \"" + text + "\"");
    }

    public int count() {
        return (int) (last - first + 1);
    }

    LongStream stream() {
        return LongStream.rangeClosed(first, last);
    }
}
