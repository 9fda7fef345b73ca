package dev.dualctl;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The answer to one {@link Measurement}. It is immutable. */
public final class Command {
    private final long t;
    private final double[] input;
    private final @Nullable String error;

    Command(long t, double[] input, @Nullable String error) {
        this.t = t;
        this.input = input.clone();
        this.error = error;
    }

    /** {@return the step number of the measurement} */
    public long t() {
        return t;
    }

    /** {@return a copy of the input to apply, which is always finite and within the configured limits} */
    public double[] input() {
        return input.clone();
    }

    /**
     * {@return why the measurement could not be used; otherwise empty} The input then repeats the last one. From the sixth such
     * measurement in a row, it moves to {@code limits.input.safe} as fast as {@code limits.input.rate} allows.
     */
    public Optional<String> error() {
        return Optional.ofNullable(error);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Command that
                && t == that.t
                && Arrays.equals(input, that.input)
                && Objects.equals(error, that.error);
    }

    @Override
    public int hashCode() {
        return Objects.hash(t, Arrays.hashCode(input), error);
    }

    @Override
    public String toString() {
        return "Command[t=" + t + ", input=" + Arrays.toString(input) + (error == null ? "" : ", error=" + error) + "]";
    }
}
