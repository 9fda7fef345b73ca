package dev.dualctl;

import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogReader;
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
            EventTranslator events =
                    new EventTranslator(ControllerFile.settingsOf(log.header().configuration()));
            return Flux.generate(
                    () -> log,
                    (reader, sink) -> {
                        emitNext(reader, events, sink, folder);
                        return reader;
                    },
                    LogReader::close);
        });
    }

    private static void emitNext(LogReader log, EventTranslator events, SynchronousSink<Event> sink, Path folder) {
        for (Entry entry = log.next(); entry != null; entry = log.next()) {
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
