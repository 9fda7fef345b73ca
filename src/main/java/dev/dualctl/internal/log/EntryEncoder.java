package dev.dualctl.internal.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.Constraints;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.estimate.arx.Structure;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.update.Design;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;

/** Entries into bytes. {@link EntryDecoder} is its mirror. */
final class EntryEncoder {
    private ByteBuffer out = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);

    /** The record of an entry, valid until the next call. A usable step allocates nothing. */
    ByteBuffer encode(Entry entry) {
        out.clear();
        if (entry instanceof Entry.Step step) {
            step(step);
        } else if (entry instanceof Entry.Designed designed) {
            out.put(Format.DESIGN).putLong(designed.step());
            design(designed.design());
        } else if (entry instanceof Entry.Reverted reverted) {
            out.put(Format.REVERSION).putLong(reverted.step());
            law(reverted.law());
        } else if (entry instanceof Entry.Noticed noticed) {
            out.put(Format.NOTICE).putLong(noticed.notice().step());
            text(noticed.notice().level().name());
            text(noticed.notice().kind());
            text(noticed.notice().message());
        } else if (entry instanceof Entry.Timing timing) {
            out.put(Format.TIMING).putLong(timing.step());
            histogram(timing.latency());
            histogram(timing.designTime());
            room(8).putLong(timing.misses());
        } else if (entry instanceof Entry.Gap gap) {
            out.put(Format.GAP).putLong(gap.entries()).putLong(gap.steps());
            text(gap.cause());
            optional(gap.law(), this::law);
        } else if (entry instanceof Entry.Checkpoint checkpoint) {
            checkpoint(checkpoint);
        } else if (entry instanceof Entry.Header header) {
            out.put(Format.HEADER);
            header(header);
        } else if (entry instanceof Entry.Resumed resumed) {
            out.put(Format.RESUMED);
            text(resumed.build());
            text(resumed.at().toString());
            optional(resumed.law(), this::law);
        } else {
            Entry.End end = (Entry.End) entry;
            out.put(Format.END).putLong(end.steps()).putDouble(end.cost());
            text(end.reason());
        }
        return out.flip();
    }

    /** The first record of a later segment: the header again, and the number of the record that follows. */
    ByteBuffer encodeSegment(Entry.Header header, long nextRecord) {
        out.clear().put(Format.SEGMENT);
        header(header);
        return room(8).putLong(nextRecord).flip();
    }

    private void checkpoint(Entry.Checkpoint checkpoint) {
        out.put(Format.CHECKPOINT).putLong(checkpoint.steps()).putDouble(checkpoint.cost());
        out.putLong(checkpoint.designs()).putLong(checkpoint.nanos()).putLong(checkpoint.paused());
        text(checkpoint.at().toString());
        optional(checkpoint.law(), this::law);
        bytes(Zlib.compress(checkpoint.image().get()));
    }

    private void header(Entry.Header header) {
        out.putInt(Format.VERSION);
        text(header.build());
        text(header.started().toString());
        room(8).putLong(header.seed());
        list(header.states(), this::text);
        list(header.inputs(), this::text);
        text(header.configuration());
    }

    private void step(Entry.Step step) {
        Sample sample = step.sample;
        Action action = step.action;
        int flags = (sample.hasApplied ? Format.APPLIED : 0)
                | (sample.hasSetpoint ? Format.NEW_SETPOINT : 0)
                | (sample.manual ? Format.MANUAL : 0)
                | (sample.interrupted ? Format.INTERRUPTED : 0)
                | (sample.reconnected ? Format.RECONNECTED : 0)
                | (sample.error != null ? Format.UNDECODED : 0)
                | (step.superseded ? Format.SUPERSEDED : 0)
                | (action.error != null ? Format.REFUSED : 0)
                | (action.consecutive ? Format.CONSECUTIVE : 0)
                | (action.guidance.quiet ? Format.QUIET : 0)
                | (action.guidance.hasStandIns() ? Format.STAND_INS : 0)
                | (anyBitSet(action.guidance.test) ? Format.TEST : 0)
                | (anyBitSet(action.probe) ? Format.PROBE : 0)
                | (anyBitSet(action.setpoint) ? Format.SETPOINT : 0);
        out.put(Format.STEP).putShort((short) flags);
        out.putLong(sample.t).putLong(action.step).putLong(step.nanos).putDouble(action.cost);
        numbersIf(sample.error == null, sample.state);
        numbersIf(sample.hasApplied, sample.applied);
        numbersIf(sample.hasSetpoint, sample.setpoint);
        numbers(action.input);
        numbersIf((flags & Format.PROBE) != 0, action.probe);
        numbersIf((flags & Format.SETPOINT) != 0, action.setpoint);
        numbersIf((flags & Format.STAND_INS) != 0, action.guidance.standIns);
        numbersIf((flags & Format.TEST) != 0, action.guidance.test);
        if (sample.error != null) {
            text(sample.error);
        }
        if (action.error != null) {
            text(action.error);
        }
    }

    private void design(Design design) {
        out.putLong(design.requestedAt());
        text(design.cause().name());
        text(design.outcome().name());
        optional(design.estimate(), this::estimate);
        optional(design.predictor(), this::predictor);
        optional(design.law(), this::law);
        room(12).putDouble(design.gap()).putInt(design.iterations());
        text(design.remark());
        list(design.unanswered(), input -> room(4).putInt(input));
    }

    private void estimate(Estimate estimate) {
        matrix(estimate.theta());
        matrix(estimate.root());
        matrix(estimate.noise());
        room(9).putLong(estimate.samples()).put((byte) (estimate.affine() ? 1 : 0));
    }

    private void predictor(ArxEstimate estimate) {
        list(estimate.equations(), this::equation);
        room(8).putLong(estimate.samples());
        matrix(estimate.effects());
    }

    private void equation(ArxEstimate.Equation equation) {
        Structure structure = equation.structure();
        room(12).putInt(structure.pole()).putInt(structure.order()).putInt(structure.integrators());
        list(structure.delays(), delay -> room(4).putInt(delay));
        room(2).put((byte) (structure.drifts() ? 1 : 0)).put((byte) (structure.usesPrior() ? 1 : 0));
        matrix(structure.scales());
        room(8).putDouble(structure.noise());
        matrix(equation.theta());
        matrix(equation.spread());
    }

    private void law(ControlLaw law) {
        room(9).put(law instanceof IncrementalLaw ? Format.INCREMENTAL_LAW : Format.LINEAR_LAW)
                .putLong(law.origin());
        list(law.policy().segments(), this::segment);
        matrix(law.target());
        matrix(law.periodic());
        if (law instanceof IncrementalLaw incremental) {
            matrix(incremental.reach());
        }
        optional(
                Optional.of(law.constraints()).filter(constraints -> !constraints.equals(Constraints.NONE)),
                this::constraints);
    }

    private void constraints(Constraints constraints) {
        matrix(constraints.free());
        matrix(constraints.correction());
        matrix(constraints.impulse());
        matrix(constraints.bounds());
        room(4).putInt(constraints.firstStateRow());
        matrix(constraints.setpointRange());
    }

    private void segment(Policy.Segment segment) {
        room(8).putLong(segment.steps());
        matrix(segment.gain());
        matrix(segment.probe());
    }

    private void matrix(Matrix matrix) {
        room(8).putInt(matrix.rows()).putInt(matrix.columns());
        numbers(matrix.toArray());
    }

    private void histogram(Histogram histogram) {
        ByteBuffer encoded = ByteBuffer.allocate(histogram.getNeededByteBufferCapacity());
        int length = histogram.encodeIntoByteBuffer(encoded);
        room(4 + length).putInt(length).put(encoded.array(), 0, length);
    }

    private void numbersIf(boolean present, double[] values) {
        if (present) {
            numbers(values);
        }
    }

    private void numbers(double[] values) {
        room(8 * values.length);
        for (double value : values) {
            out.putDouble(value);
        }
    }

    private void text(String text) {
        bytes(text.getBytes(UTF_8));
    }

    private void bytes(byte[] bytes) {
        room(4 + bytes.length).putInt(bytes.length).put(bytes);
    }

    private <T> void list(List<T> items, Consumer<T> writer) {
        room(4).putInt(items.size());
        items.forEach(writer);
    }

    private <T> void optional(Optional<T> item, Consumer<T> writer) {
        list(item.stream().toList(), writer);
    }

    private ByteBuffer room(int bytes) {
        if (out.remaining() < bytes) {
            out = ByteBuffer.allocate(2 * (out.position() + bytes))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(out.flip());
        }
        return out;
    }

    private static boolean anyBitSet(double[] values) {
        for (double value : values) {
            if (Double.doubleToRawLongBits(value) != 0) {
                return true;
            }
        }
        return false;
    }
}
