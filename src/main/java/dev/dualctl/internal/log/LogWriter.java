package dev.dualctl.internal.log;

import dev.dualctl.internal.base.BadInputException;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.LongSupplier;
import java.util.zip.CRC32C;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.core.time.SystemTimeProvider;
import net.openhft.chronicle.core.time.TimeProvider;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import org.jspecify.annotations.Nullable;

/** Appends entries to a new Chronicle queue. What it has accepted survives the death of the process. */
final class LogWriter implements Sink {
    static {
        System.setProperty("chronicle.analytics.disable", "true");
        System.setProperty("chronicle.announcer.disable", "true");
    }

    /** Files grow by this much, which keeps a short log small. */
    private static final int BLOCK_BYTES = 64 << 10;

    /** An open queue keeps about 180 bytes of heap for each block it has ever mapped, so it is reopened this often. */
    static final long BYTES_PER_OPENING = 16 << 20;

    /** A write to a mapped page that the disk cannot hold is a bus error, so we stop this far short of that. */
    static final long FREE_SPACE_FLOOR = 1 << 20;

    private final Path folder;
    private final LongSupplier freeSpace;
    private final TimeProvider calendar;
    private final EntryEncoder encoder = new EntryEncoder();
    private final CRC32C crc = new CRC32C();
    private final ByteBuffer piece =
            ByteBuffer.allocate(Piece.size(Piece.MAX_BODY)).order(ByteOrder.LITTLE_ENDIAN);
    private final Bytes<byte[]> document = Bytes.wrapForRead(piece.array());
    private ExcerptAppender appender;
    private long records;
    private long bytesSinceOpening;
    private long bytesUntilCheck;
    private volatile boolean full;
    private volatile @Nullable String failure;

    LogWriter(Path folder, long firstRecord, LongSupplier freeSpace, TimeProvider calendar) {
        this.folder = folder;
        this.freeSpace = freeSpace;
        records = firstRecord;
        this.calendar = calendar;
        document.singleThreadedCheckDisabled(true);
        appender = openQueue();
    }

    private ExcerptAppender openQueue() {
        ExcerptAppender opened = SingleChronicleQueueBuilder.binary(folder)
                .blockSize(BLOCK_BYTES)
                .rollCycle(RollCycles.FAST_DAILY)
                .timeProvider(calendar)
                .build()
                .createAppender();
        // One thread writes at a time, but not always the same one.
        opened.singleThreadedCheckDisabled(true);
        return opened;
    }

    /** Opens a queue and writes its first entry, or refuses. */
    static LogWriter open(Path folder, long firstRecord, Entry first) {
        File disk = folder.toFile();
        LogWriter writer;
        try {
            Files.createDirectories(folder);
            if (disk.getUsableSpace() < 2 * FREE_SPACE_FLOOR) {
                throw new IOException("the disk is full");
            }
            writer = new LogWriter(folder, firstRecord, disk::getUsableSpace, SystemTimeProvider.INSTANCE);
        } catch (IOException | RuntimeException e) {
            throw LogFolder.unwritable(folder, e);
        }
        if (!writer.offer(first)) {
            writer.close();
            throw new BadInputException("cannot write a log in " + folder + ": " + writer.trouble());
        }
        return writer;
    }

    @Override
    public boolean offer(Entry entry) {
        if (failure != null) {
            return false;
        }
        try {
            ByteBuffer record = encoder.encode(entry);
            if (!reserve(record.remaining())) {
                return false;
            }
            if (bytesSinceOpening > BYTES_PER_OPENING) {
                release();
                appender = openQueue();
                bytesSinceOpening = 0;
            }
            for (int toGo = (record.remaining() - 1) / Piece.MAX_BODY; toGo >= 0; toGo--) {
                append(record, toGo);
            }
            records++;
            bytesSinceOpening += record.limit();
            return true;
        } catch (Exception | InternalError e) {
            // Chronicle throws checked exceptions undeclared, and the JVM turns a bus error into an InternalError.
            failure = "writing failed: " + rootCause(e).getMessage();
            return false;
        }
    }

    private boolean reserve(int bytes) {
        bytesUntilCheck -= bytes;
        if (bytesUntilCheck < 0) {
            full = freeSpace.getAsLong() < FREE_SPACE_FLOOR + bytes;
            bytesUntilCheck = full ? 0 : BLOCK_BYTES;
        }
        return !full;
    }

    private void append(ByteBuffer record, int toGo) {
        int length = Math.min(record.remaining(), Piece.MAX_BODY);
        int size = Piece.size(length);
        piece.putInt(size - Integer.BYTES, 0)
                .putInt(Piece.NUMBER, (int) records)
                .putChar(Piece.LENGTH, (char) length)
                .putChar(Piece.TO_GO, (char) toGo);
        record.get(piece.array(), Piece.BODY, length);
        piece.putInt(0, Piece.checksum(crc, piece, 0, size));
        appender.writeBytes(document.readPositionRemaining(0, size));
    }

    @Override
    public String trouble() {
        String failed = failure;
        return failed != null ? failed : full ? "the disk is full" : "the disk does not keep up";
    }

    /** Closes the queue without waiting for the disk. */
    void release() {
        appender.queue().close();
    }

    /** Also forces the files to the disk, so that a finished log survives a loss of power. */
    @Override
    public void close() {
        try {
            release();
            for (Path day : LogFolder.days(folder)) {
                try (FileChannel file = FileChannel.open(day, StandardOpenOption.WRITE)) {
                    file.force(true);
                }
            }
        } catch (IOException | RuntimeException | InternalError e) {
            throw new IllegalStateException("the log in " + folder + " may be incomplete: " + e.getMessage(), e);
        }
    }

    private static Throwable rootCause(Throwable e) {
        return e.getCause() == null ? e : rootCause(e.getCause());
    }
}
