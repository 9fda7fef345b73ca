package dev.dualctl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.log.LogReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** The rest of the offered types. The project in src/test/resources/consumer tests the main paths, from the jar. */
class ControlRunTest {
    private static final double NONE = Double.POSITIVE_INFINITY;

    @TempDir
    Path log;

    private static ControllerBuilder heater() {
        return AdaptiveController.builder()
                .outputs("y")
                .inputs("u")
                .outputTolerance(0.1)
                .inputTolerance(1)
                .inputLimits(new double[] {-5}, new double[] {5});
    }

    @Test
    void aBuilderGivesTheSettingsOfTheSameKeysInAFile() {
        double[][] one = {{1, 0}};
        AdaptiveController built = AdaptiveController.builder()
                .outputs("a: b", "angle")
                .inputs("u")
                .disturbances("d")
                .outputTolerance(0.5, NONE)
                .inputTolerance(20)
                .moveTolerance(2)
                .setpoint(60, 0)
                .wrap(NONE, 360)
                .inputLimits(new double[] {0}, new double[] {100})
                .inputRate(5)
                .safeInput(10)
                .outputLimits(new double[] {-NONE, -NONE}, new double[] {90, NONE})
                .startPid(one, one, one)
                .forgetting(0.999)
                .period(Duration.ofMillis(20))
                .horizon(500)
                .seed(7)
                .maxLogSize(50_000_000)
                .maxLogAge(Duration.ofDays(400))
                .build();
        Flux.<Measurement>empty().transform(built.loggingTo(log)).blockLast();

        ControllerFile expected = ControllerFile.parse("""
                outputs: ["a: b", angle]
                inputs: [u]
                disturbances: [d]
                cost: {outputTolerance: [0.5, null], inputTolerance: 20, moveTolerance: 2}
                setpoint: [60, 0]
                wrap: [null, 360]
                limits: {input: {min: 0, max: 100, rate: 5, safe: 10}, output: {max: [90, null]}}
                start: {pid: {kp: [[1, 0]], ki: [[1, 0]], kd: [[1, 0]]}}
                forgetting: 0.999
                timing: {period: 20ms}
                horizon: 500
                seed: 7
                log: {maxSize: 50MB, maxAge: 400d}
                """, log);
        try (LogReader reader = LogReader.open(log)) {
            assertThat(ControllerFile.parse(reader.header().configuration(), log))
                    .extracting(ControllerFile::settings, ControllerFile::timing, ControllerFile::logLimit)
                    .containsExactly(expected.settings(), expected.timing(), expected.logLimit());
        }
    }

    @Test
    void aWrongBuilderNamesTheKey() {
        assertThatThrownBy(() -> AdaptiveController.builder().build())
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("required");
        assertThatThrownBy(() -> heater().setpoint(1, 2).build()).hasMessageStartingWith("setpoint: ");
        assertThatThrownBy(() -> heater().inputRate(Double.NaN))
                .hasMessage("limits.input.rate: expected numbers, found NaN");
        assertThatThrownBy(() -> heater().prior(Path.of("absent.yaml")).build())
                .hasMessageContaining("absent.yaml: no such file");
    }

    /** y⁺ = 0.8 y + 0.4 u three steps ago + 0.2 d. */
    @Test
    void anOutputModelHasThePlantsGainsAndDeadTimeAndItsLawHasIntegralAction() {
        ControlRun run = heater().disturbances("d").build().loggingTo(log).newRun();
        Random noise = new Random(1);
        Deque<Double> pipe = new ArrayDeque<>(List.of(0.0, 0.0, 0.0));
        double[] y = {0};
        List<Measurement> sent = new ArrayList<>();
        Flux.range(0, 900)
                .map(t -> Measurement.of(t, y[0] + 0.01 * noise.nextGaussian())
                        .withDisturbances(t / 70 % 2)
                        .withSetpoint(t / 100 % 2))
                .map(measured -> measured.t() / 10 == 50 ? measured.underManualControl(pipe.getLast()) : measured)
                .doOnNext(sent::add)
                .transform(run)
                .doOnNext(command -> {
                    pipe.add(command.input()[0]);
                    y[0] = 0.8 * y[0]
                            + 0.4 * pipe.remove()
                            + 0.2 * sent.get(sent.size() - 1).disturbances()[0];
                })
                .blockLast();

        Snapshot last = run.snapshot().orElseThrow();
        OutputModel model = (OutputModel) last.model().orElseThrow();
        assertThat(model.steadyGain()[0]).containsExactly(new double[] {2, 1}, within(0.1));
        assertThat(model.deadTime(0, 0)).hasValue(3);
        assertThat(model.stepResponse(0, 0, 6)).containsExactly(new double[] {0, 0, 0, 0, 0.4, 0.72}, within(0.03));
        assertThat(model.covariance(0)).hasDimensions(model.regressors().size(), model.theta()[0].length);
        assertThat(last.law().gain()[0]).hasSameSizeAs(last.law().signals());
        assertThat(last.law().gain()[0][last.law().signals().indexOf("y - setpoint")])
                .isPositive();
        assertThat(RunLog.read(log)
                        .ofType(Event.Answered.class)
                        .map(Event.Answered::measurement)
                        .toIterable())
                .containsExactlyElementsOf(sent);
    }

    @Test
    void aSubscriberThatBlocksHoldsUpNeitherTheLoopNorAnother() {
        ControlRun run = heater().build().newRun();
        CompletableFuture<Void> released = new CompletableFuture<>();
        run.events().subscribe(event -> released.join());
        CompletableFuture<List<Event>> heard = run.events().collectList().toFuture();

        Flux.range(0, 50)
                .map(t -> Measurement.of(t, t == 20 ? Double.NaN : 0))
                .transform(run)
                .blockLast();

        assertThat(heard.join()).anyMatch(Event.Designed.class::isInstance).anyMatch(Event.Alarm.class::isInstance);
        released.complete(null);
        StepVerifier.create(Flux.just(Measurement.of(0, 0)).transform(run))
                .verifyErrorMatches(e -> e.getMessage().contains("only once"));
    }

    @Test
    void aResumedRunHasItsSnapshotAtOnceAndRefusesOtherSettings() {
        Flux<Measurement> measurements = Flux.range(0, 30).map(t -> Measurement.of(t, Math.sin(t)));
        ControlRun first = heater().build().resumingFrom(log).newRun();
        measurements.transform(first).blockLast();
        ControlRun second = heater().build().resumingFrom(log).newRun();
        Flux.<Measurement>empty().transform(second).blockLast();

        assertThat(second.snapshot().orElseThrow().law().gain())
                .isDeepEqualTo(first.snapshot().orElseThrow().law().gain());
        StepVerifier.create(measurements.transform(heater().seed(2).build().resumingFrom(log)))
                .verifyErrorMatches(e -> e.getMessage().contains("seed"));
    }

    @Test
    void aLogHasItsReversionsAndOneThatIsMissingFails() {
        assertThat(RunLog.read(Path.of("replay-data/behind"))
                        .ofType(Event.Reverted.class)
                        .blockLast()
                        .snapshot()
                        .law()
                        .gain())
                .isDeepEqualTo(new double[][] {{0.6, 0.6}});
        StepVerifier.create(RunLog.read(log.resolve("absent"))).verifyError(IllegalArgumentException.class);
    }
}
