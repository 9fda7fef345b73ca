package dev.dualctl.internal.link;

import dev.dualctl.internal.base.BadInputException;
import java.util.List;
import java.util.Set;

/**
 * What frames look like; docs/wire.md has the details. Type, order and prefix matter only to a binary one.
 *
 * @param frame what the numbers of a plant's {@code csv} or {@code binary} frame are, in order
 * @param disturbances how many of a sample's states are measured disturbances, which have no setpoint
 */
public record Wire(Format format, Type type, Order order, Prefix prefix, List<Field> frame, int disturbances) {
    /** No frame may be longer. */
    public static final int MAX_FRAME_BYTES = 64 << 10;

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

        public int bytes() {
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

    /** A part of a plant's frame, named as in {@code jsonl}. */
    public enum Field {
        T,
        X,
        APPLIED,
        SETPOINT,
        MANUAL,
        /** A flag for each input, which is what a list in {@code manual} is. */
        MANUAL_INPUTS
    }

    /** A frame that holds the state alone, as every reply holds the input alone. */
    public static final List<Field> PLAIN_FRAME = List.of(Field.X);

    /** Refuses a frame that lacks the state or repeats a part, and any but the plain one for {@code jsonl}. */
    public Wire {
        frame = List.copyOf(frame);
        if (!frame.contains(Field.X) || Set.copyOf(frame).size() < frame.size()) {
            throw new BadInputException(
                    "expected x once, and each of t, applied, setpoint, manual and manual-inputs at most once");
        }
        if (format == Format.JSONL && !frame.equals(PLAIN_FRAME)) {
            throw new BadInputException("is for the formats csv and binary only; a jsonl frame names its own fields");
        }
    }

    /** A wire with no measured disturbances. */
    public Wire(Format format, Type type, Order order, Prefix prefix, List<Field> frame) {
        this(format, type, order, prefix, frame, 0);
    }

    /** This wire with other parts in its frames. */
    public Wire withFrame(List<Field> fields) {
        return new Wire(format, type, order, prefix, fields, disturbances);
    }

    public Wire withDisturbances(int count) {
        return new Wire(format, type, order, prefix, frame, count);
    }

    /** A format with the defaults. */
    public static Wire of(Format format) {
        return new Wire(format, Type.FLOAT64, Order.BIG, Prefix.NONE, PLAIN_FRAME);
    }
}
