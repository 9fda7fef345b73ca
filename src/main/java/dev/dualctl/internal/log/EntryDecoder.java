package dev.dualctl.internal.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.Constraints;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.actuate.LinearLaw;
import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.estimate.arx.Structure;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.update.Design;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Bytes into entries, for one log from a header on. {@link EntryEncoder} is its mirror. */
final class EntryDecoder {
    private ByteBuffer in = ByteBuffer.allocate(0);
    private Entry.@Nullable Step step;
    private int version;

    /**
     * Throws a runtime exception if the bytes are no entry. A step is valid until the next call. The first record of a
     * later segment gives the header, and leaves the number of the next record to be read from the buffer.
     */
    Entry decode(ByteBuffer record) {
        in = record;
        byte kind = in.get();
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
                new Entry.Noticed(new Notice(in.getLong(), Notice.Level.valueOf(text()), text(), text()));
            case Format.TIMING -> new Entry.Timing(in.getLong(), histogram(), histogram(), in.getLong());
            case Format.GAP -> new Entry.Gap(in.getLong(), in.getLong(), text(), optional(this::law));
            case Format.RESUMED -> new Entry.Resumed(text(), Instant.parse(text()), optional(this::law));
            case Format.CHECKPOINT -> checkpoint();
            case Format.END -> new Entry.End(in.getLong(), in.getDouble(), text());
            default -> throw new IllegalArgumentException("its kind, " + kind + ", is unknown");
        };
    }

    /** The format of the last header. */
    int version() {
        return version;
    }

    private Entry.Header header() {
        version = in.getInt();
        if (version < 1 || version > Format.VERSION) {
            throw new BadInputException("the log has format " + version + " and this release reads formats 1 to "
                    + Format.VERSION + "; use a newer dualctl");
        }
        return new Entry.Header(
                text(), Instant.parse(text()), in.getLong(), list(this::text), list(this::text), text());
    }

    private Entry.Step step(Entry.Step into) {
        Sample sample = into.sample;
        Action action = into.action;
        int flags = in.getShort();
        sample.t = in.getLong();
        action.step = in.getLong();
        into.nanos = in.getLong();
        action.cost = in.getDouble();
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
        numbers(action.input);
        numbersIf((flags & Format.PROBE) != 0, action.probe);
        numbersIf((flags & Format.SETPOINT) != 0, action.setpoint);
        if ((flags & Format.STAND_INS) != 0) {
            numbers(action.guidance.standIns);
        } else {
            Arrays.fill(action.guidance.standIns, Double.NaN);
        }
        numbersIf((flags & Format.TEST) != 0, action.guidance.test);
        sample.error = (flags & Format.UNDECODED) != 0 ? text() : null;
        action.error = (flags & Format.REFUSED) != 0 ? text() : null;
        return into;
    }

    private Entry.Designed designed() {
        long takesEffect = in.getLong();
        Design design = new Design(
                in.getLong(),
                Design.Cause.valueOf(text()),
                Design.Outcome.valueOf(text()),
                optional(() -> new Estimate(matrix(), matrix(), matrix(), in.getLong(), in.get() != 0)),
                version == 1 ? Optional.empty() : optional(this::predictor),
                optional(this::law),
                in.getDouble(),
                in.getInt(),
                text(),
                version < 3 ? List.of() : list(in::getInt));
        return new Entry.Designed(design, takesEffect);
    }

    private Entry.Checkpoint checkpoint() {
        return new Entry.Checkpoint(
                in.getLong(),
                in.getDouble(),
                in.getLong(),
                in.getLong(),
                in.getLong(),
                Instant.parse(text()),
                optional(this::law),
                expanding(bytes()));
    }

    /** Most checkpoints are passed over, so an image is expanded only when it is asked for. */
    private static Supplier<byte[]> expanding(byte[] packed) {
        return () -> Zlib.expand(packed);
    }

    private Entry.Reverted reverted() {
        long takesEffect = in.getLong();
        return new Entry.Reverted(law(), takesEffect);
    }

    private ArxEstimate predictor() {
        return new ArxEstimate(
                list(() -> new ArxEstimate.Equation(structure(), matrix(), matrix())), in.getLong(), matrix());
    }

    private Structure structure() {
        return new Structure(
                in.getInt(),
                in.getInt(),
                in.getInt(),
                list(in::getInt),
                in.get() != 0,
                in.get() != 0,
                matrix(),
                in.getDouble());
    }

    /** A law's kind says which arithmetic replays it. Format 1 has only one. */
    private ControlLaw law() {
        byte kind = version == 1 ? Format.LINEAR_LAW : in.get();
        long origin = in.getLong();
        Policy policy = new Policy(list(() -> new Policy.Segment(in.getLong(), matrix(), matrix())));
        return switch (kind) {
            case Format.LINEAR_LAW -> new LinearLaw(origin, policy, matrix(), matrix(), constraints());
            case Format.INCREMENTAL_LAW ->
                new IncrementalLaw(origin, policy, matrix(), matrix(), matrix(), constraints());
            default -> throw new IllegalArgumentException("its kind of law, " + kind + ", is unknown");
        };
    }

    private Constraints constraints() {
        return version == 1
                ? Constraints.NONE
                : optional(() -> new Constraints(matrix(), matrix(), matrix(), matrix(), in.getInt(), matrix()))
                        .orElse(Constraints.NONE);
    }

    private Matrix matrix() {
        int rows = in.getInt();
        int columns = in.getInt();
        double[] entries = new double[fitting(Math.multiplyExact(rows, columns), Double.BYTES)];
        numbers(entries);
        return Matrix.copyOf(rows, columns, entries, 0);
    }

    private Histogram histogram() {
        return Histogram.decodeFromByteBuffer(ByteBuffer.wrap(bytes()), 0);
    }

    private void numbersIf(boolean present, double[] values) {
        if (present) {
            numbers(values);
        } else {
            Arrays.fill(values, 0);
        }
    }

    private void numbers(double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = in.getDouble();
        }
    }

    private String text() {
        return new String(bytes(), UTF_8);
    }

    private byte[] bytes() {
        byte[] bytes = new byte[fitting(in.getInt(), 1)];
        in.get(bytes);
        return bytes;
    }

    private <T> List<T> list(Supplier<T> reader) {
        return Stream.generate(reader).limit(fitting(in.getInt(), 1)).toList();
    }

    private <T> Optional<T> optional(Supplier<T> reader) {
        return list(reader).stream().findFirst();
    }

    /** Guards an allocation against a count that the record cannot hold. */
    private int fitting(int count, int bytesEach) {
        if (count < 0 || count > in.remaining() / bytesEach) {
            throw new IllegalArgumentException("it is too short for a count of " + count);
        }
        return count;
    }
}
