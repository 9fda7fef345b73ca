package dev.dualctl.internal.base;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills the blanks of a text, each of which is a dollar sign and a name in braces. What is filled in stays as it is. */
public final class Template {
    private static final Pattern BLANK = Pattern.compile("\\$\\{([a-z ]+)}");

    private Template() {}

    public static String fill(String text, Map<String, String> blanks) {
        return BLANK.matcher(text)
                .replaceAll(blank -> Matcher.quoteReplacement(requireNonNull(blanks.get(blank.group(1)))));
    }
}
