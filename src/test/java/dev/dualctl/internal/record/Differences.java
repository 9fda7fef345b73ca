package dev.dualctl.internal.record;

import dev.dualctl.internal.linalg.Matrix;
import java.lang.reflect.Field;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Finds the fields in which two graphs of objects differ, by reflection. */
final class Differences {
    private final Set<String> ignored;
    private final Set<Object> visited = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<String> found = new TreeSet<>();

    private Differences(Set<String> ignored) {
        this.ignored = ignored;
    }

    /** Fields are named as {@code Class.field}. */
    static Set<String> between(Object one, Object other, Set<String> ignored) {
        Differences differences = new Differences(ignored);
        differences.compare("", one, other);
        return differences.found;
    }

    private void compare(String field, Object one, Object other) {
        if (ignored.contains(field) || Objects.deepEquals(one, other)) {
            return;
        }
        if (one instanceof Optional<?> a && other instanceof Optional<?> b) {
            compare(field, a.orElse(null), b.orElse(null));
        } else if (one instanceof List<?> a && other instanceof List<?> b) {
            compare(field, a.toArray(), b.toArray());
        } else if (one instanceof Object[] a && other instanceof Object[] b && a.length == b.length) {
            IntStream.range(0, a.length).forEach(i -> compare(field, a[i], b[i]));
        } else if (one == null
                || other == null
                || one.getClass() != other.getClass()
                || one instanceof Matrix
                || one instanceof Enum<?>
                || !one.getClass().getName().startsWith("dev.")) {
            found.add(field);
        } else if (visited.add(one)) {
            compareFields(one, other);
        }
    }

    private void compareFields(Object one, Object other) {
        for (Field field : one.getClass().getDeclaredFields()) {
            field.setAccessible(true);
            try {
                compare(one.getClass().getSimpleName() + "." + field.getName(), field.get(one), field.get(other));
            } catch (IllegalAccessException e) {
                throw new LinkageError(field.toString(), e);
            }
        }
    }
}
