package dev.dualctl.internal.log;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;

/** Appends records to a new Chronicle queue of one file. What it has appended survives the death of the process. */
final class SegmentWriter implements AutoCloseable {
    static {
        System.setProperty("chronicle.analytics.disable", "true");
        System.setProperty("chronicle.announcer.disable", "true");
    }

    /** A file grows by this much, which keeps a short log small. */
    static final int BLOCK_BYTES = 64 << 10;

    /** The most that a segment takes beside its records: Chronicle's metadata and indexes, and the blocks mapped before the next check. */
    static final int OVERHEAD_BYTES = 8 * BLOCK_BYTES;

    private final Path folder;
    private final CRC32C crc = new CRC32C();
    private final ByteBuffer piece =
            ByteBuffer.allocate(Piece.size(Piece.MAX_BODY)).order(ByteOrder.LITTLE_ENDIAN);
    private final Bytes<byte[]> document = Bytes.wrapForRead(piece.array());
    private final ExcerptAppender appender;
    private long bytes;

    /** Chronicle chooses its file by the clock, backwards too, so it is given one that stands at {@code millis}. */
    SegmentWriter(Path folder, long millis) throws IOException {
        this.folder = Files.createDirectories(folder);
        appender = SingleChronicleQueueBuilder.binary(folder)
                .blockSize(BLOCK_BYTES)
                .rollCycle(RollCycles.FAST_DAILY)
                .timeProvider(() -> Math.max(0, millis))
                .build()
                .createAppender();
        // One thread writes at a time, but not always the same one.
        appender.singleThreadedCheckDisabled(true);
        document.singleThreadedCheckDisabled(true);
    }

    Path folder() {
        return folder;
    }

    /** The size of its records, with their framing. */
    long bytes() {
        return bytes;
    }

    void append(ByteBuffer record, long number) {
        for (int toGo = (record.remaining() - 1) / Piece.MAX_BODY; toGo >= 0; toGo--) {
            int length = Math.min(record.remaining(), Piece.MAX_BODY);
            int size = Piece.size(length);
            piece.putInt(size - Integer.BYTES, 0)
                    .putInt(Piece.NUMBER, (int) number)
                    .putChar(Piece.LENGTH, (char) length)
                    .putChar(Piece.TO_GO, (char) toGo);
            record.get(piece.array(), Piece.BODY, length);
            piece.putInt(0, Piece.checksum(crc, piece, 0, size));
            appender.writeBytes(document.readPositionRemaining(0, size));
            bytes += Integer.BYTES + size;
        }
    }

    /** Does not wait for the disk. */
    @Override
    public void close() {
        appender.queue().close();
    }
}
