package dev.dualctl.internal.table;

import dev.dualctl.internal.base.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.file.Path;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/** The lines of a file of any length, with the encodings, line ends and padding that {@link TextFile} allows. */
final class TextLines implements AutoCloseable {
    /** The encoding is told from this much of a file, and no line may be longer. */
    static final int START_BYTES = 1 << 20;

    private static final long MAX_PADDING = 1 << 27;
    private static final char END_OF_FILE = 0x1A;

    private final Path file;
    private final BoundedInputStream bytes;
    private final Reader reader;
    private final char[] buffer = new char[2 * START_BYTES];
    private int position;
    private int limit;
    private boolean exhausted;
    private int number;

    /** Takes over a stream from which {@code start} has been read. */
    TextLines(Path file, byte[] start, InputStream rest) throws IOException {
        this.file = file;
        bytes = BoundedInputStream.builder()
                .setInputStream(new SequenceInputStream(new ByteArrayInputStream(start), rest))
                .get();
        reader = new InputStreamReader(bytes, TextFile.charsetOf(start, start.length < START_BYTES));
    }

    /** The next line without its end, or null. */
    @Nullable
    String next() {
        if (limit - position < START_BYTES && !exhausted) {
            refill();
        }
        if (position == limit) {
            return null;
        }
        int start = position;
        int end = start;
        while (end < limit && (buffer[end] > END_OF_FILE || !ends(buffer[end]))) {
            end++;
        }
        if (end - start >= START_BYTES || number++ == Integer.MAX_VALUE) {
            throw new BadInputException(
                    file + ": a line is longer than a million characters, or there are over two billion");
        }
        String line = new String(buffer, start, end - start).replace(TextFile.BYTE_ORDER_MARK, "");
        position = end;
        passLineEnd();
        return line;
    }

    /** The number of the last line, from 1. */
    int number() {
        return number;
    }

    long bytesRead() {
        return bytes.getCount();
    }

    private static boolean ends(char c) {
        return c == '\n' || c == '\r' || isPadding(c);
    }

    private static boolean isPadding(char c) {
        return c == 0 || c == END_OF_FILE;
    }

    private void passLineEnd() {
        if (position < limit && isPadding(buffer[position])) {
            passPadding();
        } else if (position < limit) {
            position += has(0, '\r') && has(1, '\n') ? 2 : has(0, '\r') && has(1, '\r') && has(2, '\n') ? 3 : 1;
        }
    }

    private boolean has(int ahead, char c) {
        return position + ahead < limit && buffer[position + ahead] == c;
    }

    /** Nothing but more of it may follow. */
    private void passPadding() {
        for (long count = 0; position < limit; count++) {
            if (!isPadding(buffer[position++]) || count > MAX_PADDING) {
                throw TextFile.notText(file);
            }
            if (position == limit && !exhausted) {
                refill();
            }
        }
    }

    private void refill() {
        System.arraycopy(buffer, position, buffer, 0, limit - position);
        limit -= position;
        position = 0;
        try {
            while (limit < buffer.length && !exhausted) {
                int count = reader.read(buffer, limit, buffer.length - limit);
                exhausted = count < 0;
                limit += Math.max(0, count);
            }
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }

    @Override
    public void close() {
        try {
            reader.close();
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }
}
