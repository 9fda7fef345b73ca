package dev.dualctl.internal.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dualctl.internal.linalg.Matrix;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads the fields of one record, in a version of the format. It makes nothing larger than the record can account for. */
record FieldReader(ByteBuffer in, int version) {
    /** No matrix has more rows or columns, which also bounds one that has no entries. */
    private static final int MAX_SIDE = 1 << 22;

    byte i8() {
        return in.get();
    }

    short i16() {
        return in.getShort();
    }

    int i32() {
        return in.getInt();
    }

    long i64() {
        return in.getLong();
    }

    double f64() {
        return in.getDouble();
    }

    boolean flag() {
        return in.get() != 0;
    }

    String text() {
        return new String(bytes(), UTF_8);
    }

    byte[] bytes() {
        byte[] bytes = new byte[fitting(i32(), 1)];
        in.get(bytes);
        return bytes;
    }

    void numbers(double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = in.getDouble();
        }
    }

    Matrix matrix() {
        int rows = i32();
        int columns = i32();
        int width = version < 3 ? Double.BYTES : i8();
        if (Math.min(rows, columns) < 0
                || Math.max(rows, columns) > MAX_SIDE
                || (width != Float.BYTES && width != Double.BYTES)) {
            throw new IllegalArgumentException(
                    "it has a matrix with rows=" + rows + " columns=" + columns + " bytes=" + width);
        }
        fitting(Math.multiplyExact(rows, columns), width);
        return Matrix.of(rows, columns, (i, j) -> width == Float.BYTES ? in.getFloat() : in.getDouble());
    }

    <T> List<T> list(Supplier<T> reader) {
        return Stream.generate(reader).limit(fitting(i32(), 1)).toList();
    }

    <T> Optional<T> optional(Supplier<T> reader) {
        return list(reader).stream().findFirst();
    }

    /** Guards an allocation against a count that the record cannot hold. */
    private int fitting(int count, int bytesEach) {
        if (count < 0 || count > in.remaining() / bytesEach) {
            throw new IllegalArgumentException("it is too short for a count of " + count);
        }
        return count;
    }
}
