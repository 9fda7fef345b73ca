package dev.dualctl.internal.link.codec;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;

/** Numbers in text frames, in the shortest form that reads back to the same bits. */
final class TextNumbers {
    private TextNumbers() {}

    static void write(ByteBuf out, double[] values) {
        for (int i = 0; i < values.length; i++) {
            if (i > 0) {
                out.writeByte(',');
            }
            ByteBufUtil.writeAscii(out, NumberOutput.toString(values[i], true));
        }
    }
}
