package dev.dualctl.internal.log;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Build;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a log, one segment after another. Each but the first begins with a checkpoint, so it can be read without those before it. */
final class LogWriter implements Sink {
    /** A write to a mapped page that the disk cannot hold is a bus error, so we stop this far short of that. */
    static final long FREE_SPACE_FLOOR = 1 << 20;

    private final Path log;
    private final Entry.Header header;
    private final Host host;
    private final EntryEncoder encoder = new EntryEncoder();
    private final CheckpointSchedule schedule;
    private final Retention retention;
    private final DiskSync sync = new DiskSync();

    /** The first entries of a resumed log, until the disk has room for them. */
    private final Deque<Entry> opening = new ArrayDeque<>();

    /** The segments from the last checkpoint that is sure to be on the disk, which may not be deleted. */
    private final List<Path> stillNeeded = new ArrayList<>();

    private @Nullable SegmentWriter segment;
    private Path lastFolder;
    private long records;
    private long bytesUntilCheck;

    /** The size of the record that the disk had no room for; 0 once it has. */
    private volatile long shortOf;

    private volatile @Nullable String failure;

    private LogWriter(Path log, Entry.Header header, LogLimit limit, Host host) {
        this.log = log;
        this.header = header;
        this.host = host;
        schedule = new CheckpointSchedule(limit, host.calendar());
        retention = new Retention(limit);
        lastFolder = log;
    }

    /** Begins a log, or refuses. */
    static LogWriter begin(Path log, Entry.Header header, LogLimit limit, Host host) {
        if (host.freeSpace().getAsLong() < 2 * FREE_SPACE_FLOOR) {
            throw LogFolder.unwritable(log, new IOException("the disk is full"));
        }
        LogWriter writer = new LogWriter(log, header, limit, host);
        writer.opening.add(header);
        return writer.opened();
    }

    /** Continues a log of so many good records. A full disk only delays that, since the plant needs its control. */
    static LogWriter resume(
            Path log, Entry.Header header, LogLimit limit, Host host, long records, Entry.Checkpoint checkpoint) {
        LogWriter writer = new LogWriter(log, header, limit, host);
        writer.records = records;
        writer.opening.add(checkpoint);
        writer.opening.add(new Entry.Resumed(Build.name(), host.calendar().instant(), checkpoint.law()));
        List<Path> earlier = LogFiles.segments(log);
        writer.lastFolder = earlier.get(earlier.size() - 1);
        int needed = Checkpoints.lastSegment(earlier);
        earlier.subList(0, needed).forEach(writer.retention::add);
        writer.stillNeeded.addAll(earlier.subList(needed, earlier.size()));
        return writer.opened();
    }

    private LogWriter opened() {
        if (!open() && failure != null) {
            release();
            throw new BadInputException("cannot write a log in " + log + ": " + failure);
        }
        return this;
    }

    @Override
    public boolean offer(Entry entry) {
        return open() && write(entry);
    }

    @Override
    public boolean asksForCheckpoint() {
        return schedule.takeRequest();
    }

    private boolean open() {
        while (!opening.isEmpty() && write(opening.getFirst())) {
            opening.removeFirst();
        }
        return opening.isEmpty();
    }

    private boolean write(Entry entry) {
        failure = failure == null ? sync.failure() : failure;
        if (failure != null || (shortOf > 0 && host.freeSpace().getAsLong() < FREE_SPACE_FLOOR + shortOf)) {
            return false;
        }
        // Chronicle gives up where a thread is interrupted, as one is whose subscription has been cancelled.
        boolean interrupted = Thread.interrupted();
        try {
            if (segment == null || (entry instanceof Entry.Checkpoint && schedule.segmentIsOver())) {
                return beginSegment(entry);
            }
            return append(entry, segment);
        } catch (Exception | InternalError e) {
            // Chronicle throws checked exceptions undeclared, and the JVM turns a bus error into an InternalError.
            long needed = SegmentWriter.OVERHEAD_BYTES + (segment == null ? 0 : segment.bytes());
            failure = "writing failed: "
                    + LogFiles.whyNoFileOf(needed, log).orElseGet(() -> LogFiles.reason(rootCause(e)));
            return false;
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private boolean append(Entry entry, SegmentWriter present) throws IOException {
        ByteBuffer record = encoder.encode(entry);
        // A timing comes once a second, however slowly the log grows.
        bytesUntilCheck -= entry instanceof Entry.Timing ? SegmentWriter.BLOCK_BYTES : Piece.size(record.remaining());
        if (bytesUntilCheck < 0 && !makeRoom(record.remaining())) {
            return false;
        }
        present.append(record, records++);
        schedule.written(entry, present.bytes());
        return true;
    }

    /** Its first entry is the log's header or a checkpoint. */
    private boolean beginSegment(Entry first) throws IOException {
        ByteBuffer record = encoder.encode(first);
        if (!makeRoom(SegmentWriter.OVERHEAD_BYTES + record.remaining())) {
            return false;
        }
        if (segment != null) {
            segment.close();
            sync.forceNow();
        }
        long millis = host.calendar().millis();
        lastFolder = first instanceof Entry.Header ? log : LogFiles.after(log, lastFolder);
        segment = new SegmentWriter(lastFolder, millis);
        if (first instanceof Entry.Checkpoint) {
            segment.append(new EntryEncoder().encodeSegment(header, records), records);
        }
        segment.append(record, records++);
        schedule.segmentBegun(first, segment.bytes(), millis);
        sync.follow(log, lastFolder);
        if (first instanceof Entry.Checkpoint) {
            sync.forceNow();
            stillNeeded.forEach(retention::add);
            stillNeeded.clear();
            bytesUntilCheck = 0;
        }
        stillNeeded.add(lastFolder);
        return true;
    }

    private boolean makeRoom(long bytes) throws IOException {
        long present = segment == null ? 0 : SegmentWriter.OVERHEAD_BYTES + segment.bytes();
        retention.trim(present + bytes, schedule.segmentBegan(), schedule.now());
        shortOf = host.freeSpace().getAsLong() < FREE_SPACE_FLOOR + bytes ? bytes : 0;
        bytesUntilCheck = shortOf > 0 ? 0 : SegmentWriter.BLOCK_BYTES;
        return shortOf == 0;
    }

    @Override
    public String trouble() {
        String failed = failure;
        return failed != null ? failed : shortOf > 0 ? "the disk is full" : "the disk does not keep up";
    }

    /** Closes the queue without waiting for the disk. */
    void release() {
        try (sync) {
            if (segment != null) {
                segment.close();
            }
        }
    }

    /** Also forces it to the disk, so that a finished log survives a loss of power. */
    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        try {
            sync.forceNow();
            release();
            if (sync.failure() != null) {
                throw new IOException(sync.failure());
            }
        } catch (IOException | RuntimeException | InternalError e) {
            throw new IllegalStateException("the log in " + log + " may be incomplete: " + e.getMessage(), e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static Throwable rootCause(Throwable e) {
        return e.getCause() == null ? e : rootCause(e.getCause());
    }
}
