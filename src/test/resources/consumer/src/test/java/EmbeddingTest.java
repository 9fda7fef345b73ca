import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.dualctl.AdaptiveController;
import dev.dualctl.Command;
import dev.dualctl.ControlRun;
import dev.dualctl.Event;
import dev.dualctl.Measurement;
import dev.dualctl.RunLog;
import dev.dualctl.Snapshot;
import dev.dualctl.StateModel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** The library as a user's project sees it: from its jar, with nothing but the offered types. */
class EmbeddingTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final AdaptiveController controller = AdaptiveController.builder()
            .states("level")
            .inputs("pump")
            .cost(new double[][] {{1}}, new double[][] {{1}})
            .startGain(new double[][] {{1}})
            .build();

    @Test
    void theSnapshotHasThePlantAndItsOptimalGain() {
        ControlRun run = controller.newRun();
        StepVerifier.create(new Plant().under(run, 0, 2_000)).expectNextCount(2_000).expectComplete().verify(PATIENCE);

        Snapshot last = run.snapshot().orElseThrow();
        StateModel model = (StateModel) last.model().orElseThrow();
        RealMatrix theta = model.thetaMatrix();
        assertEquals(List.of("level", "pump"), model.regressors());
        assertArrayEquals(new double[] {1.2, 0.5}, theta.getRow(0), 0.15);
        assertEquals(2, model.informationMatrix().getRowDimension());
        // p = 1 + 1.44 p / (1 + p / 4) gives p = 3.81, and K = 0.6 p / (1 + p / 4).
        assertEquals(1.171, last.law().gainMatrix().getEntry(0, 0), 0.15);

        theta.setEntry(0, 0, 99);
        assertEquals(1.2, model.theta()[0][0], 0.15);
    }

    @Test
    void anAlarmIsHeardAndTheEventsEndWithTheRun() {
        ControlRun run = controller.newRun();
        StepVerifier.create(run.events().ofType(Event.Alarm.class).map(Event.Alarm::kind))
                .then(() -> Flux.just(Measurement.of(0, 1), Measurement.of(1, Double.NaN)).transform(run).blockLast())
                .expectNext("bad-frame")
                .expectComplete()
                .verify(PATIENCE);
    }

    @Test
    void aSubscriberThatAsksForNothingHoldsNoStepUpAndLearnsWhatItMissed() {
        ControlRun run = controller.newRun();
        Flux<Measurement> faulty = Flux.range(0, 6_000).map(t -> Measurement.of(t, t % 2 == 0 ? 0.1 : Double.NaN));
        StepVerifier.create(run.events(), 0)
                .then(() -> assertEquals(6_000, faulty.transform(run).count().block(PATIENCE)))
                .thenRequest(Long.MAX_VALUE)
                .thenConsumeWhile(event -> !(event instanceof Event.Missed))
                .assertNext(event -> assertTrue(((Event.Missed) event).count() > 0))
                .thenConsumeWhile(event -> true)
                .expectComplete()
                .verify(PATIENCE);
    }

    @Test
    void aResumedRunGoesOnAsIfItHadNeverStoppedAndItsLogIsAFlux(@TempDir Path log) {
        List<Command> unbroken = new Plant().under(controller.newRun(), 0, 300).collectList().block(PATIENCE);
        Plant plant = new Plant();
        AdaptiveController resuming = controller.resumingFrom(log);

        StepVerifier.create(plant.under(resuming.newRun(), 0, 120).concatWith(plant.under(resuming.newRun(), 120, 180)))
                .expectNextSequence(unbroken)
                .expectComplete()
                .verify(PATIENCE);
        StepVerifier.create(RunLog.read(log).ofType(Event.Answered.class).map(Event.Answered::command))
                .expectNextSequence(unbroken)
                .expectComplete()
                .verify(PATIENCE);
    }

    /** x⁺ = 1.2 x + 0.5 u + w. */
    private static final class Plant {
        private final Random noise = new Random(1);
        private double x;

        Flux<Command> under(ControlRun run, int first, int steps) {
            return Flux.range(first, steps)
                    .map(t -> Measurement.of(t, x))
                    .transform(run)
                    .doOnNext(command -> x = 1.2 * x + 0.5 * command.input()[0] + 0.1 * noise.nextGaussian());
        }
    }
}
