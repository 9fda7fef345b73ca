package dev.dualctl.internal.log;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.dualctl.internal.base.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The sole right to write a log. */
public final class LogFolder implements AutoCloseable {
    /** A file lock keeps out other processes only, and is lost when this one closes any channel to that file. */
    private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final LogLimit limit;
    private final Path realPath;
    private final FileChannel lock;

    private LogFolder(Path path, LogLimit limit) throws IOException {
        this.path = path;
        this.limit = limit;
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

    /** Claims a folder for a new log that keeps all its records. */
    public static LogFolder create(Path path) {
        return create(path, LogLimit.NONE);
    }

    /** Claims a folder for a new log. It must be missing, empty, or left by a run that never got a record to the disk. */
    public static LogFolder create(Path path, LogLimit limit) {
        requireJvmFlags();
        try {
            Files.createDirectories(path);
            if (!Files.exists(path.resolve(LogFiles.LOCK))) {
                requireUnused(path);
            }
            LogFolder folder = new LogFolder(path, limit);
            try {
                requireUnused(path);
                LogFiles.delete(path);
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
    public static LogFolder reopen(Path path, LogLimit limit) {
        requireJvmFlags();
        LogReader.open(path).close();
        try {
            return new LogFolder(path, limit);
        } catch (IOException e) {
            throw unwritable(path, e);
        }
    }

    /** Whether there is something to continue. */
    public static boolean holdsALog(Path path) {
        return Files.isDirectory(path) && holdsRecords(path);
    }

    /** Whether a run began a log here, but none of it reached the disk, as when the power fails in its first second. */
    public static boolean holdsAFalseStart(Path path) {
        return Files.isDirectory(path)
                && (Files.exists(path.resolve(LogFiles.LOCK))
                        || !LogFiles.files(path).isEmpty())
                && !holdsRecords(path);
    }

    public Path path() {
        return path;
    }

    /** Begins the log, or refuses. */
    public Sink begin(Entry.Header header) {
        return LogWriter.begin(path, header, limit, Host.of(path));
    }

    /**
     * Continues the log in a new segment, after the last good record of a reader that has read them all. No file that a
     * crash left behind is ever written again.
     */
    public Sink resume(LogReader exhausted, Entry.Checkpoint checkpoint) {
        return LogWriter.resume(path, exhausted.header(), limit, Host.of(path), exhausted.records(), checkpoint);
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

    static BadInputException unwritable(Path path, Exception e) {
        return new BadInputException("cannot write a log in " + path + ": " + LogFiles.reason(e), e);
    }

    /** Without them, Chronicle Queue fails deep inside, with an error that names none of them. */
    private static void requireJvmFlags() {
        if (!Object.class.getModule().isOpen("sun.nio.ch", LogFolder.class.getModule())) {
            throw new BadInputException(
                    "writing a log needs the JVM flags --add-opens=java.base/java.lang.reflect=ALL-UNNAMED"
                            + " --add-opens=java.base/sun.nio.ch=ALL-UNNAMED --add-exports=java.base/jdk.internal.ref=ALL-UNNAMED");
        }
    }

    private static void requireUnused(Path path) {
        if (holdsRecords(path)) {
            throw new BadInputException(path
                    + " already holds a log; name a new folder, or resume the run (--resume, or resumingFrom in Java)");
        }
        // A fresh file system has a lost+found.
        Set<String> harmless = Set.of(LogFiles.LOCK, LogFiles.METADATA, "lost+found");
        List<Path> blank = LogFiles.files(path);
        if (!LogFiles.children(path).stream()
                .allMatch(child -> blank.contains(child) || harmless.contains(LogFiles.name(child)))) {
            throw new BadInputException(path + " is not empty; a log needs a folder of its own");
        }
    }

    /** Without our lock file beside it, a file could be another program's queue, so there it must be all zeros. */
    private static boolean holdsRecords(Path path) {
        boolean ours = Files.exists(path.resolve(LogFiles.LOCK));
        for (Path segment : LogFiles.segments(path)) {
            for (Path file : LogFiles.files(segment)) {
                try (QueueFile queue = new QueueFile(file)) {
                    if (ours ? queue.hasIntactPiece() : !queue.isAllZeros()) {
                        return true;
                    }
                } catch (IOException e) {
                    throw new BadInputException("cannot read " + file + ": " + LogFiles.reason(e), e);
                }
            }
        }
        return false;
    }

    private FileChannel lock() throws IOException {
        FileChannel channel = FileChannel.open(path.resolve(LogFiles.LOCK), CREATE, WRITE);
        if (channel.tryLock() == null) {
            channel.close();
            throw inUse();
        }
        return channel;
    }

    private BadInputException inUse() {
        return new BadInputException(path + " is in use: another run is writing that log");
    }
}
