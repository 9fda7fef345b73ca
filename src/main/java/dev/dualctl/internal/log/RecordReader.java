package dev.dualctl.internal.log;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Joins the pieces in one file into records. */
final class RecordReader implements Closeable {
    private final QueueFile file;
    private ByteBuffer record = ByteBuffer.allocate(Piece.MAX_BODY).order(ByteOrder.LITTLE_ENDIAN);
    private int number;

    RecordReader(Path path) throws IOException {
        file = new QueueFile(path);
    }

    /** The next record, valid until the next call; or null at the end, where a killed writer may have left a part of one. */
    @Nullable
    ByteBuffer next() throws IOException {
        record.clear();
        int toGo = -1;
        do {
            int start = file.next();
            if (start < 0) {
                return null;
            }
            ByteBuffer bytes = file.bytes();
            int announced = bytes.getChar(start + Piece.TO_GO);
            if (toGo > 0 && (bytes.getInt(start + Piece.NUMBER) != number || announced != toGo - 1)) {
                throw new QueueFile.Damaged("it is missing");
            }
            number = bytes.getInt(start + Piece.NUMBER);
            toGo = announced;
            int length = bytes.getChar(start + Piece.LENGTH);
            if (record.position() + length > Format.MAX_RECORD_BYTES) {
                throw new QueueFile.Damaged(
                        "it has more than " + Format.MAX_RECORD_BYTES + " bytes, which is too much for this heap");
            }
            if (record.remaining() < length) {
                record = ByteBuffer.allocate(2 * record.capacity())
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .put(record.flip());
            }
            record.put(record.position(), bytes, start + Piece.BODY, length).position(record.position() + length);
        } while (toGo > 0);
        return record.flip();
    }

    /** Whether the last record has this number, of which a file holds the lower half. */
    boolean hasNumber(long expected) {
        return number == (int) expected;
    }

    /** Where the last good piece ends. */
    long position() {
        return file.position();
    }

    void seek(long position) {
        file.seek(position);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
