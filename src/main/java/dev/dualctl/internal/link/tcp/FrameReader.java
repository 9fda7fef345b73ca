package dev.dualctl.internal.link.tcp;

import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.link.PeerConnection;
import dev.dualctl.internal.link.codec.Codec;
import dev.dualctl.internal.sense.Sample;
import io.netty.buffer.ByteBuf;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Turns the bytes of one connection into frames. In real time it holds each frame until it knows whether a newer state
 * is waiting behind it, which costs no wait: only what has already arrived is looked at.
 */
final class FrameReader implements PeerConnection.Reader {
    private final Codec codec;
    private final boolean newestOnly;
    private final LongSupplier clock;
    private final Consumer<Frame> consumer;
    private Frame held;
    private Frame next;
    private boolean holding;
    private boolean first = true;
    private long nextT;

    FrameReader(Codec codec, int size, int inputs, boolean newestOnly, LongSupplier clock, Consumer<Frame> consumer) {
        this.codec = codec;
        this.newestOnly = newestOnly;
        this.clock = clock;
        this.consumer = consumer;
        held = new Frame(size, inputs);
        next = new Frame(size, inputs);
    }

    @Override
    public boolean read(ByteBuf in) {
        long now = clock.getAsLong();
        Codec.Found found = Codec.Found.FRAME;
        while (found == Codec.Found.FRAME && in.isReadable()) {
            found = codec.read(in, next.sample.reset(nextT));
            if (found != Codec.Found.NOTHING) {
                accept(now);
            }
        }
        return found != Codec.Found.LAST_FRAME;
    }

    @Override
    public void drained() {
        if (holding) {
            holding = false;
            consumer.accept(held);
        }
    }

    @Override
    public String whyUnfinished(ByteBuf in) {
        return codec.whyUnfinished(in, next.sample);
    }

    private void accept(long now) {
        Frame frame = next;
        frame.arrived = now;
        frame.superseded = false;
        frame.sample.reconnected = first;
        first = false;
        nextT = frame.sample.t + 1;
        if (holding
                && isSound(held.sample)
                && isSound(frame.sample)
                && frame.sample.t > held.sample.t
                && hasEveryReadingOf(held.sample, frame.sample)) {
            held.superseded = true;
            inherit(frame.sample, held.sample);
        }
        drained();
        next = held;
        held = frame;
        holding = true;
        if (!newestOnly) {
            drained();
        }
    }

    /** A state may be skipped, but not a new setpoint or the news of a new connection. */
    private static void inherit(Sample newer, Sample older) {
        newer.reconnected |= older.reconnected;
        if (older.hasSetpoint && !newer.hasSetpoint) {
            newer.hasSetpoint = true;
            System.arraycopy(older.setpoint, 0, newer.setpoint, 0, older.setpoint.length);
        }
    }

    /** A frame is not skipped for one that lacks a reading which it has. */
    private static boolean hasEveryReadingOf(Sample older, Sample newer) {
        for (int i = 0; i < older.state.length; i++) {
            if (Double.isNaN(newer.state[i]) && !Double.isNaN(older.state[i])) {
                return false;
            }
        }
        return true;
    }

    private static boolean isSound(Sample sample) {
        return sample.error == null
                && hasNoInfinity(sample.state)
                && (!sample.hasApplied || isFinite(sample.applied))
                && (!sample.hasSetpoint || hasNoInfinity(sample.setpoint));
    }

    /** A NaN is a missing reading, or no setpoint. */
    private static boolean hasNoInfinity(double[] values) {
        for (double value : values) {
            if (Double.isInfinite(value)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isFinite(double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }
}
