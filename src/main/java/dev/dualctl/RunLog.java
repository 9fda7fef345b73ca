package dev.dualctl;

import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.record.CompleteLog;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Path;
import java.util.Optional;
import reactor.core.publisher.Flux;
import reactor.core.publisher.SynchronousSink;

/** Reads the logs of runs, whether a program or {@code dualctl run} wrote them. It needs no JVM flags. */
public final class RunLog {
    private RunLog() {}

    /**
     * Reads a log as it is requested, on the requesting thread and in constant memory. A run that is still going on is read up
     * to where it is.
     *
     * @param folder the log
     * @return its events, with an {@link Event.Answered} for each measurement. They fail with an {@link
     *     IllegalArgumentException} if there is no log, or, after all that could be read, if it is damaged.
     */
    public static Flux<Event> read(Path folder) {
        return Flux.defer(() -> {
            LogReader log = LogReader.open(folder);
            Settings settings = ControllerFile.settingsOf(log.header().configuration());
            EventTranslator events = new EventTranslator(settings);
            CompleteLog entries = new CompleteLog(LogRange.whole(folder), log, settings, ControllerFile::settingsOf);
            return Flux.generate(
                    () -> log,
                    (reader, sink) -> {
                        emitNext(reader, entries, events, sink, folder);
                        return reader;
                    },
                    LogReader::close);
        });
    }

    private static void emitNext(
            LogReader log, CompleteLog entries, EventTranslator events, SynchronousSink<Event> sink, Path folder) {
        for (Entry entry = entries.next(); entry != null; entry = entries.next()) {
            Optional<Event> event = events.translate(entry);
            if (event.isPresent()) {
                sink.next(event.get());
                return;
            }
        }
        log.damage()
                .ifPresentOrElse(
                        damage -> sink.error(new IllegalArgumentException(folder + " is damaged: " + damage)),
                        sink::complete);
    }
}
