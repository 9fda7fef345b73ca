package dev.dualctl.internal.config;

import static java.util.stream.Collectors.joining;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.table.Decimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes maps, lists, matrices, numbers, text and {@link Value}s as YAML that {@link Yaml} reads back exactly. */
public final class YamlText {
    private static final int WIDTH = 100;
    private static final Pattern BARE = Pattern.compile("(?!(?i:null|true|false)$)[A-Za-z][\\w-]*");

    private YamlText() {}

    /** One key a line; a value that is too long for its line becomes a block. */
    public static String of(Map<String, ?> fields) {
        return block(fields, "");
    }

    private static String block(Map<?, ?> fields, String indent) {
        StringBuilder text = new StringBuilder();
        fields.forEach((key, value) -> {
            String head = indent + flow(key) + ":";
            String line = head + " " + flow(value) + "\n";
            if (line.length() > WIDTH && plain(value) instanceof Map<?, ?> section) {
                text.append(head).append('\n').append(block(section, indent + "  "));
            } else if (line.length() > WIDTH && !(value instanceof double[]) && plain(value) instanceof List<?> items) {
                text.append(head).append('\n');
                items.forEach(item ->
                        text.append(indent).append("  - ").append(flow(item)).append('\n'));
            } else {
                text.append(line);
            }
        });
        return text.toString();
    }

    static String flow(@Nullable Object value) {
        if (value == null) {
            return "null";
        }
        Object plain = plain(value);
        if (plain instanceof Map<?, ?> section) {
            return section.entrySet().stream()
                    .map(entry -> flow(entry.getKey()) + ": " + flow(entry.getValue()))
                    .collect(joining(", ", "{", "}"));
        }
        if (plain instanceof List<?> items) {
            return items.stream().map(YamlText::flow).collect(joining(", ", "[", "]"));
        }
        if (plain instanceof Value scalar) {
            return scalar.isNull() ? "null" : scalar.isNumber() ? scalar.scalar() : quoted(scalar.scalar());
        }
        if (plain instanceof Double number && number.isNaN()) {
            return "null";
        }
        if (plain instanceof Double number) {
            return number.isInfinite() ? (number < 0 ? "-.inf" : ".inf") : Decimal.format(number);
        }
        return plain instanceof String text ? quoted(text) : plain.toString();
    }

    /** Any kind of collection as a map or a list. */
    private static Object plain(Object value) {
        if (value instanceof Matrix matrix) {
            return List.of(matrix.toRows());
        }
        if (value instanceof double[] numbers) {
            return Arrays.stream(numbers).boxed().toList();
        }
        if (value instanceof Value read && !read.isScalar()) {
            return read.isList() ? read.list() : read.entries();
        }
        return value;
    }

    private static String quoted(String text) {
        return BARE.matcher(text).matches()
                ? text
                : text.codePoints().mapToObj(YamlText::escaped).collect(joining("", "\"", "\""));
    }

    private static String escaped(int c) {
        if (c == '"' || c == '\\') {
            return "\\" + (char) c;
        }
        boolean visible = (c >= ' ' && c <= '~') || (c > 0xA0 && c < 0x2000) || Character.isLetterOrDigit(c);
        return visible ? Character.toString(c) : (c > 0xFFFF ? "\\U%08X" : "\\u%04X").formatted(c);
    }
}
