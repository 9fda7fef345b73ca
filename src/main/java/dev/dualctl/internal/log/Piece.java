package dev.dualctl.internal.log;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The layout of one Chronicle document, little-endian. A record too long for one piece continues in the next.
 *
 * <pre>
 * 0           4           8        10       12
 * +-----------+-----------+--------+--------+------------------------+
 * | CRC-32C   | record    | length | pieces | the record's bytes,    |
 * | of rest   | number    |        | to go  | padded to a multiple   |
 * +-----------+-----------+--------+--------+ of four ---------------+
 * </pre>
 */
final class Piece {
    static final int NUMBER = 4;
    static final int LENGTH = 8;
    static final int TO_GO = 10;
    static final int BODY = 12;

    /** Well within what Chronicle accepts at our block size. */
    static final int MAX_BODY = 16_000;

    private Piece() {}

    static int size(int bodyLength) {
        return BODY + aligned(bodyLength);
    }

    static int aligned(int length) {
        return (length + 3) & ~3;
    }

    static int checksum(CRC32C crc, ByteBuffer bytes, int start, int size) {
        crc.reset();
        crc.update(bytes.array(), bytes.arrayOffset() + start + NUMBER, size - NUMBER);
        return (int) crc.getValue();
    }
}
