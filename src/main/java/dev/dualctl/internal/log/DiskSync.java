package dev.dualctl.internal.log;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Forces the segment that is being written to the disk once a second. All forcing is done on a thread of its own, which
 * keeps it off the loop, and out of reach of an interrupt, which would abort it.
 */
final class DiskSync implements AutoCloseable {
    private static final long PERIOD_MILLIS = 1000;

    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread daemon = new Thread(task, "dualctl-sync");
        daemon.setDaemon(true);
        return daemon;
    });

    private volatile List<Path> paths = List.of();
    private volatile @Nullable String failure;

    DiskSync() {
        var unused = thread.scheduleWithFixedDelay(this::force, PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** From now on forces this segment: its file, and the folders through which that is found. */
    void follow(Path log, Path segment) {
        paths = Stream.concat(
                        LogFiles.files(segment).stream(),
                        Stream.of(segment, log, log.toAbsolutePath().resolve("..")))
                .distinct()
                .toList();
    }

    /** Returns when all that has been written is on the disk, or that has failed. */
    void forceNow() {
        CompletableFuture.runAsync(this::force, thread).join();
    }

    /** Why the disk may not have what was written, or null. */
    @Nullable
    String failure() {
        return failure;
    }

    private void force() {
        for (Path path : paths) {
            boolean folder = Files.isDirectory(path);
            try (FileChannel channel =
                    FileChannel.open(path, folder ? StandardOpenOption.READ : StandardOpenOption.WRITE)) {
                channel.force(true);
            } catch (IOException e) {
                // Not every system can force a folder.
                if (!folder) {
                    failure =
                            Files.exists(path) ? "the disk reports: " + LogFiles.reason(e) : path + " has been deleted";
                }
            }
        }
    }

    @Override
    public void close() {
        thread.shutdown();
    }
}
