package dev.dualctl;

import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.analysis.RecentRun;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.SettingsComparison;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.SettingsChange;
import dev.dualctl.internal.stream.Run;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import reactor.core.publisher.Flux;

/** One subscription to an {@link AdaptiveController}: copies between the offered values and the pipeline's buffers. */
final class EmbeddedRun {
    private static final Logger LOGGER = LoggerFactory.getLogger(AdaptiveController.class);

    private final ControllerFile config;
    private final Optional<LogFolder> folder;
    private final Settings first;
    private final Run run;
    private final Frame frame;
    private final boolean resumes;

    /** The subscription, and a step if one is under way. A cancellation can come from any thread, so the last ends it. */
    private final AtomicInteger users = new AtomicInteger(1);

    /** Settings that wait for the next measurement. */
    private final AtomicReference<@Nullable ControllerFile> arriving = new AtomicReference<>();

    private boolean stepping;
    private @Nullable Command command;

    private Runnable atEnd = () -> {};

    /** The next measurement is the first of a resumed run, where t may begin anew. */
    private boolean reconnects;

    /** With {@code resuming}, a log that is already there is continued. */
    EmbeddedRun(ControllerFile config, Optional<Path> log, boolean resuming) {
        this.config = config;
        resumes = resuming && LogFolder.holdsALog(log.orElseThrow());
        Settings settings = resumes ? ControllerFile.settingsOfLog(log.orElseThrow()) : config.settings();
        frame = new Frame(settings.stateCount(), settings.inputCount());
        folder = log.map(path ->
                resumes ? LogFolder.reopen(path, config.logLimit()) : LogFolder.create(path, config.logLimit()));
        first = settings;
        run = new Run(settings, config.timing());
        reconnects = resumes;
    }

    /**
     * Begins or continues the log, and returns what gives the newest snapshot.
     *
     * @param events is told of each event, on another thread
     * @param ended is run after the last
     */
    Supplier<Optional<Snapshot>> start(Consumer<Event> events, Runnable ended) {
        try {
            if (resumes) {
                run.rebuild(
                        folder.orElseThrow(),
                        ControllerFile::settingsOf,
                        SettingsComparison.forResuming(folder.orElseThrow().path(), config, "the configuration"));
            }
            EventTranslator onTheLoop = new EventTranslator(run.settings());
            EventTranslator offTheLoop = new EventTranslator(run.settings());
            RecentRun recent = new RecentRun(run.settings());
            run.standing().ifPresent(standing -> {
                List.of(onTheLoop, offTheLoop).forEach(translator -> translator.translate(standing));
                recent.accept(standing);
            });
            run.observeOnly(
                    EventTranslator::isLive,
                    entry -> offTheLoop.translate(entry).ifPresent(events));
            run.observeAtOnce(entry -> {
                if (entry instanceof Entry.Designed || entry instanceof Entry.Reverted) {
                    onTheLoop.translate(entry);
                } else if (entry instanceof Entry.Changed) {
                    recent.change(run.settings());
                }
                recent.accept(entry);
            });
            run.announce(EmbeddedRun::announce);
            folder.ifPresentOrElse(claimed -> run.logTo(claimed, config.resolved()), run::keepNoLog);
            atEnd = ended;
            return () -> onTheLoop.snapshot().map(snapshot -> snapshot.after(recent.excerpt()));
        } catch (RuntimeException e) {
            release();
            throw e;
        }
    }

    Flux<Command> answer(Flux<Measurement> measurements) {
        // Fusion would let a later operator pull the stages onto its own thread.
        Flux<Frame> frames = measurements.hide().filter(measurement -> enter()).map(this::unpack);
        return run.pipeline()
                .answer(frames, this::pack)
                .doOnTerminate(this::leaveUnfinishedStep)
                .map(answered -> deliver());
    }

    /** Any thread may call it. What may change is the same at any time, so it is checked against the first configuration. */
    void reconfigure(ControllerFile next) {
        if (users.get() == 0) {
            throw new IllegalStateException("the run has ended");
        }
        var unused = SettingsComparison.change(first, next);
        arriving.set(next);
    }

    private boolean enter() {
        return users.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
    }

    private Frame unpack(Measurement measurement) {
        stepping = true;
        ControllerFile next = arriving.get() == null ? null : arriving.getAndSet(null);
        if (next != null) {
            change(next);
        }
        measurement.fill(frame.sample, run.settings().disturbances());
        frame.sample.reconnected = reconnects;
        reconnects = false;
        frame.arrived = System.nanoTime();
        return frame;
    }

    private void change(ControllerFile next) {
        Optional<SettingsChange> change;
        try {
            change = SettingsComparison.change(run.settings(), next);
        } catch (BadInputException e) {
            run.refuseChange(String.valueOf(e.getMessage()));
            return;
        }
        change.ifPresent(run::change);
    }

    private void pack(Action action) {
        command = new Command(frame.sample.t, action.input, action.error);
    }

    private Command deliver() {
        stepping = false;
        close();
        return requireNonNull(command);
    }

    private void leaveUnfinishedStep() {
        if (stepping) {
            stepping = false;
            close();
        }
    }

    void close() {
        if (users.decrementAndGet() == 0) {
            try {
                run.end(run.finished() ? run.finishReason() : "stream");
            } finally {
                release();
            }
        }
    }

    private void release() {
        run.close();
        folder.ifPresent(LogFolder::close);
        atEnd.run();
    }

    private static void announce(Notice notice) {
        Level level = switch (notice.level()) {
            case INFO -> Level.INFO;
            case ALARM -> Level.WARN;
            case FAULT -> Level.ERROR;
        };
        LOGGER.atLevel(level).log("step {}: {}", notice.step(), notice.message());
    }
}
