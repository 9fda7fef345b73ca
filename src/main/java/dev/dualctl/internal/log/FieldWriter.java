package dev.dualctl.internal.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dualctl.internal.linalg.Matrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Writes the fields that records are made of, into a buffer that grows. {@link FieldReader} is its mirror. */
final class FieldWriter {
    private ByteBuffer out = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);

    FieldWriter begin() {
        out.clear();
        return this;
    }

    /** All since {@link #begin}, valid until the next. */
    ByteBuffer end() {
        return out.flip();
    }

    FieldWriter i8(int value) {
        room(1).put((byte) value);
        return this;
    }

    FieldWriter i16(int value) {
        room(2).putShort((short) value);
        return this;
    }

    FieldWriter i32(int value) {
        room(4).putInt(value);
        return this;
    }

    FieldWriter i64(long value) {
        room(8).putLong(value);
        return this;
    }

    FieldWriter f64(double value) {
        room(8).putDouble(value);
        return this;
    }

    FieldWriter flag(boolean value) {
        return i8(value ? 1 : 0);
    }

    FieldWriter text(String text) {
        return bytes(text.getBytes(UTF_8));
    }

    FieldWriter bytes(byte[] bytes) {
        room(4 + bytes.length).putInt(bytes.length).put(bytes);
        return this;
    }

    void numbers(double[] values) {
        room(8 * values.length);
        for (double value : values) {
            out.putDouble(value);
        }
    }

    /** In the narrowest type that keeps every bit. */
    FieldWriter matrix(Matrix matrix) {
        double[] entries = matrix.toArray();
        int width = Float.BYTES;
        for (int i = 0; i < entries.length && width < Double.BYTES; i++) {
            long bits = Double.doubleToRawLongBits(entries[i]);
            width = bits == Double.doubleToRawLongBits((float) entries[i]) ? Float.BYTES : Double.BYTES;
        }
        i32(matrix.rows()).i32(matrix.columns()).i8(width).room(width * entries.length);
        for (int i = 0; i < entries.length; i++) {
            if (width == Float.BYTES) {
                out.putFloat((float) entries[i]);
            } else {
                out.putDouble(entries[i]);
            }
        }
        return this;
    }

    <T> FieldWriter list(List<T> items, Consumer<T> writer) {
        i32(items.size());
        items.forEach(writer);
        return this;
    }

    <T> FieldWriter optional(Optional<T> item, Consumer<T> writer) {
        return list(item.stream().toList(), writer);
    }

    private ByteBuffer room(int bytes) {
        if (out.remaining() < bytes) {
            out = ByteBuffer.allocate(2 * (out.position() + bytes))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(out.flip());
        }
        return out;
    }
}
