package dev.dualctl.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes one file of {@code page.html} and all that it includes. */
final class Html {
    /** How the file begins. */
    static final String HEADING = "<!doctype html>\n<!-- Written by dualctl report. -->\n";

    private static final Pattern INCLUDE = Pattern.compile("/\\* include (\\S+) \\*/");
    private static final String DATA = "data";

    private Html() {}

    /** What follows the heading. With the JSON {@code null}, the page asks its server for the data. */
    static String around(String json) {
        return INCLUDE.matcher(resource("page.html"))
                .replaceAll(
                        name -> Matcher.quoteReplacement(name.group(1).equals(DATA) ? json : resource(name.group(1))));
    }

    private static String resource(String name) {
        try (InputStream in = Html.class.getResourceAsStream(name)) {
            return new String(requireNonNull(in, name).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
