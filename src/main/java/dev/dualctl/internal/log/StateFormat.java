package dev.dualctl.internal.log;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.archive.SavedState;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Matrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A controller's saved state, as the compressed bytes in a checkpoint. */
final class StateFormat {
    /** It rises if a name ever has to change its meaning. */
    private static final int VERSION = 1;

    /** Far more than a controller needs. */
    private static final int MAX_DEPTH = 16;

    // The byte before a value.
    private static final byte COUNT = 'i';
    private static final byte NUMBER = 'f';
    private static final byte TEXT = 't';
    private static final byte MATRIX = 'M';
    private static final byte LAW = 'L';
    private static final byte ESTIMATE = 'E';
    private static final byte PREDICTOR = 'P';
    private static final byte PART = '{';
    private static final byte REPEATED = '=';

    /** The laws, estimates and predictors so far. Several parts often hold the same one. */
    private final List<Object> seen = new ArrayList<>();

    private StateFormat() {}

    static byte[] pack(SavedState state) {
        FieldWriter out = new FieldWriter().i32(VERSION);
        new StateFormat().write(out, state);
        return Zlib.compress(out.end());
    }

    /** Throws a runtime exception if the bytes are no state. */
    static SavedState unpack(byte[] packed, int format) {
        FieldReader in = new FieldReader(ByteBuffer.wrap(Zlib.expand(packed)).order(ByteOrder.LITTLE_ENDIAN), format);
        int version = in.i32();
        if (version != VERSION) {
            throw new IllegalArgumentException("its state has version " + version);
        }
        return new StateFormat().part(in, 0);
    }

    private void write(FieldWriter out, SavedState state) {
        out.list(
                List.copyOf(state.values().entrySet()),
                named -> writeValue(out.text(named.getKey()), named.getValue()));
    }

    private void writeValue(FieldWriter out, Object value) {
        if (value instanceof Long count) {
            out.i8(COUNT).i64(count);
        } else if (value instanceof Double number) {
            out.i8(NUMBER).f64(number);
        } else if (value instanceof String text) {
            out.i8(TEXT).text(text);
        } else if (value instanceof Matrix matrix) {
            out.i8(MATRIX).matrix(matrix);
        } else if (value instanceof SavedState part) {
            write(out.i8(PART), part);
        } else if (seen.contains(value)) {
            out.i8(REPEATED).i32(seen.indexOf(value));
        } else if (noted(value) instanceof ControlLaw law) {
            LawFormat.write(out.i8(LAW), law);
        } else if (value instanceof Estimate estimate) {
            ModelFormat.write(out.i8(ESTIMATE), estimate);
        } else {
            ModelFormat.write(out.i8(PREDICTOR), (ArxEstimate) value);
        }
    }

    private SavedState part(FieldReader in, int depth) {
        if (depth > MAX_DEPTH) {
            throw new IllegalArgumentException("its parts are nested too deeply");
        }
        Map<String, Object> values = new LinkedHashMap<>();
        in.list(() -> Map.entry(in.text(), value(in, depth)))
                .forEach(named -> values.put(named.getKey(), named.getValue()));
        return new SavedState(values);
    }

    private Object value(FieldReader in, int depth) {
        byte type = in.i8();
        return switch (type) {
            case COUNT -> Long.valueOf(in.i64());
            case NUMBER -> Double.valueOf(in.f64());
            case TEXT -> in.text();
            case MATRIX -> in.matrix();
            case PART -> part(in, depth + 1);
            case REPEATED -> seen.get(in.i32());
            case LAW -> noted(LawFormat.law(in));
            case ESTIMATE -> noted(ModelFormat.estimate(in));
            case PREDICTOR -> noted(ModelFormat.predictor(in));
            default -> throw new IllegalArgumentException("its type of value, " + type + ", is unknown");
        };
    }

    private Object noted(Object value) {

        seen.add(value);
        return value;
    }
}
