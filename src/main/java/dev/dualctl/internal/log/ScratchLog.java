package dev.dualctl.internal.log;

import dev.dualctl.internal.base.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import net.openhft.chronicle.core.io.IOTools;

/** A real log in a temporary folder that is deleted when it is closed, for warming up the code that writes logs. */
public final class ScratchLog implements Sink {
    /** Often enough for the code that makes a checkpoint to be compiled. */
    private static final int ENTRIES_PER_CHECKPOINT = 200;

    private final Path folder;
    private final LogWriter writer;
    private long questions;

    private ScratchLog(Path folder, Entry.Header header) {
        this.folder = folder;
        try {
            writer = LogWriter.begin(folder, header, LogLimit.NONE, Host.of(folder));
        } catch (BadInputException e) {
            IOTools.deleteDirWithFiles(folder.toFile());
            throw e;
        }
    }

    /** Where there is no temporary folder to write in, the entries are just dropped. */
    public static Sink log(Entry.Header header) {
        try {
            return new ScratchLog(Files.createTempDirectory("dualctl-warm-up"), header);
        } catch (IOException | BadInputException e) {
            return entry -> true;
        }
    }

    @Override
    public boolean offer(Entry entry) {
        return writer.offer(entry);
    }

    @Override
    public boolean asksForCheckpoint() {
        return ++questions % ENTRIES_PER_CHECKPOINT == 0;
    }

    @Override
    public void close() {
        writer.release();
        IOTools.deleteDirWithFiles(folder.toFile());
    }
}
