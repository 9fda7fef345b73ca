package dev.dualctl.internal.log;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * Reads the {@link Piece}s in one file of a Chronicle queue. Chronicle's tailer maps the file and trusts its lengths,
 * so it cannot tell a damaged file from a finished one; this reads the same framing and trusts nothing. Each document
 * follows a 32-bit word of its length and two flags.
 */
final class QueueFile implements Closeable {
    /** The file is not as it was written. */
    static final class Damaged extends IOException {
        private static final long serialVersionUID = 1L;

        Damaged(String message) {
            super(message);
        }
    }

    private static final int UNFINISHED = 1 << 31;
    private static final int METADATA = 1 << 30;
    private static final int LENGTH = METADATA - 1;
    private static final int END_OF_DAY = UNFINISHED | METADATA;

    private final FileChannel channel;
    private final CRC32C crc = new CRC32C();
    private final ByteBuffer window =
            ByteBuffer.allocate(1 << 18).order(ByteOrder.LITTLE_ENDIAN).limit(0);
    private long windowStart;
    private long position;

    QueueFile(Path file) throws IOException {
        channel = FileChannel.open(file);
    }

    /** Holds the piece that {@link #next} found. */
    ByteBuffer bytes() {
        return window;
    }

    /** Where in the file the last good piece ends. */
    long position() {
        return position;
    }

    /** Goes on from a place that {@link #position} gave. */
    void seek(long place) {
        position = place;
    }

    /** Whether anything in the file, however damaged the rest, is a piece. */
    boolean hasIntactPiece() throws IOException {
        for (long at = position; load(at, Integer.BYTES); at += Integer.BYTES) {
            if (intact(at, word(at) & LENGTH)) {
                return true;
            }
        }
        return false;
    }

    boolean isAllZeros() throws IOException {
        for (long at = 0; load(at, 1); at++) {
            if (window.get((int) (at - windowStart)) != 0) {
                return false;
            }
        }
        return true;
    }

    /** The offset of the next piece in {@link #bytes}, or −1 where the writer stopped. */
    int next() throws IOException {
        long at = position;
        int word = word(at);
        while ((word & END_OF_DAY) == METADATA) {
            at += Integer.BYTES + Piece.aligned(word & LENGTH);
            word = word(at);
        }
        if (word == 0 || word == UNFINISHED || word == END_OF_DAY) {
            requireNothingAfter(at, word);
            return -1;
        }
        if (word > 0 && word <= Piece.size(Piece.MAX_BODY) && !load(at, Integer.BYTES + word)) {
            throw new Damaged("the file is cut short");
        }
        if (!intact(at, word)) {
            throw new Damaged("its checksum is wrong");
        }
        position = at + Integer.BYTES + word;
        return (int) (at - windowStart) + Integer.BYTES;
    }

    /** A wiped or misdirected length looks like the end of the data, but for the good pieces behind it. */
    private void requireNothingAfter(long end, int wordAtEnd) throws IOException {
        if (hasIntactPiece()) {
            window.limit(0);
            boolean stillBeingWritten = word(end) != wordAtEnd;
            if (!stillBeingWritten) {
                throw new Damaged("its length is wrong");
            }
        }
    }

    private boolean intact(long at, int size) throws IOException {
        if (size < Piece.BODY || size > Piece.size(Piece.MAX_BODY) || !load(at, Integer.BYTES + size)) {
            return false;
        }
        int start = (int) (at - windowStart) + Integer.BYTES;
        return Piece.size(window.getChar(start + Piece.LENGTH)) == size
                && window.getInt(start) == Piece.checksum(crc, window, start, size);
    }

    private int word(long at) throws IOException {
        if (!load(at, Integer.BYTES)) {
            throw new Damaged("the file is cut short");
        }
        return window.getInt((int) (at - windowStart));
    }

    /** Brings a range of the file into the window, and returns false if the file ends first. */
    private boolean load(long at, int length) throws IOException {
        if (at < windowStart || at + length > windowStart + window.limit()) {
            windowStart = at;
            window.clear();
            int read = 0;
            while (read >= 0 && window.position() < length) {
                read = channel.read(window, at + window.position());
            }
            window.flip();
        }
        return at + length <= windowStart + window.limit();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
