package dev.dualctl.internal.config;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.base.Spelling;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.table.Decimal;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/**
 * One value in a YAML file. Each accessor returns it as one type, or refuses it with its place and what was expected.
 *
 * @param key the path from the top of the file, such as {@code limits.input.min}
 */
record Value(Path file, String key, int line, Node node) implements Source {
    private static final Pattern DURATION = Pattern.compile("(.*?) *(ns|us|µs|μs|ms|s|min|h|d)");
    private static final Pattern SIZE = Pattern.compile("(.*?) *([KMGT])(i?)B", Pattern.CASE_INSENSITIVE);
    private static final Map<String, Double> NANOS = Map.of(
            "ns", 1.0, "us", 1e3, "µs", 1e3, "μs", 1e3, "ms", 1e6, "s", 1e9, "min", 60e9, "h", 3600e9, "d", 86400e9);

    @Override
    public BadInputException refuse(String problem) {
        return new BadInputException(file + ":" + line + ": " + (key.isEmpty() ? "" : key + ": ") + problem);
    }

    /** A refusal that says what was expected and what was found. */
    BadInputException expected(String what) {
        return refuse("expected " + what + ", found " + found());
    }

    boolean isNull() {
        return node.getTag().equals(Tag.NULL);
    }

    boolean isScalar() {
        return node instanceof ScalarNode;
    }

    boolean isList() {
        return node instanceof SequenceNode;
    }

    boolean isSection() {
        return node instanceof MappingNode;
    }

    boolean isNumber() {
        return !Double.isNaN(Decimal.parse(scalar()));
    }

    /** A mapping that has no key but these. */
    Section section(String... keys) {
        return section(List.of(keys));
    }

    Section section(List<String> keys) {
        if (!isSection()) {
            throw expected("keys (" + String.join(", ", keys) + ")");
        }
        return new Section(this, keys);
    }

    /** A mapping whose keys the user chooses, in the file's order. */
    Map<String, Value> entries() {
        if (!(node instanceof MappingNode mapping)) {
            throw expected("keys with values");
        }
        Map<String, Value> entries = new LinkedHashMap<>();
        for (NodeTuple entry : mapping.getValue()) {
            Value label = child(key, entry.getKeyNode());
            String name = label.text();
            Value value = new Value(file, key.isEmpty() ? name : key + "." + name, label.line, entry.getValueNode());
            Value earlier = entries.put(name, value);
            if (earlier != null) {
                throw value.refuse("given twice, first on line " + earlier.line);
            }
        }
        return entries;
    }

    List<Value> list() {
        if (!(node instanceof SequenceNode sequence)) {
            throw expected("a list");
        }
        List<Value> items = new ArrayList<>();
        sequence.getValue().forEach(item -> items.add(child(key, item)));
        return items;
    }

    String text() {
        if (scalar().isEmpty()) {
            throw expected("text");
        }
        return scalar();
    }

    /** A path, relative to the file that names it. */
    Path path() {
        try {
            return file.resolveSibling(text());
        } catch (InvalidPathException e) {
            throw expected("a path");
        }
    }

    /** This section, or the whole of the file that this value names. */
    Value orFile() {
        return isScalar() ? inFile(Yaml::read) : this;
    }

    /** Reads the file that this value names. A refusal says which key led there. */
    <T> T inFile(Function<Path, T> reader) {
        Path path = path();
        try {
            return reader.apply(path);
        } catch (BadInputException e) {
            throw refuse(e.getMessage());
        }
    }

    boolean bool() {
        return oneOf(List.of("true", "false")).equals("true");
    }

    /** One of the words, in any case. */
    String oneOf(List<String> words) {
        for (String word : words) {
            if (word.equalsIgnoreCase(scalar())) {
                return word;
            }
        }
        String hint = Spelling.nearest(scalar(), words)
                .map(near -> "; did you mean " + near + "?")
                .orElse("");
        throw refuse("expected one of " + String.join(", ", words) + ", found " + found() + hint);
    }

    /** A constant, spelt in lower case with hyphens. */
    <E extends Enum<E>> E choice(Class<E> type) {
        E[] constants = type.getEnumConstants();
        List<String> words = Arrays.stream(constants).map(Spelling::of).toList();
        return constants[words.indexOf(oneOf(words))];
    }

    @Override
    public double number() {
        if (!isNumber()) {
            throw expected(scalar().matches("[-+]?\\d+,\\d+") ? "a number with a decimal point" : "a finite number");
        }
        return Decimal.parse(scalar());
    }

    double positive() {
        if (number() <= 0) {
            throw expected("a positive number");
        }
        return number();
    }

    double nonNegative() {
        if (number() < 0) {
            throw expected("a number that is not negative");
        }
        return number();
    }

    /** {@code 1e6} and {@code 1_000_000} are whole. */
    @Override
    public long integer(long min, long max) {
        String what = "a whole number"
                + (max < Long.MAX_VALUE
                        ? " from " + min + " to " + max
                        : min > Long.MIN_VALUE ? " of at least " + min : "");
        long value;
        try {
            value = new BigDecimal(scalar().replace("_", "")).longValueExact();
        } catch (NumberFormatException | ArithmeticException e) {
            throw expected(what);
        }
        if (value < min || value > max) {
            throw expected(what);
        }
        return value;
    }

    /** {@link #integer} for bounds that fit an int. */
    int count(int min, int max) {
        return (int) integer(min, max);
    }

    /** A positive time with its unit. */
    Duration duration() {
        Matcher parts = DURATION.matcher(scalar());
        double nanos =
                parts.matches() ? Decimal.parse(parts.group(1)) * NANOS.getOrDefault(parts.group(2), 0.0) : Double.NaN;
        if (!(nanos >= 1 && nanos < 1e18)) {
            throw expected("a positive time with its unit, such as 500us, 1ms, 2.5s or 1min");
        }
        return Duration.ofNanos(Math.round(nanos));
    }

    /** A number of bytes with its unit. */
    long size(long min) {
        Matcher parts = SIZE.matcher(scalar());
        double bytes = parts.matches()
                ? Decimal.parse(parts.group(1))
                        * Math.pow(
                                parts.group(3).isEmpty() ? 1000 : 1024,
                                1 + "KMGT".indexOf(parts.group(2).toUpperCase(Locale.ROOT)))
                : Double.NaN;
        if (!(bytes >= min && bytes < 1e18)) {
            throw expected(
                    "a size of at least " + Numbers.brief(min / 1e6) + "MB with its unit, such as 500MB, 20GB or 1GiB");
        }
        return (long) bytes;
    }

    /** A positive time of a model, where a bare number means seconds. */
    double seconds() {
        return isNumber() ? positive() : duration().toNanos() / 1e9;
    }

    @Override
    public MatrixForm form() {
        return MatrixForm.of(this);
    }

    /** The text of a scalar; empty for anything else. */
    String scalar() {
        return node instanceof ScalarNode scalar ? scalar.getValue().strip() : "";
    }

    private Value child(String childKey, Node child) {
        return new Value(file, childKey, Yaml.line(child.getStartMark()), child);
    }

    private String found() {
        if (!isScalar()) {
            return isList() ? "a list" : "a section of keys";
        }
        String text = scalar();
        return text.isEmpty() ? "nothing" : '"' + (text.length() > 40 ? text.substring(0, 40) + "…" : text) + '"';
    }

    /** A vector in which an entry may be null, which gives NaN. */
    Matrix vectorWithNulls(int size) {
        if (!isList() || list().stream().noneMatch(Value::isNull)) {
            return vector(size);
        }
        List<Value> items = list();
        if (items.size() != size) {
            throw refuse("expected a list of " + size + ", found one of " + items.size());
        }
        return Matrix.of(
                size,
                1,
                (i, j) -> items.get(i).isNull() ? Double.NaN : items.get(i).number());
    }
}
