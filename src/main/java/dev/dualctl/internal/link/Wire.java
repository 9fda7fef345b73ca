package dev.dualctl.internal.link;

/** What frames look like; docs/wire.md has the details. All but the format matter only to a binary one. */
public record Wire(Format format, Type type, Order order, Prefix prefix) {
    /** No frame may be longer. */
    static final int MOST_FRAME_BYTES = 64 << 10;

    /** How the numbers of a frame are written. */
    public enum Format {
        JSONL,
        CSV,
        BINARY
    }

    /** The IEEE 754 type of a binary number. */
    public enum Type {
        FLOAT64,
        FLOAT32;

        int bytes() {
            return this == FLOAT64 ? Double.BYTES : Float.BYTES;
        }
    }

    /** Which end of a binary number comes first. */
    public enum Order {
        BIG,
        LITTLE
    }

    /** What the 32-bit count before a binary frame counts. */
    public enum Prefix {
        NONE,
        BYTES,
        ELEMENTS
    }

    /** A format with the defaults. */
    public static Wire of(Format format) {
        return new Wire(format, Type.FLOAT64, Order.BIG, Prefix.NONE);
    }
}
