package dev.dualctl.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.AdaptiveController;
import dev.dualctl.ControlRun;
import dev.dualctl.Event;
import dev.dualctl.Measurement;
import dev.dualctl.RunLog;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.log.LogLimit;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.log.Sink;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;

/** Resuming, above all of logs that this release did not write. */
class ResumeTest {
    private static final int STEPS = 30_000;

    @TempDir
    Path home;

    private final ControllerFile config = ControllerFile.parse(Served.PAPER, Path.of("test"));
    private final Plant plant = Served.plant(1);
    private long t;

    @Test
    void aLogOfFormat1IsResumedInTheNewestAndStaysWhole() throws IOException {
        Path log = copyOfRecorded("rough");
        t = 1_000;
        resume(configurationOf(log), log, 200);

        JsonNode replay = Cli.run("replay", log, "--json").json();
        assertThat(replay.get("steps").asInt()).isEqualTo(499);
        assertThat(replay.get("uncheckedSteps").asInt()).isZero();
        assertThat(Cli.run("export", log).out())
                .startsWith(Cli.run("export", "replay-data/rough").out());
    }

    /** The plant is that of {@code resting} in replay-data/record.py, at rest as the log leaves it. */
    @Test
    void aTrimmedLogOfRelease2IsResumedWithoutUpsettingItsRestingHeater() throws IOException {
        Path log = copyOfRecorded("resting");
        assertThat(Cli.run("replay", log, "--json").json().get("firstStep").asInt())
                .isPositive();
        AdaptiveController controller =
                AdaptiveController.fromYaml(configurationOf(log).resolved()).resumingFrom(log);
        Heater heater = new Heater();

        Flux.range(1_050, 900)
                .map(step -> Measurement.of(step, heater.reading()).withSetpoint(step < 1_650 ? 60 : 63))
                .transform(controller)
                .doOnNext(command -> heater.step(command.input()[0]))
                .blockLast();

        assertThat(heater.temperatures.subList(0, 600))
                .as("within the tolerance while the setpoint stays")
                .allSatisfy(temperature -> assertThat(temperature).isCloseTo(60, within(0.5)));
        assertThat(heater.temperatures.subList(750, 900))
                .as("at the next setpoint")
                .allSatisfy(temperature -> assertThat(temperature).isCloseTo(63, within(0.5)));
        assertThat(Cli.run("replay", log, "--json").json().get("identical").asBoolean())
                .isTrue();
    }

    /** The plant is that of {@code room} and {@code trimmed}, which ended at their horizon. */
    @ParameterizedTest
    @CsvSource({"room, 21.9", "trimmed, 21"})
    void theRoomsOfRelease2GoOnAtRestAndThroughAStep(String name, double level) throws IOException {
        Path log = copyOfRecorded(name);
        AdaptiveController controller = AdaptiveController.fromYaml(
                        configurationOf(log).resolved().replace("horizon: 300", "horizon: 600"))
                .resumingFrom(log);
        List<Event.Answered> logged = RunLog.read(log)
                .ofType(Event.Answered.class)
                .takeLast(2)
                .collectList()
                .block();
        Deque<Double> pipe = logged.stream()
                .map(step -> step.command().input()[0])
                .collect(Collectors.toCollection(ArrayDeque::new));
        List<Double> levels = new ArrayList<>(List.of(level));
        Random noise = new Random(1);
        Flux.range(300, 300)
                .map(step -> Measurement.of(step, levels.get(levels.size() - 1) + 0.02 * noise.nextGaussian())
                        .withDisturbances(5)
                        .withSetpoint(step < 450 ? level : 20.5))
                .transform(controller)
                .doOnNext(command -> {
                    pipe.add(command.input()[0]);
                    double last = levels.get(levels.size() - 1);
                    levels.add(last + (12 + 0.2 * pipe.remove() - last) / 8);
                })
                .blockLast();
        assertThat(levels.subList(0, 150)).allSatisfy(value -> assertThat(value).isCloseTo(level, within(0.2)));
        assertThat(levels.subList(150, 300))
                .allSatisfy(value -> assertThat(value).isBetween(20.3, level + 0.2));
        assertThat(levels.subList(190, 300))
                .allSatisfy(value -> assertThat(value).isCloseTo(20.5, within(0.1)));
        assertThat(Cli.run("replay", log, "--json").json().get("identical").asBoolean())
                .isTrue();
    }

    /** The plant is the paper's, which is unstable, and the log is of format 1. */
    @Test
    void theRunOfRelease1GoesOnAtRestAndThroughAStep() throws IOException {
        Path log = copyOfRecorded("paper");
        AdaptiveController controller = AdaptiveController.fromYaml(
                        configurationOf(log).resolved().replace("horizon: 500", "horizon: 1100"))
                .resumingFrom(log);
        List<Double> errors = new ArrayList<>();
        Flux.range(500, 600)
                .map(step -> {
                    errors.add(plant.state()[0] - (step < 800 ? 0 : 5));
                    Measurement now = Measurement.of(step, plant.state());
                    return step < 800 ? now : now.withSetpoint(5, -1);
                })
                .transform(controller)
                .doOnNext(command -> plant.step(command.input()))
                .blockLast();
        assertThat(errors.subList(0, 300)).allMatch(error -> Math.abs(error) < 3);
        assertThat(errors.subList(310, 600)).allMatch(error -> Math.abs(error) < 3);
    }

    private static final class Heater {
        private final List<Double> temperatures = new ArrayList<>();
        private final Deque<Double> delayed = new ArrayDeque<>(List.of(50.0, 50.0, 50.0));
        private final Random noise = new Random(1);
        private double element = 60;
        private double temperature = 60;

        double reading() {
            return temperature + 0.05 * noise.nextGaussian();
        }

        void step(double input) {
            delayed.add(input);
            element += (20 + 0.8 * delayed.remove() - element) / 5;
            temperature += (element - temperature) / 30;
            temperatures.add(temperature);
        }
    }

    @Test
    void withAnotherReleasesCheckpointsAWholeLogIsGoneThroughAndGivesTheSameBits() {
        Path log = withForeignCheckpoints();
        resume(config, log, 500);
        assertThat(Cli.run("replay", log, "--redesign", "--json")
                        .json()
                        .get("redesignedSteps")
                        .asInt())
                .isEqualTo(STEPS + 500);
    }

    @Test
    void andATrimmedOneStillReplaysAndGoesOnUnderItsLastLaw() throws IOException {
        Path log = withForeignCheckpoints();
        try (Stream<Path> files = Files.list(log)) {
            for (Path file :
                    files.filter(name -> name.toString().endsWith(".cq4")).toList()) {
                Files.delete(file);
            }
        }
        Summary summary = resume(config, log, 2_000);

        JsonNode replay = Cli.run("replay", log, "--json").json();
        assertThat(replay.get("firstStep").asInt()).isPositive();
        assertThat(replay.get("uncheckedSteps").asInt()).isEqualTo(75);
        assertThat(summary.steps()).isEqualTo(STEPS + 2_000);
        JsonNode regret = Cli.run("regret", log, "--plant", "simulators/paper.yaml", "--json")
                .json();
        assertThat(regret.get("pairedRegret").asDouble())
                .isLessThan(0.02 * regret.get("cost").asDouble());
        assertThat(summary.cost() / summary.steps())
                .isCloseTo(regret.get("optimalCost").asDouble(), within(0.05));
    }

    @Test
    void aPauseDoesNotCountTowardsTheAgeLimitSinceOnlyTheCalendarKnowsIt() {
        LogLimit month = new LogLimit(OptionalLong.empty(), Optional.of(Duration.ofDays(30)));
        Entry.Header now = Entry.Header.of(config.settings(), config.resolved());
        Entry.Header early = new Entry.Header(
                now.build(), Instant.EPOCH, now.seed(), now.states(), now.inputs(), now.configuration());
        try (LogFolder folder = LogFolder.create(home, month);
                Run run = new Run(config.settings(), config.timing())) {
            run.logTo(folder.begin(early), Duration.ZERO);
            control(run, 100);
        }
        for (int part = 0; part < 2; part++) {
            try (LogFolder folder = LogFolder.reopen(home, month);
                    Run run = new Run(config.settings(), config.timing())) {
                run.rebuild(folder, ControllerFile::settingsOf, Optional.empty());
                run.logTo(folder, config.resolved());
                control(run, 100);
            }
        }
        assertThat(Cli.run("replay", home, "--json").json().get("steps").asInt())
                .isEqualTo(300);
    }

    @Test
    void anAlarmThatStillStandsIsRaisedAgain() {
        AdaptiveController controller = AdaptiveController.fromYaml(Served.PAPER + "limits: {state: {max: 5}}")
                .resumingFrom(home);
        for (int part = 0; part < 2; part++) {
            ControlRun run = controller.newRun();
            CompletableFuture<List<String>> alarms = run.events()
                    .ofType(Event.Alarm.class)
                    .map(Event.Alarm::kind)
                    .collectList()
                    .toFuture();
            Flux.range(5 * part, 5)
                    .map(step -> Measurement.of(step, 9, 0))
                    .transform(run)
                    .blockLast();
            assertThat(alarms.join()).containsOnlyOnce("state-limit");
        }
    }

    private Path copyOfRecorded(String name) throws IOException {
        Path recorded = Path.of("replay-data");
        try (Stream<Path> files = Files.walk(recorded.resolve(name))) {
            for (Path file : files.toList()) {
                Files.copy(file, home.resolve(recorded.relativize(file)));
            }
        }
        return home.resolve(name);
    }

    private static ControllerFile configurationOf(Path log) {
        try (LogReader reader = LogReader.open(log)) {
            return ControllerFile.parse(reader.header().configuration(), log);
        }
    }

    /** A log of two segments, whose checkpoints cannot be read. */
    private Path withForeignCheckpoints() {
        Path log = home.resolve("log");
        try (LogFolder folder = LogFolder.create(log, new LogLimit(OptionalLong.of(12_000_000), Optional.empty()));
                Run run = new Run(config.settings(), config.timing())) {
            Sink sink = folder.begin(Entry.Header.of(config.settings(), config.resolved()));
            run.logTo(
                    new Sink() {
                        @Override
                        public boolean offer(Entry entry) {
                            return sink.offer(
                                    entry instanceof Entry.Checkpoint own
                                            ? new Entry.Checkpoint(
                                                    own.steps(),
                                                    own.cost(),
                                                    own.designs(),
                                                    own.nanos(),
                                                    own.paused(),
                                                    own.at(),
                                                    own.law(),
                                                    own.configuration(),
                                                    Optional::empty)
                                            : entry);
                        }

                        @Override
                        public boolean asksForCheckpoint() {
                            return sink.asksForCheckpoint();
                        }

                        @Override
                        public void close() {
                            sink.close();
                        }
                    },
                    Duration.ZERO);
            control(run, STEPS);
        }
        return log;
    }

    private Summary resume(ControllerFile file, Path log, int steps) {
        try (LogFolder folder = LogFolder.reopen(log, LogLimit.NONE);
                Run run = new Run(ControllerFile.settingsOf(file.resolved()), file.timing())) {
            run.rebuild(folder, ControllerFile::settingsOf, Optional.empty());
            run.logTo(folder, file.resolved());
            return control(run, steps);
        }
    }

    private Summary control(Run run, int steps) {
        Frame frame = new Frame(2, 1);
        Flux<Frame> frames = Flux.range(0, steps).hide().map(unused -> {
            plant.measure(frame.sample.reset(t++));
            frame.arrived = System.nanoTime();
            return frame;
        });
        run.pipeline().answer(frames, action -> plant.step(action.input)).blockLast();
        return run.end("test");
    }
}
