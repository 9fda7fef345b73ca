package dev.dualctl.internal.stream;

import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.control.Design;
import dev.dualctl.internal.control.DesignRequest;
import dev.dualctl.internal.log.Entry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes a controller through a log, making the calls that the {@link Pipeline} made, in the same order. As it stands it
 * takes designs and inputs from the log, and so rebuilds the controller; a subclass may compute them instead.
 */
public class Retracer implements Consumer<Entry> {
    private final Controller controller;

    /** Designs are logged before the step at which they take effect, and void if that step never came. */
    private final Deque<Design> arrivals = new ArrayDeque<>();

    private @Nullable DesignRequest outstanding;
    private boolean started;

    public Retracer(Controller controller) {
        this.controller = controller;
    }

    @Override
    public final void accept(Entry entry) {
        if (entry instanceof Entry.Step step && !step.superseded) {
            retrace(step);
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

    /** The process that wrote the log has gone, and with it the design that it was waiting for. */
    final void interrupt() {
        arrivals.clear();
        outstanding = null;
        controller.forgetRequest();
    }

    /** The design to adopt where the log has {@code logged}. The request is null if the controller made none. */
    protected Design design(@Nullable DesignRequest request, Design logged) {
        return logged;
    }

    /** Finishes a step. {@code outstanding} is the request that the log has not answered yet. */
    protected void answer(Entry.Step logged, @Nullable DesignRequest outstanding) {
        controller.restore(logged.sample, logged.action);
    }

    private void retrace(Entry.Step step) {
        controller.estimate(step.sample);
        if (step.usable() && !started) {
            // The controller has just made its first design by itself.
            started = true;
            arrivals.poll();
        }
        if (step.usable() && controller.accepting()) {
            while (!arrivals.isEmpty() && arrivals.getFirst().requestedAt() < step.action.step) {
                adoptNext();
            }
            DesignRequest request = controller.request();
            outstanding = request != null ? request : outstanding;
            while (!arrivals.isEmpty()) {
                adoptNext();
            }
        }
        answer(step, outstanding);
    }

    private void adoptNext() {
        controller.adopt(design(outstanding, arrivals.removeFirst()));
        outstanding = null;
    }
}
