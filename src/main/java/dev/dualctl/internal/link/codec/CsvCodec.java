package dev.dualctl.internal.link.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.sense.Sample;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.util.regex.Pattern;

/** {@code 0.1,-0.2} and a line end, answered with the same line end. */
final class CsvCodec extends LineCodec {
    /** Java would also take {@code 1f}, {@code 0x1p3} and {@code NaN}. */
    private static final Pattern NUMBER = Pattern.compile("[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?");

    private final FrameLayout incoming;
    private final FrameLayout outgoing;

    CsvCodec(FrameLayout incoming, FrameLayout outgoing) {
        this.incoming = incoming;
        this.outgoing = outgoing;
    }

    @Override
    void parse(byte[] line, int start, int length, Sample into) {
        String text = new String(line, start, length, ISO_8859_1);
        double[] numbers = incoming.numbers(into);
        String[] cells = text.split(",", -1);
        // A loop that prints "%g," for each number leaves a comma at the end.
        int count = cells.length;
        while (count > 0
                && cells[count - 1].isEmpty()
                && (count > numbers.length || !incoming.isOptional(count - 1, into))) {
            count--;
        }
        if (count != numbers.length) {
            into.error = "expected " + numbers.length + " numbers" + incoming.description() + ", found " + count
                    + hint(text);
            return;
        }
        for (int i = 0; i < count; i++) {
            String cell = cells[i].strip();
            if (NUMBER.matcher(cell).matches()) {
                numbers[i] = Double.parseDouble(cell);
            } else if ((cell.isEmpty() || cell.equalsIgnoreCase("NaN")) && incoming.isOptional(i, into)) {
                numbers[i] = Double.NaN;
            } else {
                into.error = "value " + (i + 1) + " is not a finite number" + hint(text);
                return;
            }
        }
        incoming.unpack(into);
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
        write(out, outgoing.pack(sample));
    }

    private void write(ByteBuf out, double[] values) {
        TextNumbers.write(out, values);
        ByteBufUtil.writeAscii(out, lineEnd());
    }
}
