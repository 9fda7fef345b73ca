package dev.dualctl.internal.stream;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.record.Recorder;
import dev.dualctl.internal.runtime.DeadlineMonitor;
import dev.dualctl.internal.update.DesignSource;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import reactor.core.publisher.Flux;

/**
 * The path of a measurement. Every stage runs on the thread that brought the frame, with no queue between them, so the
 * same buffers serve every step. Only designs are made elsewhere, and come back as events.
 *
 * <pre>
 * frames ──▶ receive ──▶ Controller.step ──▶ reply ──▶ measure
 *                         │  ▲       │
 *                         ▼  │       ▼
 *                       designs     log
 * </pre>
 */
public final class Pipeline {
    private Controller controller;
    private final DesignSource designer;
    private final Recorder recorder;
    private final DeadlineMonitor deadlines;
    private final LongSupplier clock;

    /** The plant fell silent since the last frame that the controller saw. */
    private boolean silent;

    /** The run has been resumed in lock-step, and no frame has come yet. */
    private boolean plantWaits;

    Pipeline(
            Controller controller,
            DesignSource designer,
            Recorder recorder,
            DeadlineMonitor deadlines,
            LongSupplier clock) {
        this.clock = clock;
        this.controller = controller;
        this.designer = designer;
        this.recorder = recorder;
        this.deadlines = deadlines;
    }

    /**
     * Answers each frame through {@code reply}, and then passes it on. It completes at the horizon, and takes no frame
     * beyond it even from a source that is slow to stop.
     */
    public Flux<Frame> answer(Flux<Frame> frames, Consumer<Action> reply) {
        return frames.takeWhile(frame -> !controller.finished())
                .doOnNext(this::receive)
                .doOnNext(frame -> reply.accept(control(frame)))
                .doOnNext(this::measure)
                .takeUntil(frame -> controller.finished());
    }

    /** A plant that waits for its replies has lost nothing in a crash: it goes on with the next t, or asks for the last reply again. */
    void resumedInLockStep() {
        plantWaits = true;
    }

    /** Another controller answers from the next frame on. */
    void replace(Controller next) {
        controller = next;
    }

    /** Tells the pipeline, on its own thread, that the watchdog has tripped. */
    void plantFellSilent() {
        silent = true;
    }

    /**
     * Marks the sample as interrupted after a silence or a missed deadline. The flag is logged, so a replay needs no
     * clock.
     */
    private void receive(Frame frame) {
        recorder.frameArrived(frame.arrived);
        boolean late = deadlines.followsAMiss(frame);
        if (!frame.superseded) {
            frame.sample.interrupted |= silent || (late && !frame.sample.hasApplied);
            silent = false;
        }
    }

    /** The controller tells the recorder of the step before it returns, so the step is logged before it is sent. */
    private Action control(Frame frame) {
        if (frame.superseded) {
            return recorder.superseded(frame.sample);
        }
        boolean waited = plantWaits;
        plantWaits = false;
        if (waited && controller.isRepeated(frame.sample)) {
            return controller.lastAnswer();
        }
        frame.sample.reconnected &= !(waited && controller.isNext(frame.sample));
        return controller.step(frame.sample, designer, null);
    }

    /** A checkpoint is made after the reply has left, in the time until the next frame. */
    private void measure(Frame frame) {
        deadlines.answered(frame, controller.steps());
        recorder.checkpointIfDue(controller, clock);
    }
}
