package dev.dualctl.internal.link.codec;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.sense.Sample;
import io.netty.buffer.ByteBuf;

/**
 * One {@link Wire} format, for one connection. The plant's side reads answers with the same code that reads states:
 * it gets the inputs in {@link Sample#state}.
 */
public interface Codec {
    /** Who is reading. */
    enum Side {
        CONTROLLER,
        PLANT
    }

    /** What a call to {@link #read} found. */
    enum Found {
        NOTHING,
        /** A frame, which may be a bad one: see {@link Sample#error}. */
        FRAME,
        /** A bad frame after which there is no telling where the next one begins. */
        LAST_FRAME
    }

    static Codec of(Wire wire, Side side) {
        return of(wire, side, new NearMisses(warning -> {}));
    }

    static Codec of(Wire wire, Side side, NearMisses nearMisses) {
        FrameLayout incoming =
                new FrameLayout(side == Side.CONTROLLER ? wire.frame() : Wire.PLAIN_FRAME, wire.disturbances());
        FrameLayout outgoing = new FrameLayout(wire.frame(), wire.disturbances());
        return switch (wire.format()) {
            case JSONL -> new JsonCodec(side, wire.disturbances(), nearMisses);
            case CSV -> new CsvCodec(incoming, outgoing);
            case BINARY -> new BinaryCodec(wire, incoming, outgoing);
        };
    }

    /**
     * Consumes the next frame from a heap buffer, or as little as it can if there is no whole one yet. It never throws,
     * and never leaves more than {@link Wire#MAX_FRAME_BYTES} unread.
     *
     * @param into was {@linkplain Sample#reset reset} to the {@code t} that a frame without one should get
     */
    Found read(ByteBuf in, Sample into);

    /** The likely reason why a frame for this sample stopped after these bytes. */
    String whyUnfinished(ByteBuf in, Sample sample);

    void writeAnswer(ByteBuf out, Frame frame, Action action);

    void writeState(ByteBuf out, Sample sample);
}
