package dev.dualctl.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.analysis.Redesign;
import dev.dualctl.internal.analysis.Replay;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.log.Sink;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FaultSimulationTest {
    private static final int RUNS = Integer.getInteger("faultRuns", 320);
    private static final int RUNS_PER_REDESIGN = 5;
    private static final int RUNS_PER_REAL_LOG = 51;

    private static final String LIMITS = "limits: {input: {min: -30, max: 30, rate: 20}, state: {min: -8, max: 8}}\n";
    private static final String REAL_TIME = "timing: {period: 1ms}\n";
    private static final String OUTPUTS =
            "outputs: 2\ninputs: 1\ncost: {Q: 1, R: 1}\nhistory: 4\nstart: {pid: {kp: [[0.5, 1.2]], ki: [[0.01, 0]]}, steps: 60}\n"
                    + REAL_TIME + LIMITS.replace("state", "output");
    private static final List<Settings> SETTINGS = Stream.concat(
                    Stream.of(
                                    "",
                                    REAL_TIME,
                                    REAL_TIME + LIMITS,
                                    LIMITS + "history: 1\nstrategy: naive",
                                    REAL_TIME + "setpoint: [1, -0.2]\nforgetting: 0.99",
                                    REAL_TIME + LIMITS + "history: 2\nstrategy: certainty-equivalence",
                                    REAL_TIME + "strategy: thompson")
                            .map(keys -> Served.PAPER + keys),
                    Stream.of(OUTPUTS))
            .map(text -> ControllerFile.parse(text, Path.of("simulated")).settings())
            .toList();

    @TempDir
    Path logs;

    @Test
    void whateverGoesWrongEveryInputIsFiniteAndWithinLimitsAndTheRunReplays() {
        PlantFile plant = PlantFile.read(Path.of("simulators/paper.yaml"));
        Set<String> met = new HashSet<>();
        for (int seed = 0; seed < RUNS; seed++) {
            Settings settings =
                    SETTINGS.get(seed % SETTINGS.size()).toBuilder().seed(seed).build();
            FaultSimulation simulation = new FaultSimulation(settings, plant.plant(seed), seed);
            try {
                simulation.play();
                check(settings, simulation.log, seed);
                List<Entry> trimmed = FaultSimulation.fromLastCheckpoint(simulation.log);
                if (trimmed.size() < simulation.log.size() && seed % RUNS_PER_REAL_LOG != 0) {
                    check(settings, trimmed, seed);
                }
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
            }
            simulation.log.forEach(entry -> met.add(kind(entry)));
        }
        assertThat(met)
                .contains(
                        "superseded",
                        "refused",
                        "interrupted",
                        "Gap",
                        "Resumed",
                        "Changed",
                        "Checkpoint",
                        "PLANNED",
                        "STALE",
                        "FAILED",
                        "hung");
    }

    private void check(Settings settings, List<Entry> log, int seed) {
        Replay replay = new Replay(settings, FaultSimulation.parser(settings));
        Redesign redesign = new Redesign(settings, FaultSimulation.parser(settings));
        Consumer<Entry> checks = seed % RUNS_PER_REDESIGN == 0 ? replay.andThen(redesign) : replay;
        if (seed % RUNS_PER_REAL_LOG == 0) {
            throughChronicle(settings, log, checks, logs.resolve("run-" + seed));
        } else {
            log.forEach(checks);
        }
        assertThat(replay.firstDifference()).isEmpty();
        assertThat(redesign.firstDifference()).isEmpty();
    }

    private static void throughChronicle(Settings settings, List<Entry> log, Consumer<Entry> checks, Path path) {
        try (LogFolder folder = LogFolder.create(path);
                Sink sink = folder.begin(Entry.Header.of(settings, ""))) {
            log.forEach(sink::offer);
        }
        try (LogReader reader = LogReader.open(path)) {
            reader.forEach(checks);
            assertThat(reader.ended()).isTrue();
        }
    }

    private static String kind(Entry entry) {
        if (entry instanceof Entry.Step step) {
            return step.superseded
                    ? "superseded"
                    : !step.usable() ? "refused" : step.sample.interrupted ? "interrupted" : "";
        }
        if (entry instanceof Entry.Designed designed) {
            return designed.design().remark().contains("hung")
                    ? "hung"
                    : designed.design().outcome().name();
        }
        return entry.getClass().getSimpleName();
    }
}
