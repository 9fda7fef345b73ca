package dev.dualctl.internal.record;

import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.log.Entry;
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
    private final Controller controller;

    /** Designs are logged before the step at which they take effect, and void if that step never came. */
    private final Deque<Design> arrivals = new ArrayDeque<>();

    private @Nullable DesignRequest outstanding;
    private boolean started;
    private long loggedStep;

    public LogPlayer(Controller controller) {
        this.controller = controller;
    }

    @Override
    public final void accept(Entry entry) {
        if (entry instanceof Entry.Step step && !step.superseded) {
            play(step);
        } else if (entry instanceof Entry.Designed designed) {
            arrivals.add(designed.design());
        } else if (entry instanceof Entry.Resumed) {
            interrupt();
        } else if (entry instanceof Entry.Gap gap) {
            interrupt();
            gap.law()
                    .ifPresent(law -> arrivals.add(new Design(
                            law.origin(),
                            Design.Cause.RETRY,
                            Design.Outcome.PLANNED,
                            Optional.empty(),
                            gap.law(),
                            0,
                            0,
                            "")));
            started = true;
        }
    }

    /** Drops the outstanding request and any design that has not taken effect, as when the logging process has ended. */
    public final void interrupt() {
        arrivals.clear();
        outstanding = null;
        controller.forgetRequest();
    }

    /** The design to adopt where the log has {@code logged}. The request is null if the controller made none. */
    protected Design design(@Nullable DesignRequest request, Design logged) {
        return logged;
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
