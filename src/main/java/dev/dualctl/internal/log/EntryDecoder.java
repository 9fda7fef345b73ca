package dev.dualctl.internal.log;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.archive.SavedState;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.strategy.test.TestProgress;
import dev.dualctl.internal.update.Design;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Bytes into entries, for one log from a header on. {@link EntryEncoder} is its mirror. */
final class EntryDecoder {
    /** Where HdrHistogram's encoding has its number of significant digits. */
    private static final int DIGITS_AT = 12;

    private FieldReader in = new FieldReader(ByteBuffer.allocate(0), 0);
    private Entry.@Nullable Step step;

    /**
     * Throws a runtime exception if the bytes are no entry. A step is valid until the next call. The first record of a later segment gives the
     * header, and leaves the number of the next record to be read from the buffer.
     */
    @SuppressWarnings("ReferenceEquality") // a reader refills one buffer, and a step allocates nothing
    Entry decode(ByteBuffer record) {
        in = in.in() == record ? in : new FieldReader(record, version());
        in.beginRecord();
        byte kind = in.i8();
        if (kind == Format.HEADER || kind == Format.SEGMENT) {
            Entry.Header header = header();
            step = new Entry.Step(header.states().size(), header.inputs().size());
            return header;
        }
        if (step == null) {
            throw new IllegalArgumentException("it is no header");
        }
        return switch (kind) {
            case Format.STEP -> step(step);
            case Format.DESIGN -> designed();
            case Format.REVERSION -> reverted();
            case Format.NOTICE ->
                new Entry.Noticed(new Notice(in.i64(), Notice.Level.valueOf(in.text()), in.text(), in.text()));
            case Format.TIMING -> new Entry.Timing(in.i64(), histogram(), histogram(), in.i64());
            case Format.GAP -> new Entry.Gap(in.i64(), in.i64(), in.text(), optionalLaw());
            case Format.SETTINGS -> new Entry.Changed(in.i64(), in.text(), optionalLaw());
            case Format.RESUMED -> new Entry.Resumed(in.text(), Instant.parse(in.text()), optionalLaw());
            case Format.CHECKPOINT -> checkpoint();
            case Format.END -> new Entry.End(in.i64(), in.f64(), in.text());
            default -> throw new IllegalArgumentException("its kind, " + kind + ", is unknown");
        };
    }

    /** The format of the last header. */
    int version() {
        return in.version();
    }

    private Entry.Header header() {
        int version = in.i32();
        if (version < 1 || version > Format.VERSION) {
            throw new BadInputException("the log has format " + version + " and this release reads formats 1 to "
                    + Format.VERSION + "; use a newer dualctl");
        }
        in = new FieldReader(in.in(), version);
        return new Entry.Header(
                in.text(), Instant.parse(in.text()), in.i64(), in.list(in::text), in.list(in::text), in.text());
    }

    private Entry.Step step(Entry.Step into) {
        Sample sample = into.sample;
        Action action = into.action;
        int flags = in.i16();
        sample.t = in.i64();
        action.step = in.i64();
        into.nanos = in.i64();
        action.cost = in.f64();
        sample.hasApplied = (flags & Format.APPLIED) != 0;
        sample.hasSetpoint = (flags & Format.NEW_SETPOINT) != 0;
        sample.manual = (flags & Format.MANUAL) != 0;
        sample.interrupted = (flags & Format.INTERRUPTED) != 0;
        sample.reconnected = (flags & Format.RECONNECTED) != 0;
        into.superseded = (flags & Format.SUPERSEDED) != 0;
        action.consecutive = (flags & Format.CONSECUTIVE) != 0;
        action.guidance.quiet = (flags & Format.QUIET) != 0;
        numbersIf((flags & Format.UNDECODED) == 0, sample.state);
        numbersIf(sample.hasApplied, sample.applied);
        numbersIf(sample.hasSetpoint, sample.setpoint);
        in.numbers(action.input);
        numbersIf((flags & Format.PROBE) != 0, action.probe);
        numbersIf((flags & Format.SETPOINT) != 0, action.setpoint);
        if ((flags & Format.STAND_INS) != 0) {
            in.numbers(action.guidance.standIns);
        } else {
            Arrays.fill(action.guidance.standIns, Double.NaN);
        }
        numbersIf((flags & Format.TEST) != 0, action.guidance.test);
        sample.manualInputs = (flags & Format.MODE) != 0 ? in.i64() : 0;
        action.offControl = (flags & Format.MODE) != 0 ? in.i64() : 0;
        action.guidance.onPath = (flags & Format.PATH) != 0 && in.i8() != 0;
        numbersIf((flags & Format.PATH) != 0, action.guidance.anticipation);
        sample.error = (flags & Format.UNDECODED) != 0 ? in.text() : null;
        action.error = (flags & Format.REFUSED) != 0 ? in.text() : null;
        return into;
    }

    private Entry.Designed designed() {
        long takesEffect = in.i64();
        Design design = new Design(
                in.i64(),
                Design.Cause.valueOf(in.text()),
                Design.Outcome.valueOf(in.text()),
                in.optional(() -> ModelFormat.estimate(in)),
                version() == 1 ? Optional.empty() : in.optional(() -> ModelFormat.predictor(in)),
                optionalLaw(),
                in.f64(),
                in.i32(),
                in.text(),
                version() < 3 ? List.of() : in.list(in::i32),
                version() < 3 ? Double.POSITIVE_INFINITY : in.f64(),
                version() < 3 ? Optional.empty() : in.optional(() -> new TestProgress(in.f64(), in.f64(), in.f64())));
        return new Entry.Designed(design, takesEffect);
    }

    private Entry.Checkpoint checkpoint() {
        return new Entry.Checkpoint(
                in.i64(),
                in.f64(),
                in.i64(),
                in.i64(),
                in.i64(),
                Instant.parse(in.text()),
                optionalLaw(),
                version() < 3 ? Optional.empty() : in.optional(in::text),
                state(in.bytes(), version()));
    }

    /** Most checkpoints are passed over, so a state is read only when it is asked for. That of format 2 named the classes of its release. */
    private static Supplier<Optional<SavedState>> state(byte[] packed, int version) {
        return () -> {
            try {
                return version < 3 ? Optional.empty() : Optional.of(StateFormat.unpack(packed, version));
            } catch (RuntimeException unreadable) {
                return Optional.empty();
            }
        };
    }

    private Entry.Reverted reverted() {
        long takesEffect = in.i64();
        return new Entry.Reverted(LawFormat.law(in), takesEffect);
    }

    private Optional<ControlLaw> optionalLaw() {
        return in.optional(() -> LawFormat.law(in));
    }

    /** Its header says how much memory it takes, so that must be no more than ours do. */
    private Histogram histogram() {
        ByteBuffer encoded = ByteBuffer.wrap(in.bytes());
        if (encoded.getInt(DIGITS_AT) > Entry.Timing.DIGITS) {
            throw new IllegalArgumentException("its histogram is too fine");
        }
        return Histogram.decodeFromByteBuffer(encoded, 0);
    }

    private void numbersIf(boolean present, double[] values) {
        if (present) {
            in.numbers(values);
        } else {
            Arrays.fill(values, 0);
        }
    }
}
