package dev.dualctl.internal.table;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.regex.Pattern;

/** Numbers in files: written so that they read back to the same bits, and read without Java's own spellings. */
public final class Decimal {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?");

    private Decimal() {}

    /** The shortest text that gives {@code value} back, the same on every JVM: 3, 0.1, 1.0e-9. */
    public static String format(double value) {
        String text = NumberOutput.toString(value, true).replace('E', 'e');
        return text.endsWith(".0") && !text.equals("-0.0") ? text.substring(0, text.length() - 2) : text;
    }

    /** The finite number that the text spells with a decimal point, or NaN. A typographic minus counts as one. */
    public static double parse(String text) {
        String plain = text.replace('−', '-');
        double value = NUMBER.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
        return Double.isFinite(value) ? value : Double.NaN;
    }
}
