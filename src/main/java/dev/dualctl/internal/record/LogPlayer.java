package dev.dualctl.internal.record;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.log.SettingsParser;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.update.Design;
import dev.dualctl.internal.update.DesignRequest;
import dev.dualctl.internal.update.DesignSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes a controller through a log, and gives it each design at the step at which it arrived. Designs and inputs are the
 * logged ones, which rebuilds the controller; a subclass may compute them instead.
 */
public class LogPlayer implements Consumer<Entry>, DesignSource {
    private final Settings settings;
    private final SettingsParser parser;
    private final ControlListener listener;
    private Optional<String> configuration = Optional.empty();
    private Controller controller;

    /** Designs are logged before the step at which they take effect, and void if that step never came. */
    private final Deque<Design> arrivals = new ArrayDeque<>();

    private @Nullable DesignRequest outstanding;
    private boolean started;
    private boolean missedEntries;
    private long loggedStep;

    /** @param settings those of the log's header */
    public LogPlayer(Settings settings, SettingsParser parser, ControlListener listener) {
        this.parser = parser;
        this.settings = settings;
        this.listener = listener;
        controller = new Controller(settings, listener);
    }

    /**
     * Rebuilds the controller as it was at the end of a range, and returns the reader that it has used up. It begins at the last
     * checkpoint, unless that cannot be read: then it goes through all that the log has.
     */
    public final LogReader rebuild(LogRange range) {
        try (LogReader log = range.readFromLastCheckpoint()) {
            Entry first = log.next();
            if (first instanceof Entry.Changed) {
                accept(first);
                first = log.next();
            }
            if (!(first instanceof Entry.Checkpoint checkpoint) || restore(checkpoint)) {
                if (first != null) {
                    accept(first);
                }
                log.forEach(this);
                return log;
            }
        }
        controller = new Controller(settings, listener);
        configuration = Optional.empty();
        try (LogReader log = range.readFromTheStart()) {
            log.forEach(this);
            return log;
        }
    }

    /** The one that has been taken through the entries so far. */
    public final Controller controller() {
        return controller;
    }

    /** The configuration in force, if the settings have changed. */
    public final Optional<String> configuration() {
        return configuration;
    }

    /** Whether it has missed entries, and so lacks some of what the logged controller had learnt. */
    public final boolean hasMissedEntries() {
        return missedEntries;
    }

    @Override
    public final void accept(Entry entry) {
        if (entry instanceof Entry.Step step && !step.superseded) {
            play(step);
        } else if (entry instanceof Entry.Designed designed) {
            arrivals.add(designed.design());
        } else if (entry instanceof Entry.Resumed) {
            interrupt();
        } else if (entry instanceof Entry.Changed changed) {
            change(changed.configuration());
        } else if (entry instanceof Entry.Gap gap) {
            bridge(gap.law());
        } else if (entry instanceof Entry.Checkpoint checkpoint) {
            if (!started && checkpoint.steps() > 0 && !restore(checkpoint)) {
                bridge(checkpoint.law());
            }
            controller.overruleCost(checkpoint.cost());
        }
    }

    private void change(String next) {
        if (!configuration.equals(Optional.of(next))) {
            arrivals.removeIf(design -> design.cause() != Design.Cause.LOG);
            outstanding = null;
            configuration = Optional.of(next);
            controller = controller.under(parser.parse(next));
        }
    }

    private boolean restore(Entry.Checkpoint checkpoint) {
        Optional<Controller> restored = restored(checkpoint, controller.settings(), listener);
        controller = restored.orElse(controller);
        started = restored.isPresent() && checkpoint.steps() > 0;
        return restored.isPresent();
    }

    /** The controller that a checkpoint holds, under the settings that were then in force; nothing if it cannot be read. */
    public static Optional<Controller> restored(
            Entry.Checkpoint checkpoint, Settings settings, ControlListener listener) {
        try {
            return checkpoint.state().get().map(state -> state.restoreTo(new Controller(settings, listener)));
        } catch (RuntimeException unusable) {
            return Optional.empty();
        }
    }

    /** Goes on after missing entries, with the law that was then in force. */
    private void bridge(Optional<ControlLaw> inForce) {
        interrupt();
        inForce.ifPresent(law -> arrivals.add(new Design(
                law.origin(), Design.Cause.LOG, Design.Outcome.PLANNED, Optional.empty(), inForce, 0, 0, "")));
        started = true;
        missedEntries = true;
    }

    /** Drops the outstanding request and any design that has not taken effect, as when the logging process has ended. */
    public final void interrupt() {
        arrivals.clear();
        outstanding = null;
        controller.forgetRequest();
    }

    /** The design to adopt where the log has {@code logged}. The request is null if the controller made none. */
    protected Design design(@Nullable DesignRequest request, Design logged) {
        if (!logged.lacksErrors()) {
            return logged;
        }
        return request != null ? request.withErrors(logged) : controller.withErrors(logged);
    }

    protected void answer(Entry.Step logged) {
        controller.step(logged.sample, this, logged.action);
    }

    /** The request that the log has not answered yet. */
    protected final @Nullable DesignRequest outstanding() {
        return outstanding;
    }

    private void play(Entry.Step step) {
        if (step.usable() && !started) {
            // The controller makes its first design by itself.
            started = true;
            arrivals.poll();
        }
        loggedStep = step.action.step;
        answer(step);
    }

    @Override
    public final void request(DesignRequest request) {
        outstanding = request;
    }

    @Override
    public final @Nullable Design finished(long step) {
        return arrivals.isEmpty() || arrivals.getFirst().requestedAt() >= loggedStep ? null : awaited();
    }

    @Override
    public final @Nullable Design awaited() {
        if (arrivals.isEmpty()) {
            return null;
        }
        Design design = design(outstanding, arrivals.removeFirst());
        outstanding = null;
        return design;
    }
}
