package dev.dualctl;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.update.Design;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns a run's entries into the offered events, and keeps the snapshot that they add up to. One thread feeds it. */
final class EventTranslator {
    private final Settings settings;
    private Optional<Model> model = Optional.empty();
    private volatile @Nullable Snapshot snapshot;
    private long step;

    EventTranslator(Settings settings) {
        this.settings = settings;
    }

    /** Any thread may ask. */
    Optional<Snapshot> snapshot() {
        return Optional.ofNullable(snapshot);
    }

    /** Whether an entry is an event of a live run. */
    static boolean isLive(Entry entry) {
        return entry instanceof Entry.Designed || entry instanceof Entry.Reverted || entry instanceof Entry.Noticed;
    }

    Optional<Event> translate(Entry entry) {
        if (entry instanceof Entry.Step answered) {
            step = answered.action.step;
            Command command = new Command(answered.sample.t, answered.action.input, answered.action.error);
            Measurement measurement = Measurement.from(answered.sample, settings.disturbances());
            return Optional.of(new Event.Answered(
                    step, Duration.ofNanos(answered.nanos), measurement, command, answered.action.cost));
        }
        if (entry instanceof Entry.Noticed noticed) {
            return Optional.of(of(noticed.notice()));
        }
        if (entry instanceof Entry.Designed designed) {
            Design design = designed.design();
            model = design.predictor()
                    .<Model>map(predictor -> new OutputModel(predictor, settings))
                    .or(() -> design.estimate().map(estimate -> new StateModel(estimate, settings)))
                    .or(() -> model);
            return update(designed.step(), entry).map(now -> new Event.Designed(step, now));
        }
        if (entry instanceof Entry.Reverted reverted) {
            return update(reverted.step(), entry).map(now -> new Event.Reverted(step, now));
        }
        return entry instanceof Entry.Gap gap ? Optional.of(new Event.Missed(step, gap.entries())) : Optional.empty();
    }

    /** A design that failed leaves the law as it is. */
    private Optional<Snapshot> update(long at, Entry entry) {
        step = at;
        Optional<Snapshot> next = entry.newLaw().map(law -> new Snapshot(at, new Law(law, settings), model));
        snapshot = next.orElse(snapshot);
        return next;
    }

    private Event of(Notice notice) {
        step = notice.step();
        return switch (notice.level()) {
            case INFO -> new Event.Info(step, notice.kind(), notice.message());
            case ALARM -> new Event.Alarm(step, notice.kind(), notice.message());
            case FAULT -> new Event.Fault(step, notice.kind(), notice.message());
        };
    }
}
