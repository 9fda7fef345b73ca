package dev.dualctl.internal.link.codec;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.sense.Sample;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/** An optional 32-bit count, then the numbers. A good frame allocates nothing. */
final class BinaryCodec implements Codec {
    /** After this many ordinary frames in a row the settings are taken to be right, and any number is believed. */
    private static final int FRAMES_TO_TRUST = 16;

    private final Wire wire;
    private final FrameLayout incoming;
    private final FrameLayout outgoing;
    private final boolean little;
    private final int prefixBytes;
    private int ordinaryFrames;
    private @Nullable String mismatch;

    BinaryCodec(Wire wire, FrameLayout incoming, FrameLayout outgoing) {
        this.incoming = incoming;
        this.outgoing = outgoing;
        this.wire = wire;
        little = wire.order() == Wire.Order.LITTLE;
        prefixBytes = wire.prefix() == Wire.Prefix.NONE ? 0 : Integer.BYTES;
    }

    @Override
    public Found read(ByteBuf in, Sample into) {
        double[] numbers = incoming.numbers(into);
        int size = numbers.length;
        if (in.readableBytes() < prefixBytes) {
            return Found.NOTHING;
        }
        int start = in.readerIndex();
        int count = prefixBytes == 0 ? count(size) : little ? in.getIntLE(start) : in.getInt(start);
        if (count != count(size)) {
            return wrongCount(in, count, into);
        }
        int length = size * wire.type().bytes();
        if (in.readableBytes() < prefixBytes + length) {
            return Found.NOTHING;
        }
        for (int i = 0; i < size; i++) {
            numbers[i] = number(in, start + prefixBytes, i, wire.type(), little);
        }
        if (ordinaryFrames < FRAMES_TO_TRUST) {
            into.error = doubt(in, start + prefixBytes, length);
        }
        incoming.unpack(into);
        in.skipBytes(prefixBytes + length);
        return Found.FRAME;
    }

    private Found wrongCount(ByteBuf in, int count, Sample into) {
        int size = incoming.numbers(into).length;
        boolean bytes = wire.prefix() == Wire.Prefix.BYTES;
        long length = Integer.toUnsignedLong(count) * (bytes ? 1 : wire.type().bytes());
        String problem = "expected a count of %d %s, found %s"
                .formatted(count(size), bytes ? "bytes" : "elements", Integer.toUnsignedString(count));
        String hint = "";
        if (Integer.reverseBytes(count) == count(size)) {
            hint = "; is byteOrder " + otherOrder() + "?";
        } else if (count == (bytes ? size : size * wire.type().bytes())) {
            hint = "; is prefix " + (bytes ? "elements" : "bytes") + "?";
        } else if (prefixBytes + length > Wire.MAX_FRAME_BYTES) {
            hint = ", which is over the limit of " + Wire.MAX_FRAME_BYTES + " bytes; is prefix none?";
        }
        if (!hint.isEmpty()) {
            into.error = problem + hint;
            in.skipBytes(in.readableBytes());
            return Found.LAST_FRAME;
        }
        if (in.readableBytes() < prefixBytes + length) {
            return Found.NOTHING;
        }
        into.error = problem + (bytes && count == size * otherType().bytes() ? typeHint() : "");
        in.skipBytes(prefixBytes + (int) length);
        return Found.FRAME;
    }

    /**
     * Refuses numbers that are absurd as configured and ordinary when read another way, since acting on them would send
     * an absurd input. Once that has happened, a frame that looks ordinary by chance is refused too.
     */
    private @Nullable String doubt(ByteBuf in, int start, int length) {
        if (in.forEachByte(start, length, next -> next == 0) < 0) {
            return null;
        }
        if (!within(in, start, length, wire.type(), little, 1e18)) {
            if (within(in, start, length, wire.type(), !little, 1e9)) {
                mismatch = "the numbers are absurd as they are read; is byteOrder " + otherOrder() + "?";
            } else if (length >= 12 && LineCodec.isText(in, start, length)) {
                mismatch = "the numbers are absurd as they are read; is the format csv or jsonl?";
            } else if (length % otherType().bytes() == 0 && within(in, start, length, otherType(), little, 1e9)) {
                mismatch = "the numbers are absurd as they are read" + typeHint();
            }
            ordinaryFrames = 0;
        } else if (++ordinaryFrames == FRAMES_TO_TRUST) {
            mismatch = null;
        }
        return mismatch;
    }

    /** Whether every number is zero or has a size between 1/bound and bound. */
    private boolean within(ByteBuf in, int start, int length, Wire.Type type, boolean little, double bound) {
        for (int i = 0; i < length / type.bytes(); i++) {
            double size = Math.abs(number(in, start, i, type, little));
            // A NaN marks a missing reading, or an absent part of a frame.
            if (size != 0 && !Double.isNaN(size) && !(size >= 1 / bound && size <= bound)) {
                return false;
            }
        }
        return true;
    }

    private static double number(ByteBuf in, int start, int index, Wire.Type type, boolean little) {
        int at = start + index * type.bytes();
        if (type == Wire.Type.FLOAT64) {
            return little ? in.getDoubleLE(at) : in.getDouble(at);
        }
        return little ? in.getFloatLE(at) : in.getFloat(at);
    }

    @Override
    public String whyUnfinished(ByteBuf in, Sample sample) {
        int size = incoming.numbers(sample).length;
        String expected = "a frame" + incoming.description() + " has "
                + (prefixBytes + size * wire.type().bytes()) + " bytes";
        if (in.readableBytes() == prefixBytes + size * otherType().bytes()) {
            return expected + typeHint();
        }
        return expected + "; check type, prefix, frame and the number of states";
    }

    @Override
    public void writeAnswer(ByteBuf out, Frame frame, Action action) {
        write(out, action.input);
    }

    @Override
    public void writeState(ByteBuf out, Sample sample) {
        write(out, outgoing.pack(sample));
    }

    private void write(ByteBuf out, double[] values) {
        if (prefixBytes > 0) {
            writeInt(out, count(values.length));
        }
        for (double value : values) {
            if (wire.type() == Wire.Type.FLOAT32) {
                // A finite double can round to an infinite float.
                writeInt(out, Float.floatToIntBits((float)
                        Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, value))));
            } else if (little) {
                out.writeDoubleLE(value);
            } else {
                out.writeDouble(value);
            }
        }
    }

    private void writeInt(ByteBuf out, int value) {
        out.writeInt(little ? Integer.reverseBytes(value) : value);
    }

    private int count(int size) {
        return wire.prefix() == Wire.Prefix.BYTES ? size * wire.type().bytes() : size;
    }

    private String otherOrder() {
        return little ? "big" : "little";
    }

    private Wire.Type otherType() {
        return wire.type() == Wire.Type.FLOAT64 ? Wire.Type.FLOAT32 : Wire.Type.FLOAT64;
    }

    private String typeHint() {
        return "; is type float" + 8 * otherType().bytes() + "?";
    }
}
