package dev.dualctl.internal.link.codec;

import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.sense.Sample;
import io.netty.buffer.ByteBuf;

/** What the text formats share: a frame is a line, blank lines are none, and a bad line spoils no other. */
abstract class LineCodec implements Codec {
    private static final int BYTE_ORDER_MARK = 0xefbbbf;

    /** How many unread bytes are known to hold no line end. */
    private int scanned;

    private boolean skipping;
    private boolean crlf;

    /** Fills in a sample, or its error, from a line without its end. */
    abstract void parse(byte[] line, int start, int length, Sample into);

    /** The line end that the peer used last. */
    final String lineEnd() {
        return crlf ? "\r\n" : "\n";
    }

    @Override
    public final Found read(ByteBuf in, Sample into) {
        while (in.isReadable()) {
            int start = in.readerIndex();
            int end = in.indexOf(start + scanned, in.writerIndex(), (byte) '\n');
            int length = (end < 0 ? in.writerIndex() : end) - start;
            if (end < 0 && !skipping && length <= Wire.MAX_FRAME_BYTES) {
                scanned = length;
                break;
            }
            boolean refusedBefore = skipping;
            skipping = end < 0;
            scanned = 0;
            in.skipBytes(skipping ? length : length + 1);
            if (!refusedBefore && take(in, start, length, into)) {
                return Found.FRAME;
            }
        }
        return Found.NOTHING;
    }

    private boolean take(ByteBuf in, int start, int length, Sample into) {
        if (length > Wire.MAX_FRAME_BYTES) {
            into.error = "the frame is longer than " + Wire.MAX_FRAME_BYTES + " bytes";
            return true;
        }
        int first = length >= 3 && in.getUnsignedMedium(start) == BYTE_ORDER_MARK ? start + 3 : start;
        int end = start + length;
        while (end > first && isBlank(in.getByte(end - 1))) {
            end--;
        }
        if (end == first) {
            return false;
        }
        crlf = in.getByte(start + length - 1) == '\r';
        parse(in.array(), in.arrayOffset() + first, end - first, into);
        return true;
    }

    @Override
    public final String whyUnfinished(ByteBuf in, Sample sample) {
        return isText(in, in.readerIndex(), in.readableBytes())
                ? "each frame must end with a line feed"
                : "they are not text; is the format binary?";
    }

    static boolean isText(ByteBuf in, int start, int length) {
        return in.forEachByte(start, length, next -> isBlank(next) || (next > ' ' && next < 0x7f)) < 0;
    }

    private static boolean isBlank(byte next) {
        return next == ' ' || next == '\t' || next == '\r' || next == '\n';
    }
}
