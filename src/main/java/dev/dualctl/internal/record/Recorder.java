package dev.dualctl.internal.record;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.archive.SavedState;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.Sink;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.update.Design;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes entries of what the controller does, and gives them to the log and the observers. Until it is given a log it
 * only keeps track, which is how a resumed controller is rebuilt without being logged twice.
 */
public final class Recorder implements ControlListener {
    private static final Duration LAST_CHANCE = Duration.ofSeconds(1);

    private final Entry.Step step;
    private final Entry.Step skipped;

    private final SummaryBuilder tally = new SummaryBuilder();
    private final List<Sink> observers = new ArrayList<>();
    private Optional<ControlLaw> law = Optional.empty();
    private @Nullable GapCountingSink log;
    private Optional<String> changedConfiguration = Optional.empty();
    private boolean losing;
    private long origin;
    private long arrived;
    private long steps;
    private long designs;
    private long paused;

    public Recorder(Settings settings) {

        step = new Entry.Step(settings.stateCount(), settings.inputCount());
        skipped = new Entry.Step(settings.stateCount(), settings.inputCount());
        System.arraycopy(settings.initialInput(), 0, step.action.input, 0, settings.inputCount());
    }

    /**
     * Goes on from where a controller stands that has been rebuilt from a log, in which so many designs arrived.
     *
     * @param configuration the one in force, if the settings have changed
     */
    public void takeUp(Controller controller, long designsSoFar, Optional<String> configuration) {
        changedConfiguration = configuration;
        steps = controller.steps();
        designs = designsSoFar;
        law = steps > 0 ? controller.standing().law() : law;
        step.set(step.sample, controller.lastAnswer(), 0, false);
    }

    /** Sets how long the run has stood still in all, between one process and the next. */
    public void wasPausedFor(Duration time) {
        paused = time.toNanos();
    }

    /** Times are logged from {@code origin}, which is what the clock showed when the run first started. */
    public void logTo(Sink sink, long origin) {
        this.origin = origin;
        log = new GapCountingSink(sink, law);
    }

    /** The controller, which is between two steps, at a time from the start of the run. */
    public Entry.Checkpoint checkpoint(Controller controller, long nanos) {
        Optional<SavedState> state = Optional.of(SavedState.of(controller));
        return new Entry.Checkpoint(
                controller.steps(),
                controller.cost(),
                designs,
                nanos,
                paused,
                Instant.now(),
                law,
                changedConfiguration,
                () -> state);
    }

    /** Gives the log a checkpoint if it has asked for one. */
    public void checkpointIfDue(Controller controller, LongSupplier clock) {
        if (log != null && log.asksForCheckpoint()) {
            try {
                write(checkpoint(controller, clock.getAsLong() - origin));
            } catch (RuntimeException e) {
                stageFailed("checkpoint", e);
            }
        }
    }

    /** An observer that falls behind misses entries, and that is no fault. */
    public void addObserver(Sink observer) {
        observers.add(observer);
    }

    /** The law in force. */
    public Optional<ControlLaw> law() {
        return law;
    }

    public SummaryBuilder tally() {
        return tally;
    }

    public void frameArrived(long nanos) {
        arrived = nanos;
    }

    @Override
    public void step(Sample sample, Action action) {
        steps = action.error == null ? action.step + 1 : action.step;
        write(step.set(sample, action, arrived - origin, false));
    }

    /** Records a frame that the controller will not see, and returns its answer: the last input again. */
    public Action superseded(Sample sample) {
        Action held = skipped.set(sample, step.action, arrived - origin, true).action;
        held.step = steps;
        held.cost = 0;
        held.consecutive = false;
        held.error = "superseded";
        Arrays.fill(held.probe, 0);
        write(skipped);
        return held;
    }

    @Override
    public void design(Design design, long step) {
        law = design.law().isPresent() ? design.law() : law;
        designs++;
        write(new Entry.Designed(design, step));
    }

    @Override
    public void reverted(ControlLaw proven, long step) {
        law = Optional.of(proven);
        write(new Entry.Reverted(proven, step));
    }

    /** This controller has taken over, under other settings. */
    public void changed(Controller controller, String configuration) {
        changedConfiguration = Optional.of(configuration);
        step.set(step.sample, controller.lastAnswer(), 0, false);
        law = law.isPresent() ? controller.standing().law() : law;
        write(new Entry.Changed(controller.steps(), configuration, law));
    }

    @Override
    public void notice(Notice notice) {
        write(new Entry.Noticed(notice));
    }

    @Override
    public void stageFailed(String stage, RuntimeException cause) {
        report(Notice.Level.FAULT, "stage-failed", "the " + stage + " stage failed, and feedback goes on: " + cause);
    }

    /** A notice of the runtime's own. */
    public void report(Notice.Level level, String kind, String message) {
        notice(new Notice(steps, level, kind, message));
    }

    public void write(Entry entry) {
        if (log == null) {
            return;
        }
        boolean kept = log.offer(entry);
        publish(entry);
        if (kept == losing) {
            losing = !kept;
            if (losing) {
                report(
                        Notice.Level.FAULT,
                        "log-gap",
                        "the log is losing entries, and control goes on: " + log.trouble());
            } else {
                publish(noticed(Notice.Level.INFO, "log-mended", "the log is being written again, after a gap"));
            }
        }
    }

    /** Writes the last entry, giving a full buffer a moment to make room. */
    public void end(Entry.End end) {
        if (log != null) {
            log.mendWithin(LAST_CHANCE);
            write(end);
        }
    }

    public void close() {
        if (log != null) {
            close(log, Notice.Level.FAULT, "log-failed");
            log = null;
        }
        while (!observers.isEmpty()) {
            close(observers.remove(observers.size() - 1), Notice.Level.ALARM, "observer-failed");
        }
    }

    private void close(Sink sink, Notice.Level level, String kind) {
        try {
            sink.close();
        } catch (RuntimeException e) {
            publish(noticed(level, kind, String.valueOf(e.getMessage())));
        }
    }

    private Entry noticed(Notice.Level level, String kind, String message) {
        return new Entry.Noticed(new Notice(steps, level, kind, message));
    }

    private void publish(Entry entry) {
        tally.add(entry);
        for (int i = 0; i < observers.size(); i++) {
            observers.get(i).offer(entry);
        }
    }
}
