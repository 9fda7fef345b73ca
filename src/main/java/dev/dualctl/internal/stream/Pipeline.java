package dev.dualctl.internal.stream;

import dev.dualctl.internal.control.Action;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.control.Design;
import dev.dualctl.internal.control.DesignRequest;
import dev.dualctl.internal.control.Notice;
import dev.dualctl.internal.link.Frame;
import java.util.function.Consumer;
import reactor.core.publisher.Flux;

/**
 * The path of a measurement. Every stage runs on the thread that brought the frame, with no queue between them, so the
 * same buffers serve every step. Only designs are made elsewhere, and come back as events.
 *
 * <pre>
 * frames ──▶ receive ──▶ estimate ──▶ design ──▶ actuate ──▶ reply ──▶ measure
 *                                      │  ▲         │
 *                                      ▼  │         ▼
 *                                    Designer    Recorder ──▶ log
 * </pre>
 */
public final class Pipeline {
    private final Controller controller;
    private final Designer designer;
    private final Recorder recorder;
    private final Punctuality punctuality;
    private final boolean lockStep;

    /** The plant fell silent since the last frame that the controller saw. */
    private boolean silent;

    Pipeline(Controller controller, Designer designer, Recorder recorder, Punctuality punctuality, Timing timing) {
        this.controller = controller;
        this.designer = designer;
        this.recorder = recorder;
        this.punctuality = punctuality;
        lockStep = timing.period().isEmpty();
    }

    /** Answers each frame through {@code reply}, and then passes it on. It completes at the horizon, and takes no frame beyond it even from a source that is slow to stop. */
    public Flux<Frame> answer(Flux<Frame> frames, Consumer<Action> reply) {
        return frames.takeWhile(frame -> !controller.finished())
                .doOnNext(this::receive)
                .doOnNext(guarded("estimate", this::estimate))
                .doOnNext(guarded("design", this::design))
                .doOnNext(frame -> reply.accept(actuate(frame)))
                .doOnNext(this::measure)
                .takeUntil(frame -> controller.finished());
    }

    /** Tells the pipeline, on its own thread, that the watchdog has tripped. */
    void plantFellSilent() {
        silent = true;
    }

    /** Turns what the clock has shown into a flag on the sample, which is logged, so that a replay needs no clock. */
    private void receive(Frame frame) {
        recorder.frameArrived(frame.arrived);
        boolean late = punctuality.followsAMiss(frame);
        if (!frame.superseded) {
            frame.sample.interrupted |= silent || (late && !frame.sample.hasApplied);
            silent = false;
        }
    }

    private void estimate(Frame frame) {
        if (!frame.superseded) {
            controller.estimate(frame.sample);
        }
    }

    /** Adopts a design that has finished, and starts one that is due. In lock-step it waits for that one too. */
    private void design(Frame frame) {
        if (frame.superseded || !controller.accepting()) {
            return;
        }
        Design finished = designer.poll();
        if (finished != null) {
            adopt(finished);
        }
        DesignRequest request = controller.request();
        if (request != null) {
            designer.start(request);
            if (lockStep) {
                adopt(designer.await());
            }
        }
    }

    private void adopt(Design design) {
        punctuality.designed(designer.nanosTaken());
        controller.adopt(design);
    }

    /** The controller tells the recorder of the step before it returns, so the step is logged before it is sent. */
    private Action actuate(Frame frame) {
        return frame.superseded ? recorder.superseded(frame.sample) : controller.actuate(frame.sample);
    }

    private void measure(Frame frame) {
        punctuality.answered(frame, controller.steps());
    }

    /** The actuator needs neither stage in order to answer, so a bug in them must not cost the plant its feedback. */
    private Consumer<Frame> guarded(String name, Consumer<Frame> stage) {
        return frame -> {
            try {
                stage.accept(frame);
            } catch (RuntimeException e) {
                recorder.report(
                        Notice.Level.FAULT,
                        "stage-failed",
                        "the " + name + " stage failed, and feedback goes on: " + e);
            }
        };
    }
}
