package dev.dualctl.internal.link.codec;

import dev.dualctl.internal.base.Spelling;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.sense.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Moves a sample to and from the row of numbers that a {@code csv} or {@code binary} frame is. Allocates nothing. */
final class FrameLayout {
    private final List<Wire.Field> fields;
    private final int disturbances;
    private double[] numbers = {};

    FrameLayout(List<Wire.Field> fields, int disturbances) {
        this.disturbances = disturbances;
        this.fields = fields;
    }

    /** The buffer for one frame of a sample's size. */
    double[] numbers(Sample sample) {
        if (numbers.length == 0) {
            numbers = new double
                    [fields.stream().mapToInt(field -> size(field, sample)).sum()];
        }
        return numbers;
    }

    /** Fills in a sample from the buffer. An optional part that is all NaN is absent. */
    void unpack(Sample into) {
        long manual = 0;
        for (int i = 0, at = 0; i < fields.size(); at += size(fields.get(i++), into)) {
            switch (fields.get(i)) {
                case T -> stepNumber(numbers[at], into);
                case X -> read(at, into.state, into.state.length);
                case APPLIED -> into.hasApplied = read(at, into.applied, into.applied.length);
                case SETPOINT -> into.hasSetpoint = read(at, into.setpoint, size(Wire.Field.SETPOINT, into));
                case MANUAL -> manual |= flags(at, 1, into) == 0 ? 0 : (1L << into.applied.length) - 1;
                case MANUAL_INPUTS -> manual |= flags(at, into.applied.length, into);
            }
        }
        if (manual != 0) {
            into.setManual(manual);
        }
    }

    /** Fills the buffer from a sample, and returns it. */
    double[] pack(Sample sample) {
        Arrays.fill(numbers(sample), Double.NaN);
        for (int i = 0, at = 0; i < fields.size(); at += size(fields.get(i++), sample)) {
            switch (fields.get(i)) {
                case T -> numbers[at] = (double) sample.t;
                case X -> write(true, sample.state, at);
                case APPLIED -> write(sample.hasApplied, sample.applied, at);
                case SETPOINT ->
                    System.arraycopy(
                            sample.setpoint,
                            0,
                            numbers,
                            at,
                            sample.hasSetpoint ? size(Wire.Field.SETPOINT, sample) : 0);
                case MANUAL -> numbers[at] = sample.manual ? 1 : 0;
                case MANUAL_INPUTS -> {
                    for (int j = 0; j < sample.applied.length; j++) {
                        numbers[at + j] = sample.isManual(j) ? 1 : 0;
                    }
                }
            }
        }
        return numbers;
    }

    /** Whether the number at this place may be left out: a reading, or an entry of a part that may be absent. */
    boolean isOptional(int place, Sample sample) {
        int i = 0;
        for (int end = size(fields.get(0), sample); end <= place; end += size(fields.get(i), sample)) {
            i++;
        }
        return fields.get(i) == Wire.Field.X
                || fields.get(i) == Wire.Field.APPLIED
                || fields.get(i) == Wire.Field.SETPOINT;
    }

    /** For an error message: " (t, x, applied)", or nothing if the frame is the state alone. */
    String description() {
        return fields.size() == 1 ? "" : fields.stream().map(Spelling::of).collect(Collectors.joining(", ", " (", ")"));
    }

    private void stepNumber(double t, Sample into) {
        if (t == Math.rint(t) && Math.abs(t) < 0x1p53) {
            into.t = (long) t;
        } else if (into.error == null) {
            into.error = "t must be a whole number that counts steps; does the plant send the same frame"
                    + description() + "?";
        }
    }

    /** Returns a bit for each flag. */
    private long flags(int at, int count, Sample into) {
        long bits = 0;
        for (int j = 0; j < count; j++) {
            double flag = numbers[at + j];
            bits |= flag == 1 ? 1L << j : 0;
            if (flag != 0 && flag != 1 && into.error == null) {
                into.error = "manual must be 0 or 1; does the plant send the same frame" + description() + "?";
            }
        }
        return bits;
    }

    private boolean read(int at, double[] part, int size) {
        boolean present = false;
        for (int i = 0; i < size; i++) {
            part[i] = numbers[at + i];
            present |= !Double.isNaN(part[i]);
        }
        return present;
    }

    private void write(boolean present, double[] part, int at) {
        System.arraycopy(part, 0, numbers, at, present ? part.length : 0);
    }

    private int size(Wire.Field field, Sample sample) {
        return switch (field) {
            case T, MANUAL -> 1;
            case X -> sample.state.length;
            case SETPOINT -> sample.state.length - disturbances;
            case APPLIED, MANUAL_INPUTS -> sample.applied.length;
        };
    }
}
