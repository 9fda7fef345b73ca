package dev.dualctl.internal.record;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a {@link ControllerImage} relies on in a class. A field that changes its meaning must change its name too.
 *
 * @param members the names and types of its fields, or an enum's constants; empty for the JDK's classes
 */
record ClassLayout(String name, String members) {
    /** A log comes from outside, so it may name only the controller's parts, plain collections, and arrays of them. */
    private static final Pattern ALLOWED = Pattern.compile("\\[+[BCDFIJSZ]|(\\[+L)?("
            + "dev\\.dualctl\\.internal\\.(base|linalg|lq|settings|sense|estimate|actuate|strategy|supervise|update|alarm|control)\\.[\\w.$]+"
            + "|java\\.util\\.(ArrayList|HashMap|Optional(Int|Long|Double)?)"
            + ");?");

    /** Throws for a class that an image cannot hold, such as a lambda's. */
    static ClassLayout of(Class<?> type) {
        if (!ALLOWED.matcher(type.getName()).matches()) {
            throw new IllegalArgumentException("a checkpoint cannot hold a " + type.getName());
        }
        return new ClassLayout(type.getName(), type.getName().startsWith("dev.") ? members(type) : "");
    }

    /** The class, if this release has it with the same members. */
    Optional<Class<?>> inThisRelease() {
        try {
            return ALLOWED.matcher(name).matches()
                    ? Optional.<Class<?>>of(Class.forName(name, false, ClassLayout.class.getClassLoader()))
                            .filter(type -> of(type).equals(this))
                    : Optional.empty();
        } catch (ClassNotFoundException e) {
            return Optional.empty();
        }
    }

    private static String members(Class<?> type) {
        if (type.isEnum()) {
            return Arrays.stream(type.getEnumConstants())
                    .map(constant -> ((Enum<?>) constant).name())
                    .collect(Collectors.joining(","));
        }
        return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .flatMap(owner -> Arrays.stream(owner.getDeclaredFields()))
                .filter(field -> !Modifier.isStatic(field.getModifiers()))
                .sorted(Comparator.comparing(Field::getName))
                .map(field -> field.getName() + ":" + field.getType().getSimpleName())
                .collect(Collectors.joining(","));
    }
}
