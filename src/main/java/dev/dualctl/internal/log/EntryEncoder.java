package dev.dualctl.internal.log;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.update.Design;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.HdrHistogram.Histogram;

/** Entries into bytes. {@link EntryDecoder} is its mirror. */
final class EntryEncoder {
    private final FieldWriter out = new FieldWriter();
    private long stepsAtCheckpoint;

    /** The record of an entry, valid until the next call. A usable step allocates nothing. */
    ByteBuffer encode(Entry entry) {
        out.begin();
        if (entry instanceof Entry.Step step) {
            step(step);
        } else if (entry instanceof Entry.Designed designed) {
            out.i8(Format.DESIGN).i64(designed.step());
            design(designed.design());
        } else if (entry instanceof Entry.Reverted reverted) {
            out.i8(Format.REVERSION).i64(reverted.step());
            law(reverted.law());
        } else if (entry instanceof Entry.Noticed noticed) {
            Notice notice = noticed.notice();
            out.i8(Format.NOTICE)
                    .i64(notice.step())
                    .text(notice.level().name())
                    .text(notice.kind())
                    .text(notice.message());
        } else if (entry instanceof Entry.Timing timing) {
            out.i8(Format.TIMING)
                    .i64(timing.step())
                    .bytes(bytes(timing.latency()))
                    .bytes(bytes(timing.designTime()))
                    .i64(timing.misses());
        } else if (entry instanceof Entry.Gap gap) {
            out.i8(Format.GAP)
                    .i64(gap.entries())
                    .i64(gap.steps())
                    .text(gap.cause())
                    .optional(gap.law(), this::law);
        } else if (entry instanceof Entry.Checkpoint checkpoint) {
            checkpoint(checkpoint);
        } else if (entry instanceof Entry.Header header) {
            header(Format.HEADER, header);
        } else if (entry instanceof Entry.Changed changed) {
            out.i8(Format.SETTINGS)
                    .i64(changed.step())
                    .text(changed.configuration())
                    .optional(changed.law(), this::law);
        } else if (entry instanceof Entry.Resumed resumed) {
            out.i8(Format.RESUMED)
                    .text(resumed.build())
                    .text(resumed.at().toString())
                    .optional(resumed.law(), this::law);
        } else {
            Entry.End end = (Entry.End) entry;
            out.i8(Format.END).i64(end.steps()).f64(end.cost()).text(end.reason());
        }
        return out.end();
    }

    /** The first record of a later segment: the header again, and the number of the record that follows. */
    ByteBuffer encodeSegment(Entry.Header header, long nextRecord) {
        out.begin();
        header(Format.SEGMENT, header);
        return out.i64(nextRecord).end();
    }

    private void checkpoint(Entry.Checkpoint checkpoint) {
        stepsAtCheckpoint = checkpoint.steps();
        out.i8(Format.CHECKPOINT).i64(checkpoint.steps()).f64(checkpoint.cost());
        out.i64(checkpoint.designs())
                .i64(checkpoint.nanos())
                .i64(checkpoint.paused())
                .text(checkpoint.at().toString());
        out.optional(checkpoint.law(), this::law).optional(checkpoint.configuration(), out::text);
        out.bytes(checkpoint.state().get().map(StateFormat::pack).orElse(new byte[0]));
    }

    private void header(byte kind, Entry.Header header) {
        out.i8(kind)
                .i32(Format.VERSION)
                .text(header.build())
                .text(header.started().toString())
                .i64(header.seed());
        out.list(header.states(), out::text).list(header.inputs(), out::text).text(header.configuration());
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
                | (sample.manualInputs != 0 || action.offControl != 0 ? Format.MODE : 0)
                | (action.guidance.onPath || anyBitSet(action.guidance.anticipation) ? Format.PATH : 0)
                | (anyBitSet(action.probe) ? Format.PROBE : 0)
                | (anyBitSet(action.setpoint) ? Format.SETPOINT : 0);
        out.i8(Format.STEP).i16(flags);
        out.i64(sample.t).i64(action.step).i64(step.nanos).f64(action.cost);
        numbersIf(sample.error == null, sample.state);
        numbersIf(sample.hasApplied, sample.applied);
        numbersIf(sample.hasSetpoint, sample.setpoint);
        out.numbers(action.input);
        numbersIf((flags & Format.PROBE) != 0, action.probe);
        numbersIf((flags & Format.SETPOINT) != 0, action.setpoint);
        numbersIf((flags & Format.STAND_INS) != 0, action.guidance.standIns);
        numbersIf((flags & Format.TEST) != 0, action.guidance.test);
        if ((flags & Format.MODE) != 0) {
            out.i64(sample.manualInputs).i64(action.offControl);
        }
        if ((flags & Format.PATH) != 0) {
            out.i8((byte) (action.guidance.onPath ? 1 : 0));
            out.numbers(action.guidance.anticipation);
        }
        if (sample.error != null) {
            out.text(sample.error);
        }
        if (action.error != null) {
            out.text(action.error);
        }
    }

    /** A predictor's errors are left out where they are large, unless the data that they come from is older than the last checkpoint. */
    private void design(Design design) {
        out.i64(design.requestedAt())
                .text(design.cause().name())
                .text(design.outcome().name());
        out.optional(design.estimate(), estimate -> ModelFormat.write(out, estimate));
        out.optional(
                design.predictor(),
                predictor -> ModelFormat.write(
                        out,
                        Entry.Designed.omitsErrors(predictor.layout()) && design.requestedAt() >= stepsAtCheckpoint
                                ? predictor.withoutErrors()
                                : predictor));
        out.optional(design.law(), this::law);
        out.f64(design.gap())
                .i32(design.iterations())
                .text(design.remark())
                .list(design.unanswered(), out::i32)
                .f64(design.testBudget());
        out.optional(
                design.progress(),
                test -> out.f64(test.error()).f64(test.errorAtHorizon()).f64(test.peakCost()));
    }

    private void law(ControlLaw law) {
        LawFormat.write(out, law);
    }

    private void numbersIf(boolean present, double[] values) {
        if (present) {
            out.numbers(values);
        }
    }

    private static byte[] bytes(Histogram histogram) {
        ByteBuffer encoded = ByteBuffer.allocate(histogram.getNeededByteBufferCapacity());
        return Arrays.copyOf(encoded.array(), histogram.encodeIntoByteBuffer(encoded));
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
