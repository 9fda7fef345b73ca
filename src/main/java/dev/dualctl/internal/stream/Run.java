package dev.dualctl.internal.stream;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.log.SettingsParser;
import dev.dualctl.internal.log.Sink;
import dev.dualctl.internal.record.AsyncSink;
import dev.dualctl.internal.record.GapCountingSink;
import dev.dualctl.internal.record.LogPlayer;
import dev.dualctl.internal.record.Recorder;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.runtime.DeadlineMonitor;
import dev.dualctl.internal.runtime.DesignWorker;
import dev.dualctl.internal.runtime.Timing;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.SettingsChange;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Scheduler;

/**
 * One run of a controller, whatever its frames come from: the {@link Pipeline}, with the designer and the log that it
 * needs. Add observers, give it a log, subscribe to the pipeline, and end it. One thread at a time may use it.
 */
public final class Run implements AutoCloseable {
    /** How many entries may wait for the disk or an observer: 16 seconds' worth at 1 kHz. */
    static final int BUFFER_ENTRIES = 1 << 14;

    private static final int BUFFER_NOTICES = 1 << 10;

    private final Timing timing;
    private final LongSupplier clock;
    private final Recorder recorder;

    private final DesignWorker designer;
    private final DeadlineMonitor deadlines;
    private Controller controller;
    private final Pipeline pipeline;
    private @Nullable LogReader rebuiltFrom;
    private boolean missedEntries;
    private Optional<SettingsChange> changeAtResumption = Optional.empty();

    public Run(Settings settings, Timing timing) {
        this(settings, timing, DesignWorker.newScheduler(), System::nanoTime);
    }

    Run(Settings settings, Timing timing, Scheduler designs, LongSupplier clock) {

        this.timing = timing;
        this.clock = clock;
        recorder = new Recorder(settings);
        controller = new Controller(settings, recorder);
        deadlines = new DeadlineMonitor(timing, clock, recorder::write);
        designer = new DesignWorker(designs, timing, clock, deadlines::designed);
        pipeline = new Pipeline(controller, designer, recorder, deadlines, clock);
    }

    /** Tells a listener of each notice, on a thread of its own, so that a blocked terminal cannot stop the loop. */
    public void announce(Consumer<Notice> listener) {
        observeOnly(entry -> entry instanceof Entry.Noticed, entry -> {
            if (entry instanceof Entry.Noticed noticed) {
                listener.accept(noticed.notice());
            }
        });
    }

    /** Tells an observer of the entries that it wants, which are few beside the steps, or of a gap in them. It has a thread of its own. */
    public void observeOnly(Predicate<Entry> wanted, Consumer<Entry> observer) {
        GapCountingSink relay =
                new GapCountingSink(relay("dualctl-notices", BUFFER_NOTICES, taking(observer)), Optional.empty());
        recorder.addObserver(new Sink() {
            @Override
            public boolean offer(Entry entry) {
                return !wanted.test(entry) || relay.offer(entry);
            }

            @Override
            public void close() {
                relay.mendWithin(Duration.ofMillis(100));
                relay.close();
            }
        });
    }

    /** Tells an observer of each entry on the loop itself, so it must be quick and never throw. */
    public void observeAtOnce(Consumer<Entry> observer) {
        recorder.addObserver(taking(observer));
    }

    /** Tells an observer of each entry, on a thread of its own. If it falls behind, it hears of a gap instead. */
    public void observe(Consumer<Entry> observer) {
        recorder.addObserver(
                new GapCountingSink(relay("dualctl-observer", BUFFER_ENTRIES, taking(observer)), recorder.law()));
    }

    /**
     * Rebuilds the controller from a log whose header has this run's settings. {@link #logTo} then continues the log.
     *
     * @param change what is to hold from then on
     */
    public void rebuild(LogFolder folder, SettingsParser parser, Optional<SettingsChange> change) {
        LogPlayer player = new LogPlayer(settings(), parser, recorder);
        rebuiltFrom = player.rebuild(LogRange.whole(folder.path()));
        takeUp(player, rebuiltFrom.designs());
        changeAtResumption = change;
        Settings next = change.map(SettingsChange::settings).orElse(settings());
        if (hasPassed(next)) {
            throw new BadInputException(folder.path() + " has reached its horizon of "
                    + next.horizon().orElseThrow()
                    + " steps, so there is nothing to resume; raise horizon, or leave it out");
        }
        if (controller.hasReachedError(next)) {
            throw new BadInputException(
                    folder.path()
                            + " has reached its identify.error, so there is nothing to resume; lower that, or go on with strategy: dual");
        }
    }

    /** Goes on under other settings from the next step, with all that has been learnt. Call it on the pipeline's thread. */
    public void change(SettingsChange change) {
        if (hasPassed(change.settings())) {
            refuseChange("the run has already taken " + controller.steps() + " steps, and horizon must be more");
            return;
        }
        try {
            controller = controller.under(change.settings());
        } catch (RuntimeException e) {
            refuseChange("taking them over failed: " + e);
            return;
        }
        designer.abandon();
        pipeline.replace(controller);
        recorder.changed(controller, change.configuration());
        report(
                Notice.Level.INFO,
                "settings-changed",
                "going on with all that was learnt, and other settings: " + String.join(", ", change.differences()));
    }

    /** Raises the alarm for settings that cannot be used. Call it on the pipeline's thread. */
    public void refuseChange(String reason) {
        report(Notice.Level.ALARM, "settings-refused", "the settings stay as they are: " + reason);
    }

    private boolean hasPassed(Settings settings) {
        return controller.steps() >= settings.horizon().orElse(Long.MAX_VALUE);
    }

    /** Returns the law with which the run goes on. */
    Optional<ControlLaw> rebuild(SettingsParser parser, Consumer<Consumer<Entry>> entries) {
        LogPlayer player = new LogPlayer(settings(), parser, recorder);
        entries.accept(player);
        takeUp(player, 0);
        return recorder.law();
    }

    private void takeUp(LogPlayer player, long designs) {
        player.interrupt();
        missedEntries = player.hasMissedEntries();
        controller = player.controller();
        pipeline.replace(controller);
        if (timing.period().isEmpty()) {
            pipeline.resumedInLockStep();
        }
        recorder.takeUp(controller, designs, player.configuration());
    }

    /** Begins a log with this text as its configuration, or continues the one that the controller was rebuilt from. */
    public void logTo(LogFolder folder, String configuration) {
        if (rebuiltFrom == null) {
            Entry.Header header = Entry.Header.of(settings(), configuration);
            logTo(folder.begin(header), Duration.between(header.started(), Instant.now()));
            return;
        }
        // The log's time counts the pause too, but does not follow a calendar that has gone back.
        Duration byCalendar = Duration.between(rebuiltFrom.header().started(), Instant.now());
        Duration age = Collections.max(List.of(byCalendar, rebuiltFrom.age()));
        recorder.wasPausedFor(rebuiltFrom.paused().plus(age.minus(rebuiltFrom.age())));
        logTo(folder.resume(rebuiltFrom, recorder.checkpoint(controller, age.toNanos())), age);
        report(
                Notice.Level.INFO,
                "resumed",
                "resumed from " + folder.path()
                        + (missedEntries ? ", with what could be learnt again from its records" : ""));
        controller.repeatAlarms();
        rebuiltFrom
                .damage()
                .ifPresent(damage ->
                        report(Notice.Level.ALARM, "log-damaged", "resumed from before the damage: " + damage));
        changeAtResumption.ifPresent(this::change);
    }

    /** In place of {@link #logTo}. */
    public void keepNoLog() {
        record(entry -> true, Duration.ZERO);
    }

    /** In lock-step the loop writes the log itself, so that a step is in it before its reply leaves. */
    void logTo(Sink log, Duration age) {
        if (timing.period().isPresent()) {
            // The first checkpoint loads classes, which is too slow for the loop.
            var unused = recorder.checkpoint(controller, 0);
        }
        record(timing.period().isPresent() ? relay("dualctl-log", BUFFER_ENTRIES, log) : log, age);
    }

    void record(Sink log, Duration age) {
        recorder.logTo(log, clock.getAsLong() - age.toNanos());
    }

    public Pipeline pipeline() {
        return pipeline;
    }

    /** The law and the estimate that a rebuilt controller goes on with, if it has taken a step. */
    public Optional<Entry.Designed> standing() {
        return controller.steps() == 0
                ? Optional.empty()
                : Optional.of(new Entry.Designed(controller.standing(), controller.steps()));
    }

    public boolean finished() {
        return controller.finished();
    }

    /** Why a run that has finished by itself did so. */
    public String finishReason() {
        return hasPassed(settings()) ? "horizon" : "identify.error";
    }

    /** Those in force. */
    public Settings settings() {
        return controller.settings();
    }

    Timing timing() {
        return timing;
    }

    /** Raises a notice, on the pipeline's thread. */
    public void report(Notice.Level level, String kind, String message) {
        recorder.report(level, kind, message);
        recorder.checkpointIfDue(controller, clock);
    }

    /** Writes the end of the log and closes the run, once no more frames can come. */
    public Summary end(String reason) {
        deadlines.report(controller.steps());
        controller.reportParameters();
        Entry.End end = new Entry.End(controller.steps(), controller.cost(), reason);
        recorder.end(end);
        close();
        return recorder.tally().summary(end);
    }

    /** Closes the log and stops the threads. */
    @Override
    public void close() {
        designer.close();
        recorder.close();
    }

    private Sink relay(String name, int capacity, Sink target) {
        return new AsyncSink(
                name, target, capacity, settings().stateCount(), settings().inputCount());
    }

    private static Sink taking(Consumer<Entry> consumer) {
        return entry -> {
            consumer.accept(entry);
            return true;
        };
    }
}
