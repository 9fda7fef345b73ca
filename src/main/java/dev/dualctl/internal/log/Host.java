package dev.dualctl.internal.log;

import java.nio.file.Path;
import java.time.InstantSource;
import java.util.function.LongSupplier;

/**
 * What a log's writer asks of the machine.
 *
 * @param freeSpace the bytes left on the log's disk
 * @param calendar names the files, and may step either way
 */
record Host(LongSupplier freeSpace, InstantSource calendar) {
    static Host of(Path log) {
        return new Host(log.toFile()::getUsableSpace, InstantSource.system());
    }
}
