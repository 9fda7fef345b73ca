package dev.dualctl.internal.archive;

import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Saves or restores one part, so that a single method says what the part keeps:
 *
 * <pre>steps = archive.count("steps", steps);</pre>
 *
 * While saving, each call notes its value and returns it. While restoring, it returns the saved one, and fills an array in place.
 */
public final class Archive {
    private final Map<String, Object> values;
    private final boolean restores;

    Archive(Map<String, Object> values, boolean restores) {
        this.values = values;
        this.restores = restores;
    }

    SavedState saved() {
        return new SavedState(Collections.unmodifiableMap(values));
    }

    public boolean restores() {
        return restores;
    }

    /** Whether a name has been saved. */
    public boolean has(String name) {
        return values.containsKey(name);
    }

    /** For a {@link Form}, or for what a part's constructor needs. It does nothing while restoring. */
    public void put(String name, Object value) {
        if (!restores && values.put(name, value) != null) {
            throw new IllegalStateException(name + " is declared twice");
        }
    }

    /** The counterpart of {@link #put}. */
    public <T> T get(String name, Class<T> type) {
        Object value = values.get(name);
        if (!type.isInstance(value)) {
            throw new IllegalArgumentException(name + " is missing, or is no " + type.getSimpleName());
        }
        return type.cast(value);
    }

    /** Of one of the types that a {@link SavedState} can hold. */
    public <T> T value(String name, T value, Class<T> type) {
        put(name, requireNonNull(value));
        return has(name) ? get(name, type) : value;
    }

    /** The same for one that may be absent. */
    public <T> Optional<T> optional(String name, Optional<T> value, Class<T> type) {
        value.ifPresent(present -> put(name, present));
        return has(name) ? Optional.of(get(name, type)) : Optional.empty();
    }

    public <T> @Nullable T nullable(String name, @Nullable T value, Class<T> type) {
        return optional(name, Optional.ofNullable(value), type).orElse(null);
    }

    public <T> T value(String name, T value, Form<T> form) {
        return optional(name, Optional.of(value), form).orElse(value);
    }

    public <T> Optional<T> optional(String name, Optional<T> value, Form<T> form) {
        if (restores) {
            return has(name)
                    ? Optional.of(form.restore()
                            .apply(new Archive(get(name, SavedState.class).values(), true)))
                    : Optional.empty();
        }
        value.ifPresent(present -> part(name, archive -> form.save().accept(archive, present)));
        return value;
    }

    public <T> @Nullable T nullable(String name, @Nullable T value, Form<T> form) {
        return optional(name, Optional.ofNullable(value), form).orElse(null);
    }

    public double number(String name, double value) {
        return value(name, value, Double.class);
    }

    public long count(String name, long value) {
        return value(name, value, Long.class);
    }

    public int count(String name, int value) {
        return Math.toIntExact(count(name, (long) value));
    }

    public boolean flag(String name, boolean value) {
        return count(name, value ? 1 : 0) != 0;
    }

    /** By the name of its constant. */
    public <E extends Enum<E>> E constant(String name, E value) {
        return Enum.valueOf(value.getDeclaringClass(), value(name, value.name(), String.class));
    }

    public <E extends Enum<E>> @Nullable E constant(String name, @Nullable E value, Class<E> type) {
        return optional(name, Optional.ofNullable(value).map(Enum::name), String.class)
                .map(saved -> Enum.valueOf(type, saved))
                .orElse(null);
    }

    /** One whose shape stays the same. */
    public Matrix matrix(String name, Matrix value) {
        Matrix saved = value(name, value, Matrix.class);
        if (saved.rows() != value.rows() || saved.columns() != value.columns()) {
            throw new IllegalArgumentException(name + " is " + saved.shape() + ", not " + value.shape());
        }
        return saved;
    }

    public void numbers(String name, double[] array) {
        Kernels.copy(matrix(name, Matrix.column(array)).toArray(), array);
    }

    /** As one column, row after row. */
    public void numbers(String name, double[][] rows) {
        double[] all =
                new double[Arrays.stream(rows).mapToInt(row -> row.length).sum()];
        for (int i = 0, at = 0; i < rows.length; at += rows[i++].length) {
            System.arraycopy(rows[i], 0, all, at, rows[i].length);
        }
        numbers(name, all);
        for (int i = 0, at = 0; i < rows.length; at += rows[i++].length) {
            System.arraycopy(all, at, rows[i], 0, rows[i].length);
        }
    }

    public void counts(String name, int[] array) {
        Matrix saved = matrix(name, Matrix.of(array.length, 1, (i, j) -> array[i]));
        Arrays.setAll(array, i -> (int) saved.get(i, 0));
    }

    public void counts(String name, long[] array) {
        Matrix saved = matrix(name, Matrix.of(array.length, 1, (i, j) -> (double) array[i]));
        Arrays.setAll(array, i -> (long) saved.get(i, 0));
    }

    public void flags(String name, boolean[] array) {
        Matrix saved = matrix(name, Matrix.of(array.length, 1, (i, j) -> array[i] ? 1 : 0));
        for (int i = 0; i < array.length; i++) {
            array[i] = saved.get(i, 0) != 0;
        }
    }

    /**
     * The rows in a ring, oldest first, so that its capacity may change.
     *
     * @param byAge a row that it holds, of which the newest has the age 0
     * @param add receives each saved row while restoring
     */
    public void ring(String name, int size, int width, IntFunction<double[]> byAge, Consumer<double[]> add) {
        double[][] rows = IntStream.range(0, size)
                .mapToObj(i -> byAge.apply(size - 1 - i))
                .toArray(double[][]::new);
        Matrix saved = value(name, Matrix.of(size, width, (i, j) -> rows[i][j]), Matrix.class);
        if (saved.columns() != width) {
            throw new IllegalArgumentException(name + " has rows of " + saved.columns() + ", not " + width);
        }
        if (restores) {
            Arrays.stream(saved.toRows()).forEach(add);
        }
    }

    public void part(String name, Stateful part) {
        if (!restores) {
            put(name, SavedState.of(part));
        } else if (has(name)) {
            get(name, SavedState.class).restoreTo(part);
        }
    }

    /** Named by their places, from 0. */
    public void parts(String name, List<? extends Stateful> parts) {
        part(
                name,
                archive ->
                        IntStream.range(0, parts.size()).forEach(i -> archive.part(Integer.toString(i), parts.get(i))));
    }
}
