package dev.dualctl.internal.link.codec;

import static io.netty.buffer.ByteBufUtil.writeAscii;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.sense.Sample;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** {@code {"t":0,"x":[0.1,-0.2]}}, answered with {@code {"t":0,"u":[0.3]}}. Fields it does not know are skipped. */
final class JsonCodec extends LineCodec {
    static final int MAX_DEPTH = 8;

    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
            .disable(JsonFactory.Feature.CHARSET_DETECTION)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            // Python writes NaN bare. Reading it lets the controller say which state it was.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    // Places in the list of fields.
    private static final int T = 0;
    private static final int VALUES = 1;
    private static final int APPLIED = 2;
    private static final int SETPOINT = 3;
    private static final int MANUAL = 4;
    private static final int PREVIEW = 5;
    private static final int DISTURBANCES = 6;

    private final Side side;
    private final int disturbances;
    private final List<String> fields;
    private final NearMisses nearMisses;

    /** The present frame's unknown fields that have not been examined before. */
    private final List<String> strangers = new ArrayList<>();

    JsonCodec(Side side, int disturbances, NearMisses nearMisses) {
        this.nearMisses = nearMisses;
        this.side = side;
        this.disturbances = disturbances;
        // A field d that the controller has no use for is skipped, like any other.
        fields = side == Side.PLANT
                ? List.of("t", "u")
                : List.of("t", "x", "applied", "setpoint", "manual", "preview", "d")
                        .subList(0, DISTURBANCES + Math.min(1, disturbances));
    }

    @Override
    void parse(byte[] line, int start, int length, Sample into) {
        try (JsonParser parser = JSON.createParser(line, start, length)) {
            object(parser, into);
        } catch (StreamConstraintsException e) {
            into.error = "the frame is nested deeper than " + MAX_DEPTH + ", or a number or name in it is too long";
        } catch (JsonProcessingException e) {
            into.error = "the frame is not valid JSON"
                    + (e.getLocation() == null
                            ? ""
                            : ", at column " + e.getLocation().getColumnNr());
        } catch (IOException e) {
            into.error = "the frame is not valid JSON";
        }
    }

    /** Reads to the end even after a bad field, so that the answer still carries the frame's t. */
    private void object(JsonParser parser, Sample into) throws IOException {
        if (parser.nextToken() != JsonToken.START_OBJECT) {
            refuse(into, "expected a JSON object with t and " + fields.get(VALUES));
            return;
        }
        int seen = 0;
        strangers.clear();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            int field = fields.indexOf(name);
            // A bare null is a list of one missing reading, and otherwise a field that is left out.
            if (field >= 0 && (parser.nextToken() != JsonToken.VALUE_NULL || isOneReading(field, into))) {
                if ((seen & (1 << field)) != 0) {
                    refuse(into, name + " is given twice");
                }
                seen |= 1 << field;
                field(parser, field, into);
            } else if (field < 0) {
                unknown(parser, name, into);
            }
            parser.skipChildren();
        }
        if (parser.nextToken() != null) {
            refuse(into, "the line goes on after the object; end each frame with a line feed");
        }
        if (!strangers.isEmpty()) {
            examineStrangers(seen);
        }
        for (int required = T; required <= VALUES; required++) {
            if ((seen & (1 << required)) == 0) {
                refuse(into, fields.get(required) + " is missing");
            }
        }
        if (fields.size() > DISTURBANCES && (seen & (1 << DISTURBANCES)) == 0) {
            refuse(into, "d is missing");
        }
        into.hasApplied = (seen & (1 << APPLIED)) != 0;
        into.hasSetpoint = (seen & (1 << SETPOINT)) != 0;
    }

    private boolean isOneReading(int field, Sample sample) {
        return side == Side.CONTROLLER
                && (field == VALUES
                        ? sample.state.length - disturbances == 1
                        : field == DISTURBANCES && disturbances == 1);
    }

    private void unknown(JsonParser parser, String name, Sample into) throws IOException {
        parser.nextToken();
        if (side == Side.PLANT && name.equals("error")) {
            into.error = "the controller says: " + parser.getText();
        } else if (side == Side.CONTROLLER && nearMisses.isNew(name)) {
            strangers.add(name);
        }
    }

    private void examineStrangers(int seen) {
        List<String> absent = IntStream.range(0, fields.size())
                .filter(field -> (seen & (1 << field)) == 0)
                .mapToObj(fields::get)
                .toList();
        strangers.forEach(name -> nearMisses.examine(name, absent));
    }

    private void field(JsonParser parser, int field, Sample into) throws IOException {
        String name = fields.get(field);
        int states = into.state.length - (side == Side.CONTROLLER ? disturbances : 0);
        switch (field) {
            case T -> stepNumber(parser, into);
            case VALUES -> numbers(parser, name, into.state, 0, states, into);
            case APPLIED -> numbers(parser, name, into.applied, 0, into.applied.length, into);
            case SETPOINT -> numbers(parser, name, into.setpoint, 0, states, into);
            case MANUAL -> manual(parser, into);
            case PREVIEW -> preview(parser, states, into);
            default -> numbers(parser, name, into.state, states, disturbances, into);
        }
    }

    /** With one signal, each setpoint may be a bare number. */
    private static void preview(JsonParser parser, int states, Sample into) throws IOException {
        if (parser.currentToken() != JsonToken.START_ARRAY) {
            refuse(into, "preview must be a list of setpoints");
            return;
        }
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            if (into.previewSteps < Sample.MAX_PREVIEW) {
                int first = into.extendPreview();
                numbers(parser, "each setpoint of preview", into.preview, first, states, into);
            }
            parser.skipChildren();
        }
    }

    /** One flag for all inputs, or a list with one for each. */
    private static void manual(JsonParser parser, Sample into) throws IOException {
        if (parser.currentToken() != JsonToken.START_ARRAY) {
            into.manual = flag(parser, into);
            return;
        }
        long inputs = 0;
        int count = 0;
        for (; parser.nextToken() != JsonToken.END_ARRAY; count++) {
            inputs |= flag(parser, into) ? 1L << count : 0;
            parser.skipChildren();
        }
        if (count == into.applied.length) {
            into.setManual(inputs);
        } else {
            refuse(into, "expected " + into.applied.length + " flags in manual, one for each input, found " + count);
        }
    }

    /** Many a PLC and MATLAB script writes a flag as a number. */
    private static boolean flag(JsonParser parser, Sample into) throws IOException {
        JsonToken token = parser.currentToken();
        double number = token.isNumeric() ? parser.getDoubleValue() : Double.NaN;
        if (!token.isBoolean() && number != 0 && number != 1) {
            refuse(into, "manual must be true or false, or a list of those");
        }
        return token == JsonToken.VALUE_TRUE || number == 1;
    }

    /** MATLAB has only doubles, and writes a million as 1.0E+6. */
    private static void stepNumber(JsonParser parser, Sample into) throws IOException {
        double t = parser.currentToken().isNumeric() ? parser.getDoubleValue() : Double.NaN;
        if (t == Math.rint(t) && Math.abs(t) < 0x1p53) {
            into.t = (long) t;
        } else {
            refuse(into, "t must be a whole number that counts steps");
        }
    }

    /** MATLAB also writes a list of one as a bare number. A null is a missing reading, or the setpoint of a signal that is not tracked. */
    private static void numbers(JsonParser parser, String name, double[] values, int first, int size, Sample into)
            throws IOException {
        boolean list = parser.currentToken() == JsonToken.START_ARRAY;
        int count = 0;
        while (list ? parser.nextToken() != JsonToken.END_ARRAY : count == 0) {
            boolean isNull =
                    parser.currentToken() == JsonToken.VALUE_NULL && !name.equals("applied") && !name.equals("u");
            if (!parser.currentToken().isNumeric() && !isNull) {
                refuse(into, name + " must be a flat list of numbers");
                parser.skipChildren();
            } else if (count < size) {
                values[first + count] = isNull ? Double.NaN : parser.getDoubleValue();
            }
            count++;
        }
        if (count != size) {
            refuse(into, "expected " + size + " numbers in " + name + ", found " + count);
        }
    }

    private static void refuse(Sample sample, String reason) {
        if (sample.error == null) {
            sample.error = reason;
        }
    }

    @Override
    public void writeAnswer(ByteBuf out, Frame frame, Action action) {
        writeAscii(out, "{\"t\":" + frame.sample.t);
        list(out, ",\"u\":[", action.input);
        if (frame.superseded) {
            writeAscii(out, ",\"superseded\":true");
        } else if (action.error != null) {
            writeAscii(out, ",\"error\":\"");
            out.writeBytes(JsonStringEncoder.getInstance().quoteAsUTF8(action.error));
            out.writeByte('"');
        }
        writeAscii(out, "}\n");
    }

    @Override
    public void writeState(ByteBuf out, Sample sample) {
        writeAscii(out, "{\"t\":" + sample.t);
        int states = sample.state.length - disturbances;
        list(out, ",\"x\":[", Arrays.copyOf(sample.state, states));
        if (disturbances > 0) {
            list(out, ",\"d\":[", Arrays.copyOfRange(sample.state, states, sample.state.length));
        }
        if (sample.manual) {
            writeAscii(out, ",\"manual\":true");
        } else if (sample.manualInputs != 0) {
            writeAscii(
                    out,
                    ",\"manual\":"
                            + IntStream.range(0, sample.applied.length)
                                    .mapToObj(sample::isManual)
                                    .toList());
        }
        if (sample.hasApplied) {
            list(out, ",\"applied\":[", sample.applied);
        }
        if (sample.hasSetpoint) {
            list(out, ",\"setpoint\":[", Arrays.copyOf(sample.setpoint, states));
        }
        writeAscii(out, "}\n");
    }

    private static void list(ByteBuf out, String opening, double[] values) {
        writeAscii(out, opening);
        TextNumbers.write(out, values);
        out.writeByte(']');
    }
}
