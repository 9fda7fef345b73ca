package dev.dualctl.internal.log;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Build;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The sole right to write a log. The folder is a Chronicle queue, and each resumption adds another in {@code
 * resumed-1}, {@code resumed-2} and so on, so that no file which a crash left behind is ever written again.
 */
public final class LogFolder implements AutoCloseable {
    private static final String LOCK = "writer.lock";
    private static final String METADATA = "metadata.cq4t";

    /** What a run that was killed before its first record leaves behind, and what a fresh file system has. */
    private static final Set<String> HARMLESS = Set.of(LOCK, METADATA, "lost+found");

    /** A file lock keeps out other processes only, and is lost when this one closes any channel to that file. */
    private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final Path realPath;
    private final FileChannel lock;

    private LogFolder(Path path) throws IOException {
        this.path = path;
        realPath = path.toRealPath();
        if (!HELD_HERE.add(realPath)) {
            throw inUse();
        }
        try {
            lock = lock();
        } catch (IOException | RuntimeException e) {
            HELD_HERE.remove(realPath);
            throw e;
        }
    }

    /** Claims a folder for a new log. It must be missing or empty. */
    public static LogFolder create(Path path) {
        try {
            Files.createDirectories(path);
            if (!Files.exists(path.resolve(LOCK))) {
                requireEmpty(path);
            }
            LogFolder folder = new LogFolder(path);
            try {
                requireEmpty(path);
                Files.deleteIfExists(path.resolve(METADATA));
                return folder;
            } catch (BadInputException | IOException e) {
                folder.close();
                throw e;
            }
        } catch (IOException e) {
            throw unwritable(path, e);
        }
    }

    /** Claims a log in order to continue it. */
    public static LogFolder reopen(Path path) {
        LogReader.open(path).close();
        try {
            return new LogFolder(path);
        } catch (IOException e) {
            throw unwritable(path, e);
        }
    }

    public Path path() {
        return path;
    }

    /** Begins the log. */
    public Sink begin(Entry.Header header) {
        return LogWriter.open(path, 0, header);
    }

    /** Continues the log after the last good record of a reader that has read them all. */
    public Sink resume(LogReader exhausted, Optional<ControlLaw> law) {
        Path queue = resumed(path, queues(path).size());
        return LogWriter.open(queue, exhausted.records(), new Entry.Resumed(Build.name(), Instant.now(), law));
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            HELD_HERE.remove(realPath);
        }
    }

    /** The files that hold a log's records, oldest first. */
    static List<Path> files(Path log) {
        return queues(log).stream().flatMap(queue -> days(queue).stream()).toList();
    }

    /** The files of one queue, which Chronicle names by their day. */
    static List<Path> days(Path queue) {
        return children(queue).stream()
                .filter(file -> file.toString().endsWith(".cq4"))
                .toList();
    }

    static BadInputException unwritable(Path path, Exception e) {
        return new BadInputException("cannot write a log in " + path + ": " + reason(e), e);
    }

    private static List<Path> queues(Path log) {
        List<Path> queues = new ArrayList<>(List.of(log));
        while (Files.isDirectory(resumed(log, queues.size()))) {
            queues.add(resumed(log, queues.size()));
        }
        return queues;
    }

    private static Path resumed(Path log, int count) {
        return log.resolve("resumed-" + count);
    }

    private static List<Path> children(Path folder) {
        try (Stream<Path> children = Files.list(folder)) {
            return children.sorted().toList();
        } catch (IOException e) {
            throw new BadInputException("cannot read " + folder + ": " + reason(e), e);
        }
    }

    private static void requireEmpty(Path path) {
        if (!days(path).isEmpty()) {
            throw new BadInputException(path + " already holds a log; name a new folder, or continue it with --resume");
        }
        if (!children(path).stream()
                .allMatch(child -> HARMLESS.contains(child.getFileName().toString()))) {
            throw new BadInputException(path + " is not empty; a log needs a folder of its own");
        }
    }

    private FileChannel lock() throws IOException {
        FileChannel channel = FileChannel.open(path.resolve(LOCK), CREATE, WRITE);
        if (channel.tryLock() == null) {
            channel.close();
            throw inUse();
        }
        return channel;
    }

    private BadInputException inUse() {
        return new BadInputException(path + " is in use: another run is writing that log");
    }

    private static String reason(Exception e) {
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
}
