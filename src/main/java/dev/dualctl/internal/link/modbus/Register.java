package dev.dualctl.internal.link.modbus;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Where a Modbus device keeps one signal, and how: value = raw × scale + offset.
 *
 * @param address of the first 16-bit word, from 0 as on the wire
 * @param min the least value that may be written; rounding never goes beyond it, nor beyond {@code max}
 */
public record Register(
        Table table,
        int address,
        Type type,
        Order wordOrder,
        Order byteOrder,
        double scale,
        double offset,
        double min,
        double max) {

    /** Holding registers can be read and written, the others only read. A coil or a discrete input is taken as a word of 0 or 1. */
    public enum Table {
        HOLDING("holding register"),
        INPUT("input register"),
        COIL("coil"),
        DISCRETE("discrete input");

        final String item;

        Table(String item) {
            this.item = item;
        }

        public boolean holdsBits() {
            return this == COIL || this == DISCRETE;
        }
    }

    /** Of the words in a number, or of the two bytes in a word. The standard has the high byte first. */
    public enum Order {
        HIGH_FIRST,
        LOW_FIRST
    }

    /** The raw number. */
    public enum Type {
        INT16(1, Short.MIN_VALUE, Short.MAX_VALUE),
        UINT16(1, 0, 0xffff),
        INT32(2, Integer.MIN_VALUE, Integer.MAX_VALUE),
        UINT32(2, 0, 0xffff_ffffL),
        FLOAT32(2, -Float.MAX_VALUE, Float.MAX_VALUE),
        FLOAT64(4, -Double.MAX_VALUE, Double.MAX_VALUE);

        private final int words;
        private final double min;
        private final double max;

        Type(int words, double min, double max) {
            this.words = words;
            this.min = min;
            this.max = max;
        }
    }

    /** How far, in counts, a limit may miss a whole number and still be that number: 0.3 / 0.1 is not quite 3. */
    private static final double ROUNDING = 1e-6;

    /** An unsigned word as it stands. */
    public static Register word(Table table, int address) {
        return new Register(table, address, Type.UINT16, Order.HIGH_FIRST, Order.HIGH_FIRST, 1, 0, 0, Type.UINT16.max);
    }

    public boolean overlaps(Register other) {
        return table == other.table && address < other.end() && other.address < end();
    }

    /** The address after its last word. */
    public int end() {
        return address + type.words;
    }

    public boolean isOneWord() {
        return type.words == 1;
    }

    /** Whether a value is within the type's range. */
    public boolean canHold(double value) {
        return raw(value) >= type.min - ROUNDING && raw(value) <= type.max + ROUNDING;
    }

    /** The value in a block of words that begins at the address {@code first}. */
    double read(byte[] block, int first) {
        ByteBuffer words = words(block);
        long bits = 0;
        for (int k = 0; k < type.words; k++) {
            bits = bits << 16 | words.getChar(place(k, first));
        }
        double raw = switch (type) {
            case INT16 -> (short) bits;
            case INT32 -> (int) bits;
            case UINT16, UINT32 -> (double) bits;
            case FLOAT32 -> Float.intBitsToFloat((int) bits);
            case FLOAT64 -> Double.longBitsToDouble(bits);
        };
        return raw * scale + offset;
    }

    /** Puts the nearest value that the register can hold into a block. */
    void write(double value, byte[] block, int first) {
        double low = Math.max(type.min, raw(scale > 0 ? min : max));
        double high = Math.min(type.max, raw(scale > 0 ? max : min));
        double raw = Math.min(high, Math.max(low, raw(value)));
        long bits = switch (type) {
            case FLOAT64 -> Double.doubleToLongBits(raw);
            case FLOAT32 -> Float.floatToIntBits(single(raw, low, high));
            default ->
                (long) Math.min(Math.floor(high + ROUNDING), Math.max(Math.ceil(low - ROUNDING), Math.rint(raw)));
        };
        ByteBuffer words = words(block);
        for (int k = type.words - 1; k >= 0; k--, bits >>>= 16) {
            words.putChar(place(k, first), (char) bits);
        }
    }

    private ByteBuffer words(byte[] block) {
        return ByteBuffer.wrap(block)
                .order(byteOrder == Order.HIGH_FIRST ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    private double raw(double value) {
        return (value - offset) / scale;
    }

    private static float single(double raw, double min, double max) {
        float nearest = (float) raw;
        return nearest > max ? Math.nextDown(nearest) : nearest < min ? Math.nextUp(nearest) : nearest;
    }

    /** The byte at which the k-th most significant word stands. */
    private int place(int k, int first) {
        return 2 * (address - first + (wordOrder == Order.HIGH_FIRST ? k : type.words - 1 - k));
    }
}
