package dev.dualctl.internal.link.tcp;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.link.codec.Codec;
import dev.dualctl.internal.sense.Sample;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** The controller's end of a connection with no socket, for tests that decide how the bytes arrive. */
public final class Pipe {
    private final Codec codec;
    private final FrameReader reader;
    private final ByteBuf inbox = Unpooled.buffer();
    private boolean open = true;

    public Pipe(Wire wire, int states, int inputs, boolean realTime, LongSupplier clock, Consumer<Frame> frames) {
        codec = Codec.of(wire, Codec.Side.CONTROLLER);
        reader = new FrameReader(codec, states, inputs, realTime, clock, frames);
    }

    /** The frame that a plant sends for a sample. */
    public static byte[] bytes(Wire wire, Sample sample) {
        ByteBuf out = Unpooled.buffer();
        Codec.of(wire, Codec.Side.PLANT).writeState(out, sample);
        return ByteBufUtil.getBytes(out);
    }

    /** One batch of reads. Returns whether the connection is still open. */
    public boolean receive(byte[] bytes) {
        open = open && reader.read(inbox.writeBytes(bytes));
        inbox.discardReadBytes();
        reader.drained();
        return open;
    }

    byte[] answer(Frame frame, Action action) {
        ByteBuf out = Unpooled.buffer();
        codec.writeAnswer(out, frame, action);
        return ByteBufUtil.getBytes(out);
    }

    int unread() {
        return inbox.readableBytes();
    }

    String whyUnfinished() {
        return reader.whyUnfinished(inbox);
    }
}
