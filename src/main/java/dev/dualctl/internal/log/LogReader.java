package dev.dualctl.internal.log;

import dev.dualctl.internal.base.BadInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a log or a range of it once, in order and in constant memory. It changes nothing. */
public final class LogReader implements AutoCloseable {
    private final LogRange range;
    private final EntrySequence entries;
    private final Entry.Header header;

    /** The calendar's time of the start, as the last checkpoint has it. */
    private Instant origin;

    private long steps;
    private long nanos;
    private long paused;
    private long designs;
    private long lostSteps;
    private boolean ended;
    private boolean afterGap;
    private boolean inRange;
    private boolean pastRange;

    /** The configuration in force, and the last one that has been handed over. */
    private String configuration;

    private String told;

    /** The entry that follows news of a change that was passed over. */
    private @Nullable Entry held;

    LogReader(LogRange range, List<Path> segments, boolean fromLastCheckpoint) {
        this.range = range;
        entries = new EntrySequence(range.folder(), segments, fromLastCheckpoint);
        if (!(entries.next() instanceof Entry.Header first)) {
            throw new BadInputException(range.folder()
                    + entries.damage().map(damage -> ": " + damage).orElse(" holds no log"));
        }
        header = first;
        origin = header.started();
        configuration = header.configuration();
        told = configuration;
        inRange = range.from().isEmpty();
    }

    /** Reads all that there is. Refuses a path that is missing or holds no log. */
    public static LogReader open(Path folder) {
        return LogRange.whole(folder).read();
    }

    public Entry.Header header() {
        return header;
    }

    /** Hands over every entry that is left. */
    public void forEach(Consumer<Entry> consumer) {
        for (Entry entry = next(); entry != null; entry = next()) {
            consumer.accept(entry);
        }
    }

    /** The next good entry, or null. A step is refilled by the next call. A log whose beginning is gone starts with a checkpoint.
     * Wherever the settings are not the last ones that it gave, an {@link Entry.Changed} comes first. */
    public @Nullable Entry next() {
        Entry entry = held != null ? held : nextInRange();
        held = null;
        if (entry == null || told.equals(configuration)) {
            return entry;
        }
        told = configuration;
        if (entry instanceof Entry.Changed) {
            return entry;
        }
        held = entry;
        return new Entry.Changed(
                entry instanceof Entry.Step step ? step.action.step : steps, configuration, Optional.empty());
    }

    /** The one in force at the last entry that has been read. */
    public String configuration() {
        return configuration;
    }

    private @Nullable Entry nextInRange() {
        for (Entry entry; !pastRange && (entry = entries.next()) != null; ) {
            // A design is logged before the step at which it takes effect, and belongs with that.
            long step = entry instanceof Entry.Step frame ? frame.action.step : steps;
            follow(entry);
            inRange = inRange || range.from().orElseThrow().compareWith(step, nanos, origin) <= 0;
            pastRange = !ended && range.to().isPresent() && range.to().get().compareWith(step, nanos, origin) < 0;
            if (inRange && !pastRange) {
                lostSteps += entry instanceof Entry.Gap gap ? gap.steps() : 0;
                return entry;
            }
        }
        return null;
    }

    /** Once the entries are used up: the first bad record, if there was one. */
    public Optional<String> damage() {
        return entries.damage();
    }

    /** Once the entries are used up: whether the run ended in good order, and was not killed or still going on. */
    public boolean ended() {
        return ended;
    }

    /** Once the entries are used up: whether the log goes on beyond the range. */
    public boolean goesOn() {
        return pastRange;
    }

    /** The steps missing from the gaps read so far. */
    public long lostSteps() {
        return lostSteps;
    }

    /** How many steps the run has taken since its start. */
    public long steps() {
        return steps;
    }

    /** How many designs have arrived since the start of the run. */
    public long designs() {
        return designs;
    }

    /** The last time that has been read, from the start of the run. */
    public Duration age() {
        return Duration.ofNanos(nanos);
    }

    /** How much of that lay between one process and the next. */
    public Duration paused() {
        return Duration.ofNanos(paused);
    }

    /** The number of the record after the last good one. */
    long records() {
        return entries.records();
    }

    private void follow(Entry entry) {
        ended = entry instanceof Entry.End;
        if (entry instanceof Entry.Step step) {
            nanos = step.nanos;
            steps = step.action.step + (step.usable() ? 1 : 0);
            if (afterGap && step.usable()) {
                afterGap = false;
                step.sample.interrupted = true;
                step.action.consecutive = false;
            }
        } else if (entry instanceof Entry.Designed) {
            designs++;
        } else if (entry instanceof Entry.Changed changed) {
            configuration = changed.configuration();
        } else if (entry instanceof Entry.Gap) {
            afterGap = true;
        } else if (entry instanceof Entry.Checkpoint checkpoint) {
            steps = checkpoint.steps();
            nanos = checkpoint.nanos();
            designs = checkpoint.designs();
            paused = checkpoint.paused();
            configuration = checkpoint.configuration().orElse(header.configuration());
            origin = checkpoint.at().minusNanos(nanos);
        }
    }

    @Override
    public void close() {
        entries.close();
    }
}
