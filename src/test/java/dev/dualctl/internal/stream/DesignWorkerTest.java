package dev.dualctl.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.runtime.Timing;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.update.Design;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** The designer's thread is a queue that the test works off, or leaves alone, and the clock is the test's own. */
class DesignWorkerTest {
    private static final Duration LIMIT = Duration.ofMillis(5);
    private static final Timing REAL_TIME = new Timing(Optional.of(Duration.ofMillis(1)), Optional.empty(), LIMIT);

    private final Queue<Runnable> thread = new ArrayDeque<>();
    private final List<Entry.Designed> designs = new ArrayList<>();
    private final Plant plant = Served.plant(1);
    private final Frame frame = new Frame(2, 1);
    private long now;
    private long t;

    @Test
    void whileADesignIsUnderWayTheLoopGoesOnAndAsksForNoOther() {
        Run run = run(REAL_TIME);
        steps(run, 45);
        assertThat(thread).hasSize(1);
        assertThat(designs).hasSize(1);

        thread.remove().run();
        steps(run, 1);
        assertThat(designs.get(1).design().requestedAt()).isEqualTo(20);
        assertThat(designs.get(1).step()).isEqualTo(45);

        thread.remove().run();
        steps(run, 1);
        assertThat(designs.get(2).design().requestedAt()).as("the newest data").isEqualTo(45);
    }

    @Test
    void aDesignThatIsOutOfTimeIsCutShortAndStillUsed() {
        Run run = run(REAL_TIME);
        steps(run, 28);
        thread.remove().run();
        steps(run, 1);
        Design design = designs.get(1).design();
        assertThat(design.iterations()).isLessThanOrEqualTo(1);
        assertThat(design.law()).isPresent();
        assertThat(run.end("test").faults()).isEmpty();
    }

    @Test
    void aDesignerThatHangsIsAFaultAndTheLastLawHolds() {
        Run run = run(REAL_TIME);
        steps(run, 400);
        assertThat(run.end("test").faults()).containsOnlyKeys("design-failed");
        assertThat(designs.get(1).design().remark()).contains("hung");
        assertThat(Arrays.stream(plant.state()).map(Math::abs)).allMatch(size -> size < 10);
    }

    @Test
    void inLockStepTooAHungDesignIsGivenUp() {
        Run run = run(new Timing(Optional.empty(), Optional.empty(), LIMIT));
        steps(run, 22);
        Summary summary = run.end("test");
        assertThat(summary.steps()).isEqualTo(22);
        assertThat(summary.faults()).containsOnlyKeys("design-failed");
    }

    private Run run(Timing timing) {
        Settings settings = ControllerFile.parse(Served.PAPER, Path.of("test")).settings().toBuilder()
                .realTime(timing.period().isPresent())
                .build();
        Run run = new Run(settings, timing, Schedulers.fromExecutor(thread::add), () -> now);
        run.record(entry -> !(entry instanceof Entry.Designed designed) || designs.add(designed), Duration.ZERO);
        return run;
    }

    private void steps(Run run, int count) {
        Flux<Frame> frames = Flux.range(0, count).map(step -> {
            System.arraycopy(plant.state(), 0, frame.sample.reset(t++).state, 0, 2);
            now += Duration.ofMillis(1).toNanos();
            frame.arrived = now;
            return frame;
        });
        run.pipeline().answer(frames, action -> plant.step(action.input)).blockLast();
    }
}
