package dev.dualctl.internal.log;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Finds checkpoints without reading the log before them. What cannot be read counts as absent. */
final class Checkpoints {
    /** Where a checkpoint begins in the file of its segment, and its record's number. */
    record Place(long position, long number) {}

    private Checkpoints() {}

    /** The one that a segment begins with. */
    static Optional<Entry.Checkpoint> first(Path segment) {
        List<Path> files = LogFiles.files(segment);
        if (files.isEmpty()) {
            return Optional.empty();
        }
        try (RecordReader file = new RecordReader(files.get(0))) {
            EntryDecoder decoder = new EntryDecoder();
            ByteBuffer head = file.next();
            if (head == null || head.get(0) != Format.SEGMENT) {
                return Optional.empty();
            }
            decoder.decode(head);
            ByteBuffer second = file.next();
            return second != null && decoder.decode(second) instanceof Entry.Checkpoint found
                    ? Optional.of(found)
                    : Optional.empty();
        } catch (IOException | RuntimeException unreadable) {
            return Optional.empty();
        }
    }

    /** The index of the last segment that begins with a checkpoint, or else 0. */
    static int lastSegment(List<Path> segments) {
        return lastSegment(segments, checkpoint -> true);
    }

    /** The same among the checkpoints that are early enough, by bisection. */
    static int lastSegment(List<Path> segments, Predicate<Entry.Checkpoint> earlyEnough) {
        int found = 0;
        int low = 1;
        int high = segments.size() - 1;
        while (low <= high) {
            int middle = (low + high + 1) / 2;
            int probe = middle;
            Optional<Entry.Checkpoint> checkpoint = first(segments.get(probe));
            while (checkpoint.isEmpty() && probe < high) {
                checkpoint = first(segments.get(++probe));
            }
            if (checkpoint.filter(earlyEnough).isPresent()) {
                found = probe;
                low = probe + 1;
            } else {
                high = middle - 1;
            }
        }
        return found;
    }

    /** The last one before any damage in the rest of a file, whose next record has this number. It leaves the file at its end. */
    static Optional<Place> last(RecordReader file, long next) {
        Optional<Place> last = Optional.empty();
        long position = file.position();
        try {
            long number = next;
            for (ByteBuffer record = file.next(); record != null && file.hasNumber(number); record = file.next()) {
                last = record.get(0) == Format.CHECKPOINT ? Optional.of(new Place(position, number)) : last;
                position = file.position();
                number++;
            }
        } catch (IOException damaged) {
            // The reader comes to the same place, and names it.
        }
        return last;
    }
}
