package dev.dualctl.internal.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dualctl.internal.linalg.Matrix;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads the fields of one record, in a version of the format. It makes nothing larger than the record can account for. */
final class FieldReader {
    /** No matrix has more rows or columns, which also bounds one that has no entries. */
    private static final int MAX_SIDE = 1 << 22;

    /** What an item of a list is taken to need of the heap, beside its numbers. */
    private static final int ITEM_BYTES = 128;

    private final ByteBuffer in;
    private final int version;
    private long spent;

    FieldReader(ByteBuffer in, int version) {
        this.in = in;
        this.version = version;
    }

    ByteBuffer in() {
        return in;
    }

    int version() {
        return version;
    }

    /** The buffer has been filled with another record. */
    void beginRecord() {
        spent = 0;
    }

    /** Notes memory that the record takes beyond its own bytes, and refuses too much. */
    void spend(long bytes) {
        spent += bytes;
        if (spent > Format.MAX_RECORD_BYTES) {
            throw new IllegalArgumentException(
                    "it would take more than " + Format.MAX_RECORD_BYTES + " bytes of the heap");
        }
    }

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
        int count = fitting(i32(), 1);
        spend((long) ITEM_BYTES * count);
        return Stream.generate(reader).limit(count).toList();
    }

    <T> Optional<T> optional(Supplier<T> reader) {
        int count = i32();
        if (count != 0 && count != 1) {
            throw new IllegalArgumentException("it has " + count + " values in place of an optional one");
        }
        return count == 0 ? Optional.empty() : Optional.of(reader.get());
    }

    /** Guards an allocation against a count that the record cannot hold. */
    private int fitting(int count, int bytesEach) {
        if (count < 0 || count > in.remaining() / bytesEach) {
            throw new IllegalArgumentException("it is too short for a count of " + count);
        }
        return count;
    }
}
