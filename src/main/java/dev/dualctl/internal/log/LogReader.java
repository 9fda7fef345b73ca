package dev.dualctl.internal.log;

import dev.dualctl.internal.base.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a log once, in order and in constant memory, up to its end or its first bad record. It changes nothing. */
public final class LogReader implements AutoCloseable {
    private final Path folder;
    private final Deque<Path> files;
    private final EntryDecoder decoder = new EntryDecoder();
    private final Entry.Header header;
    private ByteBuffer record = ByteBuffer.allocate(Piece.MAX_BODY).order(ByteOrder.LITTLE_ENDIAN);
    private @Nullable QueueFile file;
    private @Nullable String damage;
    private long records;
    private long lostSteps;
    private boolean ended;
    private boolean afterGap;

    private LogReader(Path folder) {
        this.folder = folder;
        files = new ArrayDeque<>(LogFolder.files(folder));
        if (!(next() instanceof Entry.Header first)) {
            throw new BadInputException(folder + (damage == null ? " holds no log" : ": " + damage));
        }
        header = first;
    }

    /** Refuses a path that is missing or holds no log. */
    public static LogReader open(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(
                    folder + (Files.exists(folder) ? " is a file, but a log is a folder" : ": no such log"));
        }
        return new LogReader(folder);
    }

    public Entry.Header header() {
        return header;
    }

    /** Hands over every entry that is left. */
    public void forEach(Consumer<Entry> consumer) {
        for (Entry entry = next(); entry != null; entry = next()) {
            consumer.accept(entry);
        }
    }

    /** The next good entry, or null. A step is refilled by the next call. */
    public @Nullable Entry next() {
        while (!files.isEmpty()) {
            try {
                if (file == null) {
                    file = new QueueFile(files.getFirst());
                }
                if (assemble(file)) {
                    return decode();
                }
            } catch (QueueFile.Damaged e) {
                noteDamage(String.valueOf(e.getMessage()));
            } catch (IOException e) {
                noteDamage("it cannot be read: " + e);
            }
            // A later file may take up from the last good record: that is how a damaged log is resumed.
            close();
            files.removeFirst();
        }
        return null;
    }

    /** Once the entries are used up: the first bad record, if they ended at one. */
    public Optional<String> damage() {
        return Optional.ofNullable(damage);
    }

    /** Once the entries are used up: whether the run ended in good order, and was not killed or still going on. */
    public boolean ended() {
        return ended;
    }

    /** The steps missing from the gaps read so far. */
    public long lostSteps() {
        return lostSteps;
    }

    /** How many good records were read, the header included. */
    long records() {
        return records;
    }

    /** Joins the pieces of the next record. Returns false at the end, where a killed writer may have left a part. */
    private boolean assemble(QueueFile from) throws IOException {
        record.clear();
        int toGo = -1;
        do {
            int start = from.next();
            if (start < 0) {
                return false;
            }
            ByteBuffer bytes = from.bytes();
            int announced = bytes.getChar(start + Piece.TO_GO);
            if (bytes.getInt(start + Piece.NUMBER) != (int) records || (toGo > 0 && announced != toGo - 1)) {
                throw new QueueFile.Damaged("it is missing");
            }
            toGo = announced;
            int length = bytes.getChar(start + Piece.LENGTH);
            if (record.remaining() < length) {
                record = ByteBuffer.allocate(2 * record.capacity())
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .put(record.flip());
            }
            record.put(record.position(), bytes, start + Piece.BODY, length).position(record.position() + length);
        } while (toGo > 0);
        record.flip();
        return true;
    }

    private Entry decode() throws QueueFile.Damaged {
        Entry entry;
        try {
            entry = decoder.decode(record);
        } catch (BadInputException e) {
            close();
            throw new BadInputException(folder + ": " + e.getMessage(), e);
        } catch (RuntimeException e) {
            throw new QueueFile.Damaged("it cannot be decoded: " + e.getMessage());
        }
        records++;
        damage = null;
        ended = entry instanceof Entry.End;
        if (entry instanceof Entry.Gap gap) {
            afterGap = true;
            lostSteps += gap.steps();
        } else if (afterGap && entry instanceof Entry.Step step && step.usable()) {
            afterGap = false;
            step.sample.interrupted = true;
            step.action.consecutive = false;
        }
        return entry;
    }

    private void noteDamage(String cause) {
        if (damage == null) {
            damage = "record %d is bad, near byte %d of %s: %s"
                    .formatted(records, file == null ? 0 : file.position(), folder.relativize(files.getFirst()), cause);
        }
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                file.close();
                file = null;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
