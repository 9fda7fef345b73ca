package dev.dualctl.internal.config;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A mapping whose keys have been checked against those that its reader knows. */
final class Section {
    private final Value whole;
    private final Map<String, Value> entries;

    Section(Value whole, List<String> keys) {
        this(whole, whole.entries(), keys);
    }

    /** With entries that may come from several places. */
    Section(Value whole, Map<String, Value> given, List<String> keys) {
        this.whole = whole;
        entries = new LinkedHashMap<>(given);
        entries.forEach((key, value) -> {
            if (!keys.contains(key)) {
                throw value.refuse("unknown key; " + advice(key, keys));
            }
            if (value.isNull() && value.scalar().isEmpty()) {
                throw value.refuse("has no value; give one, or remove the key");
            }
        });
        entries.values().removeIf(Value::isNull);
    }

    /** The value of a required key. */
    Value get(String key) {
        return find(key).orElseThrow(() -> refuse("the key " + key + " is required"));
    }

    /** The value of an optional key. An explicit null counts as absent. */
    Optional<Value> find(String key) {
        return Optional.ofNullable(entries.get(key));
    }

    boolean has(String key) {
        return entries.containsKey(key);
    }

    /** A refusal of the section as a whole, to be thrown. */
    BadInputException refuse(String problem) {
        return whole.refuse(problem);
    }

    private static String advice(String key, List<String> keys) {
        if (key.matches("\\d+")) {
            return "write decimals with a point, not a comma";
        }
        if (key.contains(":")) {
            return "put a space after the colon";
        }
        return Spelling.nearest(key, keys)
                        .map(near -> "did you mean " + near + "? ")
                        .orElse("") + "expected one of " + String.join(", ", keys);
    }
}
