package dev.dualctl.internal.table;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.stream.DoubleStream;

/** Numbers in files: written so that they read back to the same bits, and read without Java's own spellings. */
public final class Decimal {
    /** A whole number of this many digits is exact in a double, and so are these powers of ten. */
    private static final int EXACT_DIGITS = 15;

    private static final double[] POWERS =
            DoubleStream.iterate(1, power -> 10 * power).limit(EXACT_DIGITS + 1).toArray();

    private Decimal() {}

    /** The shortest text that gives {@code value} back, the same on every JVM: 3, 0.1, 1.0e-9. */
    public static String format(double value) {
        String text = NumberOutput.toString(value, true).replace('E', 'e');
        return text.endsWith(".0") && !text.equals("-0.0") ? text.substring(0, text.length() - 2) : text;
    }

    /** The finite number that the text spells with a decimal point, or NaN. A typographic minus counts as one. */
    public static double parse(String text) {
        return parse(text, '.');
    }

    /** The same with any decimal mark. A table has millions of these, so no pattern is used. */
    static double parse(String text, char mark) {
        int start = afterSign(text, 0);
        int end = start;
        int digits = 0;
        int markAt = -1;
        long whole = 0;
        for (; end < text.length(); end++) {
            char c = text.charAt(end);
            if (c >= '0' && c <= '9') {
                whole = 10 * whole + (c - '0');
                digits++;
            } else if (c == mark && markAt < 0) {
                markAt = end;
            } else {
                break;
            }
        }
        if (digits == 0 || (end < text.length() && !isExponent(text, end))) {
            return Double.NaN;
        }
        if (end == text.length() && digits <= EXACT_DIGITS) {
            double size = (double) whole / POWERS[markAt < 0 ? 0 : end - markAt - 1];
            return start > 0 && text.charAt(0) != '+' ? -size : size;
        }
        double value = NumberInput.parseDouble(text.replace('−', '-').replace(mark, '.'), true);
        return Double.isFinite(value) ? value : Double.NaN;
    }

    private static boolean isExponent(String text, int at) {
        int first = afterSign(text, at + 1);
        int end = first;
        while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
            end++;
        }
        return (text.charAt(at) == 'e' || text.charAt(at) == 'E') && end > first && end == text.length();
    }

    private static int afterSign(String text, int at) {
        return at < text.length() && "+-−".indexOf(text.charAt(at)) >= 0 ? at + 1 : at;
    }
}
