package dev.dualctl.internal.config;

import dev.dualctl.internal.base.BadInputException;
import java.util.Arrays;

/** What a program passed where a file would have the key of this name. A number is a 1×1 matrix. */
@SuppressWarnings("ArrayRecordComponent")
record Argument(String key, double[][] rows) implements Source {
    @Override
    public BadInputException refuse(String problem) {
        return new BadInputException(key + ": " + problem);
    }

    @Override
    public MatrixForm form() {
        Arrays.stream(rows)
                .flatMapToDouble(Arrays::stream)
                .filter(entry -> !Double.isFinite(entry))
                .forEach(entry -> {
                    throw refuse("expected a finite number, found " + entry);
                });
        return MatrixForm.ofRows(this, rows);
    }

    @Override
    public double number() {
        return matrix(1, 1).get(0, 0);
    }

    @Override
    public long integer(long min, long max) {
        if (number() < min || number() > max) {
            throw refuse("expected a whole number from " + min + " to " + max + ", found " + (long) number());
        }
        return (long) number();
    }
}
