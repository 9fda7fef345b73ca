package dev.dualctl.internal.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.dualctl.internal.control.Action;
import dev.dualctl.internal.control.Sample;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.util.regex.Pattern;

/** {@code 0.1,-0.2} and a line end, answered with the same line end. */
final class CsvCodec extends LineCodec {
    /** Java would also take {@code 1f}, {@code 0x1p3} and {@code NaN}. */
    private static final Pattern NUMBER = Pattern.compile("[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?");

    @Override
    void parse(byte[] line, int start, int length, Sample into) {
        String text = new String(line, start, length, ISO_8859_1);
        // A loop that prints "%g," for each number leaves a comma at the end, which split drops.
        String[] cells = text.split(",", 0);
        if (cells.length != into.state.length) {
            into.error = "expected " + into.state.length + " numbers, found " + cells.length + hint(text);
            return;
        }
        for (int i = 0; i < cells.length; i++) {
            String cell = cells[i].strip();
            if (!NUMBER.matcher(cell).matches()) {
                into.error = "value " + (i + 1) + " is not a finite number" + hint(text);
                return;
            }
            into.state[i] = Double.parseDouble(cell);
        }
    }

    private static String hint(String line) {
        if (line.startsWith("{")) {
            return "; is the format jsonl?";
        }
        return line.contains(";") || line.contains("\t") ? "; use commas between numbers, and decimal points" : "";
    }

    @Override
    public void writeAnswer(ByteBuf out, Frame frame, Action action) {
        write(out, action.input);
    }

    @Override
    public void writeState(ByteBuf out, Sample sample) {
        write(out, sample.state);
    }

    private void write(ByteBuf out, double[] values) {
        TextNumbers.write(out, values);
        ByteBufUtil.writeAscii(out, lineEnd());
    }
}
