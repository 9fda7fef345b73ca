package dev.dualctl.internal.config;

import dev.dualctl.internal.base.BadInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A controller file that a program puts together. It is checked as a file is, so the two cannot differ. */
public final class KeyTree {
    private static final String NAME = "configuration";

    private final Map<String, Object> values = new LinkedHashMap<>();

    /** Sets a key such as {@code limits.input.min}, in place of any key that it is part of or that is part of it. */
    public void put(String key, Object value) {
        values.keySet().removeIf(other -> other.startsWith(key + ".") || key.startsWith(other + "."));
        values.put(key, copy(key, value));
    }

    /** A copy of some values, as an item of the list under a key. */
    public static Map<String, Object> section(String key, Map<String, Object> values) {
        Map<String, Object> section = new TreeMap<>();
        values.forEach((name, value) -> section.put(name, copy(key + "." + name, value)));
        return section;
    }

    public void remove(String... keys) {
        Arrays.stream(keys).forEach(values::remove);
    }

    public ControllerFile controller() {
        try {
            return ControllerFile.parse(YamlText.flow(section("")), Path.of(NAME));
        } catch (BadInputException e) {
            throw new BadInputException(e.getMessage().replaceFirst("^" + NAME + ":\\d+: ", ""), e);
        }
    }

    private Map<String, Object> section(String prefix) {
        Map<String, Object> section = new LinkedHashMap<>();
        values.forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                String name = key.substring(prefix.length()).replaceFirst("\\..*", "");
                section.put(name, key.equals(prefix + name) ? value : section(prefix + name + "."));
            }
        });
        return section;
    }

    /** In a file, null stands for no bound, no cost and no wish. A program says that with an infinity, and never with NaN. */
    private static Object copy(String key, Object value) {
        if (value instanceof double[][] rows) {
            return Arrays.stream(rows).map(row -> copy(key, row)).toList();
        }
        if (value instanceof Duration time) {
            return time.toNanos() + "ns";
        }
        double[] numbers = value instanceof Double one
                ? new double[] {one}
                : value instanceof double[] many ? many : new double[0];
        if (Arrays.stream(numbers).anyMatch(Double::isNaN)) {
            throw new BadInputException(key + ": expected numbers, found NaN");
        }
        boolean infinityIsNull = key.endsWith("Tolerance")
                || List.of("wrap", "setpoint", "cost.preferredInput").contains(key);
        return value instanceof double[]
                ? Arrays.stream(numbers)
                        .map(x -> infinityIsNull && x == Double.POSITIVE_INFINITY ? Double.NaN : x)
                        .toArray()
                : value;
    }
}
