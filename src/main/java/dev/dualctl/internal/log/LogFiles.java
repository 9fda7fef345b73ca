package dev.dualctl.internal.log;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.dualctl.internal.base.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Where a log keeps its records. It is a series of segments, each a Chronicle queue: the log's folder itself, and then
 * {@code segment-00000001} and so on inside it. Their numbers give their order, so no clock can change it. Format 1 calls
 * the later ones {@code resumed-1} and so on, and may have several files in each, one for a day.
 */
final class LogFiles {
    static final String LOCK = "writer.lock";
    static final String METADATA = "metadata.cq4t";

    private static final String PREFIX = "segment-";
    private static final Pattern LATER = Pattern.compile("(resumed|segment)-\\d{1,18}");

    private LogFiles() {}

    /** The folders of a log's segments, oldest first. The first is the log's own, which may have been emptied. */
    static List<Path> segments(Path log) {
        Stream<Path> later = children(log).stream()
                .filter(child -> LATER.matcher(name(child)).matches())
                .sorted(Comparator.comparing(LogFiles::isOfFormat2).thenComparingLong(LogFiles::number));
        return Stream.concat(Stream.of(log), later).toList();
    }

    /** The folder for the segment that follows {@code last}. */
    static Path after(Path log, Path last) {
        long number = !last.equals(log) && isOfFormat2(last) ? number(last) + 1 : 1;
        return log.resolve(PREFIX + String.format(Locale.ROOT, "%08d", number));
    }

    /** The files with a segment's records, which Chronicle names by their day. */
    static List<Path> files(Path segment) {
        return children(segment).stream()
                .filter(file -> name(file).endsWith(".cq4"))
                .toList();
    }

    /** The files of a whole log, oldest first. */
    static List<Path> allFiles(Path log) {
        return segments(log).stream()
                .flatMap(segment -> files(segment).stream())
                .toList();
    }

    static long bytes(Path segment) {
        return Stream.concat(files(segment).stream(), Stream.of(segment.resolve(METADATA)))
                .mapToLong(file -> file.toFile().length())
                .sum();
    }

    /** Deletes what dualctl wrote there, and the folder if that was all. */
    static void delete(Path segment) throws IOException {
        for (Path file : files(segment)) {
            Files.deleteIfExists(file);
        }
        Files.deleteIfExists(segment.resolve(METADATA));
        if (LATER.matcher(name(segment)).matches() && children(segment).isEmpty()) {
            Files.deleteIfExists(segment);
        }
    }

    /** In order of their names. A folder that has just been trimmed away has none. */
    static List<Path> children(Path folder) {
        try (Stream<Path> children = Files.list(folder)) {
            return children.sorted().toList();
        } catch (NoSuchFileException gone) {
            return List.of();
        } catch (IOException e) {
            throw new BadInputException("cannot read " + folder + ": " + reason(e), e);
        }
    }

    /** Why a folder cannot have a file of this size, if it cannot. Chronicle takes a file that may not grow for a read-only one. */
    static Optional<String> whyNoFileOf(long bytes, Path folder) {
        try (FileChannel trial = FileChannel.open(folder.resolve("size.trial"), CREATE, WRITE, DELETE_ON_CLOSE)) {
            trial.write(ByteBuffer.allocate(1), bytes);
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(
                    reason(e).contains("too large")
                            ? "there is a limit on the size of a file, below the " + bytes
                                    + " bytes that are needed; see ulimit -f, or LimitFSIZE in a unit"
                            : reason(e));
        }
    }

    static String reason(Throwable e) {
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (e instanceof FileAlreadyExistsException) {
            return "a file is in the way";
        }
        if (e instanceof FileSystemException refusal) {
            return refusal.getReason() == null ? "no such folder can be made" : refusal.getReason();
        }
        return String.valueOf(e.getMessage());
    }

    static String name(Path path) {
        return String.valueOf(path.getFileName());
    }

    private static boolean isOfFormat2(Path segment) {
        return name(segment).startsWith(PREFIX);
    }

    private static long number(Path segment) {
        return Long.parseLong(name(segment).substring(name(segment).indexOf('-') + 1));
    }
}
