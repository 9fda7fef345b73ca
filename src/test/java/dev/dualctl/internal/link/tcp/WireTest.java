package dev.dualctl.internal.link.tcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.link.Wire.Format;
import dev.dualctl.internal.link.Wire.Order;
import dev.dualctl.internal.link.Wire.Prefix;
import dev.dualctl.internal.link.codec.Codec;
import dev.dualctl.internal.link.codec.NearMisses;
import dev.dualctl.internal.sense.Sample;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class WireTest {
    private static final Wire JSONL = Wire.of(Format.JSONL);
    private static final Wire CSV = Wire.of(Format.CSV);
    private static final Wire BINARY = Wire.of(Format.BINARY);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"t":0,"x":[0.1,-0.2]}                                   | 0 [0.1, -0.2]
            { "x": [1, 2e0], "time": {"s": [3]}, "t": 1.0E+6 }       | 1000000 [1.0, 2.0]
            {"t":4,"x":[1,2],"applied":0.5,"setpoint":[3,4]}         | 4 [1.0, 2.0] applied [0.5] setpoint [3.0, 4.0]
            {"t":4,"x":[1,2],"applied":null}                         | 4 [1.0, 2.0]
            {"t":5,"x":[NaN,1e999]}                                  | 5 [NaN, Infinity]
            {"x":[1,2,3],"t":7}                                      | 7 expected 2 numbers in x, found 3
            {"t":7,"x":[[1],[2]]}                                    | 7 x must be a flat list of numbers
            {"t":7,"x":[null,2],"setpoint":[3,null]}                 | 7 [NaN, 2.0] setpoint [3.0, NaN]
            {"t":7,"x":[1,2],"applied":[null]}                       | 7 applied must be a flat list of numbers
            {"t":7,"x":[1,2],"manual":[true,false]}                  | 7 expected 1 flags in manual
            {"t":7,"x":[1,2],"manual":[[1]]}                         | 7 manual must be true or false
            {"t":7,"x":[1,2],"preview":[[1,2],[3,null]]}             | 7 [1.0, 2.0]
            {"t":7,"x":[1,2],"preview":[[1,2],[3]]}                  | 7 expected 2 numbers in each setpoint of preview
            {"t":7,"x":["1",2]}                                      | 7 x must be a flat list of numbers
            {"t":7,"x":[1,2],"applied":[]}                           | 7 expected 1 numbers in applied, found 0
            {"t":7,"x":[1,2],"x":[3,4]}                              | 7 x is given twice
            {"t":7}                                                  | 7 x is missing
            {"x":[1,2]}                                              | 0 t is missing
            {"t":0.5,"x":[1,2]}                                      | 0 t must be a whole number
            [1,2]                                                    | 0 expected a JSON object
            {"t":7,"x":[1,2                                          | 7 the frame is not valid JSON
            {"t":7,"x":[1,2]}{"t":8,"x":[1,2]}                       | 7 the line goes on after the object
            {"t":7,"x":[1,2],"y":[[[[[[[[1]]]]]]]]}                  | 7 the frame is nested deeper than 8
            """)
    void aJsonLineIsReadOrRefusedWithItsCause(String line, String expected) {
        assertThat(new Heard(JSONL, false).text(line + "\n").frames)
                .singleElement()
                .asString()
                .startsWith(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.1,-0.2        | 0 [0.1, -0.2]
            +1.E2 , .5,     | 0 [100.0, 0.5]
            1,2,3           | 0 expected 2 numbers, found 3
            1f,2            | 0 value 1 is not a finite number
            1,NaN           | 0 [1.0, NaN]
            ,2              | 0 [NaN, 2.0]
            1,              | 0 [1.0, NaN]
            1,Infinity      | 0 value 2 is not a finite number
            0,1;0,2         | 0 expected 2 numbers, found 3; use commas between numbers
            {"t":0,"x":[1]} | 0 value 1 is not a finite number; is the format jsonl?
            """)
    void aCsvLineIsReadOrRefusedWithItsCause(String line, String expected) {
        assertThat(new Heard(CSV, false).text(line + "\n").frames)
                .singleElement()
                .asString()
                .startsWith(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            7,1,2,0.5,3,4    | 7 [1.0, 2.0] applied [0.5] setpoint [3.0, 4.0]
            7,1,2,0.5,3,4,   | 7 [1.0, 2.0] applied [0.5] setpoint [3.0, 4.0]
            7,1,2,,,         | 7 [1.0, 2.0]
            7,1,2,nan,NaN,4  | 7 [1.0, 2.0] setpoint [NaN, 4.0]
            7,1,,0.5,3,4     | 7 [1.0, NaN] applied [0.5] setpoint [3.0, 4.0]
            ,1,2,0.5,3,4     | 0 value 1 is not a finite number
            0.5,1,2,0.5,3,4  | 0 t must be a whole number that counts steps; does the plant send the same frame (t, x, applied, setpoint)?
            1,2              | 0 expected 6 numbers (t, x, applied, setpoint), found 2
            """)
    void aCsvLineCarriesTheConfiguredParts(String line, String expected) {
        assertThat(new Heard(
                                CSV.withFrame(
                                        List.of(Wire.Field.T, Wire.Field.X, Wire.Field.APPLIED, Wire.Field.SETPOINT)),
                                false)
                        .text(line + "\n")
                        .frames)
                .containsExactly(expected);
    }

    @Test
    void aBinaryFrameCarriesTheConfiguredPartsInTheirOrder() {
        List<Wire.Field> parts = List.of(Wire.Field.X, Wire.Field.APPLIED, Wire.Field.T);
        Wire wire = new Wire(Format.BINARY, Wire.Type.FLOAT32, Order.BIG, Prefix.ELEMENTS, parts);
        Heard heard = new Heard(wire, false)
                .bytes(HexFormat.of().parseHex("00000004" + "3f800000c0000000" + "7fc00000" + "41100000"))
                .bytes(HexFormat.of().parseHex("00000004" + "3f800000c0000000" + "3f000000" + "41200000"));
        assertThat(heard.frames).containsExactly("9 [1.0, -2.0]", "10 [1.0, -2.0] applied [0.5]");
        assertThat(HexFormat.of().formatHex(heard.answers.toByteArray())).isEqualTo("000000013e99999a".repeat(2));
    }

    @Test
    void textAnswersAreThoseOfTheContract() {
        assertThat(new Heard(JSONL, false)
                        .text("{\"t\":0,\"x\":[0.1,-0.2]}\r\n")
                        .answerText())
                .isEqualTo("{\"t\":0,\"u\":[0.3]}\n");
        assertThat(new Heard(CSV, false).text("\uFEFF0.1,-0.2\r\n\r\n1,2\n").answerText())
                .isEqualTo("0.3\r\n0.3\n");
    }

    @ParameterizedTest
    @CsvSource({
        "FLOAT64, BIG,    NONE,     3ff0000000000000c000000000000000, 3fd3333333333333",
        "FLOAT64, LITTLE, BYTES,    10000000000000000000f03f00000000000000c0, 08000000333333333333d33f",
        "FLOAT32, BIG,    ELEMENTS, 000000023f800000c0000000, 000000013e99999a",
        "FLOAT32, LITTLE, NONE,     0000803f000000c0, 9a99993e"
    })
    void binaryFramesAreThoseOfTheContract(Wire.Type type, Order order, Prefix prefix, String frame, String answer) {
        Heard heard = new Heard(new Wire(Format.BINARY, type, order, prefix, Wire.PLAIN_FRAME), false);
        heard.pipe.receive(HexFormat.of().parseHex(frame));
        assertThat(heard.frames).containsExactly("0 [1.0, -2.0]");
        assertThat(heard.answers.toByteArray()).asHexString().isEqualToIgnoringCase(answer);
    }

    @Test
    void anInputBeyondFloat32IsSentAsItsLargestNumber() {
        Heard heard =
                new Heard(new Wire(Format.BINARY, Wire.Type.FLOAT32, Order.BIG, Prefix.NONE, Wire.PLAIN_FRAME), false);
        heard.action.input[0] = -1e60;
        heard.pipe.receive(new byte[8]);
        assertThat(ByteBuffer.wrap(heard.answers.toByteArray()).getFloat()).isEqualTo(-Float.MAX_VALUE);
    }

    @Test
    void numbersInTheWrongByteOrderOrTypeGetAHint() {
        byte[] little = ByteBuffer.allocate(16)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putDouble(0.1)
                .putDouble(1)
                .array();
        assertThat(new Heard(BINARY, false).bytes(little).frames.get(0)).contains("is byteOrder little?");

        byte[] doubles = ByteBuffer.allocate(16).putDouble(0.1).putDouble(1).array();
        Wire floats = new Wire(Format.BINARY, Wire.Type.FLOAT32, Order.BIG, Prefix.NONE, Wire.PLAIN_FRAME);
        assertThat(new Heard(floats, false).bytes(doubles).frames)
                .hasSize(2)
                .allMatch(f -> f.contains("is type float64?"));

        assertThat(new Heard(BINARY, false).bytes(new byte[8]).pipe.whyUnfinished())
                .contains("is type float32?");
        assertThat(new Heard(BINARY, false).text("{\"t\":0,\"x\":[1,2]}").frames.get(0))
                .contains("csv or jsonl?");
        assertThat(new Heard(JSONL, false).bytes(doubles).pipe.whyUnfinished()).contains("is the format binary?");
    }

    @Test
    void aStateThatDecaysToNothingIsNotMistakenForTheWrongByteOrder() {
        Heard heard = new Heard(BINARY, false);
        for (double x = 1; x > 0; x *= 0.4) {
            heard.bytes(ByteBuffer.allocate(16).putDouble(x).putDouble(0).array());
        }
        assertThat(heard.frames).hasSizeGreaterThan(700).noneMatch(frame -> frame.contains("absurd"));
    }

    @ParameterizedTest
    @CsvSource({"10000000, is byteOrder little?", "00000002, is prefix elements?", "7fffffff, over the limit"})
    void aCountThatLosesTheFramingIsRefusedAtOnceAndEndsTheConnection(String count, String hint) {
        Heard heard =
                new Heard(new Wire(Format.BINARY, Wire.Type.FLOAT64, Order.BIG, Prefix.BYTES, Wire.PLAIN_FRAME), false);
        assertThat(heard.pipe.receive(HexFormat.of().parseHex(count))).isFalse();
        assertThat(heard.frames).singleElement().asString().contains(hint);
    }

    @Test
    void aCountedFrameOfTheWrongSizeIsSkippedWhole() {
        Heard heard = new Heard(
                new Wire(Format.BINARY, Wire.Type.FLOAT64, Order.BIG, Prefix.ELEMENTS, Wire.PLAIN_FRAME), false);
        heard.bytes(
                ByteBuffer.allocate(48).putInt(3).putInt(28, 2).putDouble(32, 5).array());
        assertThat(heard.frames).containsExactly("0 expected a count of 2 elements, found 3", "1 [5.0, 0.0]");
    }

    @Test
    void anEndlessLineIsRefusedOnceAndNotKept() {
        Heard heard = new Heard(CSV, false).text("1".repeat(Wire.MAX_FRAME_BYTES + 1));
        assertThat(heard.frames).containsExactly("0 the frame is longer than 65536 bytes");
        assertThat(heard.text("1".repeat(1_000_000)).pipe.unread()).isZero();
        assertThat(heard.text("1,2\n3,4\n").frames).hasSize(2).endsWith("1 [3.0, 4.0]");
    }

    @Test
    void inRealTimeOnlyASoundNewerStateSupersedesAndASetpointIsNotLost() {
        Heard heard = new Heard(JSONL, true).text("""
                {"t":0,"x":[0,0],"setpoint":[5,6]}
                {"t":1,"x":[1,0]}
                {"t":2,"x":[NaN,0]}
                {"t":4,"x":[4,0]}
                {"t":3,"x":[3,0]}
                """);
        assertThat(heard.frames)
                .containsExactly(
                        "0 [0.0, 0.0] setpoint [5.0, 6.0] superseded",
                        "1 [1.0, 0.0] setpoint [5.0, 6.0]",
                        "2 [NaN, 0.0] superseded",
                        "4 [4.0, 0.0]",
                        "3 [3.0, 0.0]");
        assertThat(heard.answerText()).hasLineCount(5).startsWith("{\"t\":0,\"u\":[0.3],\"superseded\":true}");
    }

    @Property(tries = 2_000, seed = "1")
    void textNumbersRoundTripExactly(@ForAll long bits) throws IOException {
        double value = Double.longBitsToDouble(bits * 0x9e3779b97f4a7c15L);
        if (Double.isFinite(value)) {
            Heard json = new Heard(JSONL, false);
            Heard csv = new Heard(CSV, false);
            json.action.input[0] = csv.action.input[0] = value;
            json.text("{\"t\":0,\"x\":[" + value + ",-0.0]}\n");
            csv.text(value + ",-0.0\n");
            assertThat(json.frames).isEqualTo(csv.frames).containsExactly("0 [" + value + ", -0.0]");
            assertThat(new ObjectMapper().readTree(json.answerText()).at("/u/0").asDouble())
                    .isEqualTo(value);
            assertThat(Double.parseDouble(csv.answerText())).isEqualTo(value);
        }
    }

    @Property(tries = 4_000, seed = "2")
    void anyBytesInAnyPiecesGiveTheSameFramesAndAnswers(
            @ForAll("wires") Wire wire, @ForAll("streams") byte[] bytes, @ForAll("cuts") List<Integer> cuts)
            throws IOException {
        Heard whole = new Heard(wire, false).bytes(bytes);
        Heard pieces = new Heard(wire, false);
        for (int start = 0, piece = 0; start < bytes.length; piece++) {
            int end = Math.min(bytes.length, start + cuts.get(piece % cuts.size()));
            pieces.bytes(Arrays.copyOfRange(bytes, start, end));
            start = end;
        }
        assertThat(pieces.frames).isEqualTo(whole.frames);
        assertThat(pieces.answers.toByteArray()).isEqualTo(whole.answers.toByteArray());
        if (wire.format() == Format.JSONL) {
            assertThat(new ObjectMapper()
                            .readerFor(Object.class)
                            .readValues(whole.answerText())
                            .readAll())
                    .hasSameSizeAs(whole.frames);
        }
    }

    @Provide
    Arbitrary<Wire> wires() {
        return Combinators.combine(
                        Arbitraries.of(Format.class),
                        Arbitraries.of(Wire.Type.class),
                        Arbitraries.of(Order.class),
                        Arbitraries.of(Prefix.class))
                .as((format, type, order, prefix) -> new Wire(format, type, order, prefix, Wire.PLAIN_FRAME));
    }

    /** Noise, mixed with enough of each format to get past its first byte. */
    @Provide
    Arbitrary<byte[]> streams() {
        Arbitrary<byte[]> words = Arbitraries.of(
                        "{\"t\":1,\"x\":[1,2]}\n",
                        "{\"t\":",
                        "\"x\":",
                        "\"applied\":",
                        "{",
                        "}",
                        "[",
                        "]",
                        ",",
                        "\"",
                        "\\",
                        "1",
                        "-2.5e3",
                        "null",
                        "1,2\n",
                        "\n",
                        "\r\n",
                        "\0\0\0\2",
                        "\20\0\0\0",
                        "\0\0\0\10")
                .map(word -> word.getBytes(UTF_8));
        return Arbitraries.frequencyOf(
                        Tuple.of(4, words),
                        Tuple.of(1, Arbitraries.bytes().array(byte[].class).ofMaxSize(24)))
                .list()
                .ofMaxSize(40)
                .map(parts -> {
                    ByteArrayOutputStream all = new ByteArrayOutputStream();
                    parts.forEach(all::writeBytes);
                    return all.toByteArray();
                });
    }

    @Provide
    Arbitrary<List<Integer>> cuts() {
        return Arbitraries.integers().between(1, 30).list().ofMinSize(1).ofMaxSize(5);
    }

    /** The frames that some bytes make for two states, each answered with the input 0.3. */
    @ParameterizedTest
    @EnumSource(Format.class)
    void everyFormatCarriesAMissingReadingAnInputInManualAndASignalOffControl(Format format) {
        Wire wire = format == Format.JSONL
                ? JSONL
                : Wire.of(format)
                        .withFrame(List.of(
                                Wire.Field.X, Wire.Field.APPLIED, Wire.Field.SETPOINT, Wire.Field.MANUAL_INPUTS));
        Sample sent = new Sample(2, 3);
        sent.state[0] = Double.NaN;
        sent.setpoint[1] = Double.NaN;
        sent.hasApplied = true;
        sent.hasSetpoint = true;
        sent.setManual(0b100);
        Sample heard = new Sample(2, 3);
        new Pipe(wire, 2, 3, false, () -> 0, frame -> heard.set(frame.sample)).receive(Pipe.bytes(wire, sent));
        assertThat(heard.error).isNull();
        assertThat(Arrays.toString(heard.state) + Arrays.toString(heard.setpoint))
                .isEqualTo("[NaN, 0.0][0.0, NaN]");
        assertThat(List.of(heard.manual, heard.isManual(0), heard.isManual(2))).containsExactly(false, false, true);
    }

    @Test
    void aNearMissOfAFieldThatTheFrameLacksIsToldOnce() {
        List<String> warnings = new ArrayList<>();
        Codec codec = Codec.of(JSONL, Codec.Side.CONTROLLER, new NearMisses(warnings::add));
        for (int t = 0; t < 3; t++) {
            String line = "{\"t\":0,\"T\":21,\"x\":null,\"Manual\":true,\"set_point\":1,\"batch\":3}\n";
            Sample sample = new Sample(1, 1);
            codec.read(Unpooled.wrappedBuffer(line.getBytes(UTF_8)), sample);
            assertThat(sample.error).isNull();
            assertThat(sample.state[0]).isNaN();
        }
        assertThat(warnings)
                .containsExactly(
                        "the field Manual of a frame is ignored; did you mean manual?",
                        "the field set_point of a frame is ignored; did you mean setpoint?");
    }

    private static final class Heard {
        final List<String> frames = new ArrayList<>();
        final ByteArrayOutputStream answers = new ByteArrayOutputStream();
        final Action action = new Action(2, 1);
        final Pipe pipe;

        Heard(Wire wire, boolean realTime) {
            action.input[0] = 0.3;
            pipe = new Pipe(wire, 2, 1, realTime, () -> 0, this::hear);
        }

        Heard text(String text) {
            return bytes(text.getBytes(UTF_8));
        }

        Heard bytes(byte[] bytes) {
            pipe.receive(bytes);
            return this;
        }

        String answerText() {
            return answers.toString(UTF_8);
        }

        private void hear(Frame frame) {
            Sample sample = frame.sample;
            String content = Arrays.toString(sample.state)
                    + (sample.hasApplied ? " applied " + Arrays.toString(sample.applied) : "")
                    + (sample.hasSetpoint ? " setpoint " + Arrays.toString(sample.setpoint) : "")
                    + (frame.superseded ? " superseded" : "");
            frames.add(sample.t + " " + (sample.error == null ? content : sample.error));
            action.error = sample.error;
            answers.writeBytes(pipe.answer(frame, action));
        }
    }
}
