package dev.dualctl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;

class AdaptiveControllerTest {
    private static final String GAIN_ONLY = """
            states: 2
            inputs: 1
            cost: {Q: 1, R: 1}
            start: {gain: [[0.5, 1.25]], steps: 20, probe: 0}
            """;

    @TempDir
    Path log;

    @Test
    void itControlsAPlantToTheHorizonAndItsLogReplays() {
        Plant plant = PlantFile.read(Path.of("simulators/paper.yaml")).plant(1);
        AdaptiveController controller =
                AdaptiveController.fromFile(Path.of("config/paper.yaml")).loggingTo(log);

        Flux<Command> commands = Flux.range(0, 1_000_000)
                .map(t -> Measurement.of(t, plant.state()))
                .transform(controller)
                .doOnNext(command -> plant.step(command.input()));

        StepVerifier.create(commands).expectNextCount(5_000).verifyComplete();
        assertThat(Cli.run("replay", log, "--redesign", "--json")
                        .json()
                        .get("ended")
                        .asBoolean())
                .isTrue();
        assertThat(Cli.run("regret", log, "--plant", "simulators/paper.yaml", "--json")
                        .json()
                        .get("pairedRegret")
                        .asDouble())
                .isBetween(0.0, 500.0);
    }

    @Test
    void itAsksForNoMeasurementBeforeItsCommandIsWanted() {
        long[] taken = new long[1];
        Flux<Measurement> measurements = Flux.generate(sink -> sink.next(Measurement.of(taken[0]++, 2, 4)));
        StepVerifier.create(measurements.transform(AdaptiveController.fromYaml(GAIN_ONLY)), 0)
                .thenRequest(2)
                .expectNext(new Command(0, new double[] {-6}, null), new Command(1, new double[] {-6}, null))
                .then(() -> assertThat(taken[0]).isEqualTo(2))
                .thenCancel()
                .verify();
    }

    @Test
    void aBadMeasurementGetsAnErrorAndTheLastInputAndTheStreamGoesOn() {
        List<Command> commands = Flux.just(
                        Measurement.of(0, 2, 4),
                        Measurement.of(1, 2),
                        Measurement.of(2, Double.NaN, 0),
                        Measurement.of(3, 2, 4).withApplied(1, 2),
                        Measurement.of(4, 2, 4).withApplied(-6).withSetpoint(2, 0))
                .transform(AdaptiveController.fromYaml(GAIN_ONLY))
                .collectList()
                .block();
        assertThat(commands)
                .extracting(command -> command.error().isPresent())
                .containsExactly(false, true, true, true, false);
        assertThat(commands).extracting(command -> command.input()[0]).containsExactly(-6.0, -6.0, -6.0, -6.0, -5.0);
    }

    @Test
    void eachSubscriptionIsARunOfItsOwnOnWhateverThread() {
        Flux<Command> commands = Flux.range(0, 200)
                .map(t -> Measurement.of(t, Math.sin(t), Math.cos(3.0 * t)))
                .transform(AdaptiveController.fromYaml(GAIN_ONLY.replace("probe: 0", "probe: 1")));
        assertThat(commands.publishOn(Schedulers.parallel()).collectList().block())
                .isEqualTo(commands.subscribeOn(Schedulers.parallel())
                        .collectList()
                        .block());
    }

    @Test
    void aCancellationDuringAStepOrAnErrorEndsTheLogInGoodOrder() {
        Sinks.Many<Measurement> plant = Sinks.many().multicast().directBestEffort();
        AdaptiveController controller = AdaptiveController.fromYaml(GAIN_ONLY);
        plant.asFlux()
                .transform(controller.loggingTo(log.resolve("cancelled")))
                .take(2, false)
                .subscribe();
        StepVerifier.create(plant.asFlux().transform(controller.loggingTo(log.resolve("failed"))))
                .then(() -> Flux.range(0, 3)
                        .subscribe(
                                t -> plant.tryEmitNext(Measurement.of(t, 1, 1)).orThrow()))
                .expectNextCount(3)
                .then(() ->
                        plant.tryEmitError(new IllegalStateException("sensor")).orThrow())
                .verifyErrorMessage("sensor");

        assertThat(Cli.run("replay", log.resolve("cancelled"), "--json").out())
                .contains("\"steps\":2", "\"ended\":true");
        assertThat(Cli.run("replay", log.resolve("failed"), "--json").out()).contains("\"steps\":3", "\"ended\":true");
    }

    @Test
    void aCancellationThatInterruptsTheThreadStillEndsAndFlushesTheLog() {
        Flux.range(0, 10)
                .map(t -> Measurement.of(t, 1, t))
                .transform(AdaptiveController.fromYaml(GAIN_ONLY).loggingTo(log))
                .doOnNext(command -> Thread.currentThread().interrupt())
                .take(5, false)
                .subscribe();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(Cli.run("replay", log, "--json").out()).contains("\"steps\":5", "\"ended\":true");
    }

    @Test
    void aBadConfigurationOrAnExistingLogIsRefused() {
        assertThatThrownBy(() -> AdaptiveController.fromYaml(GAIN_ONLY + "horizn: 5"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(":5: horizn");
        Flux<Command> commands = Flux.just(Measurement.of(0, 1, 1))
                .transform(AdaptiveController.fromYaml(GAIN_ONLY).loggingTo(log));
        commands.blockLast();
        StepVerifier.create(commands).verifyErrorMatches(e -> e.getMessage().contains("already holds a log"));
    }

    @Test
    void theBuilderKeepsASignBesideAModelFileAndSetsTheOtherHints(@TempDir Path folder) throws IOException {
        Path model = Files.writeString(folder.resolve("model.yaml"), "{A: 0.5, B: -1}");
        AdaptiveController controller = AdaptiveController.builder()
                .states("x")
                .inputs("u")
                .stateTolerance(1)
                .inputTolerance(1)
                .priorSign(new double[][] {{-1}})
                .prior(new double[][] {{0.9}}, new double[][] {{-3}}, 0.3)
                .prior(model)
                .startInput(4)
                .startMove(2)
                .valid(new double[] {Double.NEGATIVE_INFINITY}, new double[] {9})
                .build();
        Flux.just(Measurement.of(0, 1)).transform(controller.loggingTo(log)).blockLast();

        assertThat(ControllerFile.settingsOfLog(log)).isEqualTo(ControllerFile.settingsOf("""
                {states: [x], inputs: [u], cost: {Q: 1, R: 1}, prior: {A: 0.5, B: -1, sign: -1},
                 start: {input: 4, move: 2}, valid: {max: 9}}
                """));
    }

    @Test
    void aMeasurementKeepsItsValuesWhenTheArrayChanges() {
        double[] state = {1, 2};
        Measurement measurement = Measurement.of(0, state);
        state[0] = measurement.state()[1] = 9;
        assertThat(measurement).isEqualTo(Measurement.of(0, 1, 2)).hasSameHashCodeAs(Measurement.of(0, 1, 2));
    }
}
