package dev.dualctl.internal.log;

import dev.dualctl.internal.base.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The entries in a series of segments. After a bad or missing record it goes on at the next segment, with a gap, unless that
 * segment takes up from the last good record, as after a resumption.
 */
final class EntrySequence implements AutoCloseable {
    private static final String MISSING = "it is missing";

    private final Path log;
    private final Deque<Path> segments;
    private final Deque<Path> files = new ArrayDeque<>();
    private final EntryDecoder decoder = new EntryDecoder();
    private Entry.@Nullable Header header;
    private @Nullable RecordReader file;
    private Entry.@Nullable Checkpoint afterGap;
    private long records;
    private long steps;

    /** A bad record that no later one has followed yet. */
    private @Nullable String trouble;

    /** The first bad record that cost the log some of its entries. */
    private @Nullable String damage;

    private final boolean skipsToLastCheckpoint;

    /** With {@code fromLastCheckpoint}, the header is followed by the last checkpoint of its segment, if that has one. */
    EntrySequence(Path log, List<Path> segments, boolean fromLastCheckpoint) {
        this.log = log;
        this.segments = new ArrayDeque<>(segments);
        skipsToLastCheckpoint = fromLastCheckpoint;
    }

    /** The next good entry, or null. The first is the header. A step is refilled by the next call. */
    @Nullable
    Entry next() {
        if (afterGap != null) {
            Entry next = afterGap;
            afterGap = null;
            return next;
        }
        while (hasFile()) {
            try {
                if (file == null) {
                    file = new RecordReader(files.getFirst());
                }
                Entry entry = read(file);
                if (entry != null) {
                    return entry;
                }
            } catch (NoSuchFileException e) {
                // It was trimmed away since it was listed, and the next segment shows what is missing.
            } catch (IOException e) {
                trouble = trouble != null
                        ? trouble
                        : describe(
                                e instanceof QueueFile.Damaged
                                        ? String.valueOf(e.getMessage())
                                        : "it cannot be read: " + e);
            }
            close();
            files.removeFirst();
        }
        return null;
    }

    Optional<String> damage() {
        return Optional.ofNullable(damage != null ? damage : trouble);
    }

    /** The number of the record after the last good one. */
    long records() {
        return records;
    }

    private boolean hasFile() {
        while (files.isEmpty() && !segments.isEmpty()) {
            files.addAll(LogFiles.files(segments.removeFirst()));
        }
        return !files.isEmpty();
    }

    private @Nullable Entry read(RecordReader from) throws IOException {
        ByteBuffer record = from.next();
        if (record == null) {
            return null;
        }
        if (record.get(0) == Format.SEGMENT) {
            return enterSegment(from, record);
        }
        if (!from.hasNumber(records)) {
            throw new QueueFile.Damaged(MISSING);
        }
        Entry entry = decode(record);
        records++;
        trouble = null;
        if (entry instanceof Entry.Header first) {
            return begin(from, first);
        }
        if (entry instanceof Entry.Step step && step.usable()) {
            steps = step.action.step + 1;
        } else if (entry instanceof Entry.Checkpoint checkpoint) {
            steps = checkpoint.steps();
        }
        return entry;
    }

    /** A segment counts only if its checkpoint is whole. */
    private @Nullable Entry enterSegment(RecordReader from, ByteBuffer head) throws IOException {
        Entry.Header repeated = (Entry.Header) decode(head);
        long number = head.getLong();
        long position = from.position();
        ByteBuffer second = from.next();
        if (second == null || !(decode(second) instanceof Entry.Checkpoint checkpoint)) {
            return null;
        }
        if (header == null) {
            // A file of format 1 has lost its meaning with the one before it.
            damage = trouble != null && trouble.endsWith(MISSING) ? null : trouble;
            records = number;
            from.seek(position);
            return begin(from, repeated);
        }
        if (!repeated.equals(header)) {
            throw new QueueFile.Damaged("it is of another run");
        }
        Entry next = checkpoint;
        if (number != records) {
            damage = damage().orElse(describe(MISSING));
            afterGap = checkpoint;
            next = new Entry.Gap(
                    Math.max(0, number - records),
                    Math.max(0, checkpoint.steps() - steps),
                    "the log is damaged",
                    checkpoint.law());
        }
        trouble = null;
        records = number + 1;
        steps = checkpoint.steps();
        return next;
    }

    private Entry.Header begin(RecordReader from, Entry.Header first) {
        header = first;
        if (skipsToLastCheckpoint && decoder.version() > 1) {
            Checkpoints.Place next = new Checkpoints.Place(from.position(), records);
            Checkpoints.Place last = Checkpoints.last(from, records).orElse(next);
            from.seek(last.position());
            records = last.number();
        }
        return first;
    }

    private Entry decode(ByteBuffer record) throws QueueFile.Damaged {
        try {
            return decoder.decode(record);
        } catch (BadInputException e) {
            close();
            throw new BadInputException(log + ": " + e.getMessage(), e);
        } catch (RuntimeException e) {
            throw new QueueFile.Damaged("it cannot be decoded: " + e.getMessage());
        }
    }

    private String describe(String cause) {
        return "record %d is bad, near byte %d of %s: %s"
                .formatted(records, file == null ? 0 : file.position(), log.relativize(files.getFirst()), cause);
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
