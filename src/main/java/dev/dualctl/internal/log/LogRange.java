package dev.dualctl.internal.log;

import dev.dualctl.internal.base.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The part of a log between two moments, both included. */
public record LogRange(Path folder, Optional<Moment> from, Optional<Moment> to) {
    public static LogRange whole(Path folder) {
        return new LogRange(folder, Optional.empty(), Optional.empty());
    }

    /** Reads its entries, and of the rest of the log only the segments that it shares. */
    public LogReader read() {
        List<Path> segments = segments();
        int first = from.map(
                        start -> Checkpoints.lastSegment(segments, checkpoint -> start.compareWith(checkpoint) > 0))
                .orElse(0);
        return new LogReader(this, segments.subList(first, segments.size()), false);
    }

    /** Reads all that the log has, up to the end of this range. */
    public LogReader readFromTheStart() {
        return upToTheEnd().read();
    }

    /** Reads from a checkpoint shortly before its end, which is enough to rebuild the controller as it was there. */
    public LogReader readFromLastCheckpoint() {
        List<Path> segments = segments();
        int first = Checkpoints.lastSegment(
                segments, checkpoint -> to.isEmpty() || to.get().compareWith(checkpoint) >= 0);
        return new LogReader(upToTheEnd(), segments.subList(first, segments.size()), to.isEmpty());
    }

    /** Its first usable step. */
    public Optional<Entry.Step> firstStep() {
        try (LogReader reader = read()) {
            return Stream.generate(reader::next)
                    .takeWhile(Objects::nonNull)
                    .flatMap(entry ->
                            entry instanceof Entry.Step step && step.usable() ? Stream.of(step) : Stream.empty())
                    .findFirst();
        }
    }

    public boolean isWhole() {
        return from.isEmpty() && to.isEmpty();
    }

    private LogRange upToTheEnd() {
        return new LogRange(folder, Optional.empty(), to);
    }

    private List<Path> segments() {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(
                    folder + (Files.exists(folder) ? " is a file, but a log is a folder" : ": no such log"));
        }
        return LogFiles.segments(folder);
    }
}
