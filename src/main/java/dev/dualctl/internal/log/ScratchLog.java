package dev.dualctl.internal.log;

import dev.dualctl.internal.base.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import net.openhft.chronicle.core.io.IOTools;

/** A real log in a temporary folder that is deleted when it is closed, for warming up the code that writes logs. */
public final class ScratchLog implements Sink {
    private final Path folder;
    private final LogWriter writer;

    private ScratchLog(Path folder, Entry.Header header) {
        this.folder = folder;
        try {
            writer = LogWriter.open(folder, 0, header);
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
    public void close() {
        writer.release();
        IOTools.deleteDirWithFiles(folder.toFile());
    }
}
