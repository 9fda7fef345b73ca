package dev.dualctl.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.AdaptiveController;
import dev.dualctl.Measurement;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.log.Sink;
import dev.dualctl.internal.update.Design;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Launched;
import dev.dualctl.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;

/** {@code demo}, and the commands that read its log. */
class LogCommandsTest {
    /** The regret of the paper's plant from the CSV alone, with the Riccati equation iterated to its fixed point. */
    private static final String REGRET = """
            import csv, math, sys
            rows = [[float(r[k]) for k in ("position", "velocity", "force")] for r in csv.DictReader(open(sys.argv[1]))]
            a, b, c = 1.0, 0.0, 1.0
            for _ in range(10000):
                k1, k2 = 1.2 * b / (1 + c), (b + c) / (1 + c)
                a, b, c = (1 + 1.44 * a - (1 + c) * k1 * k1, 1.2 * (a + b) - (1 + c) * k1 * k2,
                           1 + a + 2 * b + c - (1 + c) * k2 * k2)
            cost = math.fsum(v * v for row in rows for v in row)
            twin, (p, v) = 0.0, rows[0][:2]
            for (x, y, u), (x2, y2, _) in zip(rows, rows[1:] + rows[:1]):
                best = -k1 * p - k2 * v
                twin += p * p + v * v + best * best
                p, v = 1.2 * p + v + (x2 - 1.2 * x - y), v + best + (y2 - y - u)
            print(cost, cost - len(rows) * 0.09 * (a + c), cost - twin)
            """;

    @TempDir
    static Path demo;

    private static JsonNode demoResult;

    @TempDir
    Path home;

    @BeforeAll
    static void runTheDemo() {
        demoResult = Cli.run("demo", "--log", demo, "--json").json();
    }

    @Test
    void theDemoRunsItsHorizonAndReplays() {
        assertThat(demoResult.get("steps").asLong()).isEqualTo(5_000);
        JsonNode replay = Cli.run("replay", demo, "--redesign", "--json").json();
        assertThat(replay.get("identical").asBoolean()).isTrue();
        assertThat(replay.get("steps").asLong())
                .isEqualTo(replay.get("redesignedSteps").asLong())
                .isEqualTo(5_000);
        Cli.run("demo", "--log", demo).assertRefused("already holds a log");
    }

    @Test
    void theDemosLoopWithDeadTimeIsRunBesideItsPidAndLqg() {
        JsonNode loop = demoResult.get("deadTime");
        double best = loop.get("lqgCost").asDouble();

        assertThat(loop.get("identical").asBoolean()).isTrue();
        assertThat(loop.get("cost").asDouble() / best).isBetween(0.9, 1.15);
        assertThat(loop.get("pidCost").asDouble() / best).isBetween(1.0, 1.3);
        assertThat(Path.of(loop.get("report").asText())).content().contains("tuned PID", "Load step", "Step response");
    }

    @Test
    void regretAgreesWithASeparateComputationFromTheExport() throws IOException {
        Path csv = Files.writeString(
                home.resolve("run.csv"), Cli.run("export", demo).out());
        JsonNode regret = Cli.run("regret", demo, "--plant", "simulators/paper.yaml", "--json")
                .json();
        try (Launched python = Launched.program(Outside.tool("python3"), "-c", REGRET, csv)) {
            String[] expected = python.finish().out().strip().split(" ", -1);
            List<String> fields = List.of("cost", "regret", "pairedRegret");
            for (int i = 0; i < fields.size(); i++) {
                assertThat(regret.get(fields.get(i)).asDouble())
                        .isCloseTo(Double.parseDouble(expected[i]), within(1e-9));
            }
        }
        assertThat(regret.get("pairedRegret")).isEqualTo(demoResult.get("pairedRegret"));
    }

    @Test
    void withoutAPlantRegretIsLabelledAsEstimated() {
        JsonNode regret = Cli.run("regret", demo, "--json").json();
        assertThat(regret.get("estimated").asBoolean()).isTrue();
        assertThat(regret.get("optimalCost").asDouble())
                .isCloseTo(demoResult.get("optimalCost").asDouble(), within(0.1));
        assertThat(Cli.run("regret", demo).out()).startsWith("Estimated");
        Cli.run("regret", demo, "--plant", "simulators/quadrotor.yaml").assertRefused("states=12");
    }

    @Test
    void replayNamesAnInputThatIsOffByOneBit() {
        Cli replay = Cli.run("replay", "--json", forged(entry -> {
            if (entry instanceof Entry.Step step && step.action.step == 1234) {
                step.action.input[0] = Math.nextUp(step.action.input[0]);
            }
            return entry;
        }));
        assertThat(replay.status()).isEqualTo(1);
        assertThat(replay.out()).contains("\"identical\":false", "\"step\":1234", "force");
    }

    @Test
    void aLogFromAnotherEstimatorStillReplaysAndRedesignNamesWhereItParts() {
        Path log = forged(entry -> entry instanceof Entry.Designed designed && designed.step() == 20
                ? new Entry.Designed(withOtherEstimate(designed.design()), 20)
                : entry);
        assertThat(Cli.run("replay", log).status()).isZero();
        Cli redesign = Cli.run("replay", log, "--redesign");
        assertThat(redesign.status()).isEqualTo(1);
        assertThat(redesign.out()).contains("first at step 20: the estimate differs");
    }

    @Test
    void aDamagedLogYieldsItsGoodRecordsAndFails() throws IOException {
        Path log = forged(entry -> entry);
        try (Stream<Path> files = Files.list(log)) {
            Path file = files.filter(name -> name.toString().endsWith(".cq4"))
                    .findFirst()
                    .orElseThrow();
            byte[] bytes = Files.readAllBytes(file);
            bytes[250_000] ^= 4;
            Files.write(file, bytes);
        }
        Cli export = Cli.run("export", log);
        long rows = export.out().lines().count() - 1;
        assertThat(rows).isBetween(1_000L, 4_000L);
        assertThat(Cli.run("export", demo).out()).startsWith(export.out());
        for (Cli command : List.of(export, Cli.run("replay", log, "--json"), Cli.run("regret", log, "--json"))) {
            assertThat(command.status()).isEqualTo(1);
            assertThat(command.err()).containsPattern("record \\d+ is bad");
            assertThat(command.out()).containsAnyOf("\"steps\":" + rows + ",", "t,position");
        }
        for (Cli command : List.of(Cli.run("fit", log), Cli.run("replay", log, "--what-if", "config/paper.yaml"))) {
            assertThat(command.status()).isEqualTo(1);
            assertThat(command.err()).containsOnlyOnce("is bad");
            assertThat(command.out()).containsAnyOf((rows - 1) + " pairs", rows + " steps");
        }
    }

    @Test
    void exportKeepsNamesAsTextAndLeavesOutRefusedFramesUnlessAsked() {
        String config = "{states: ['=A1', cost], inputs: ['u, v'], cost: {Q: 1, R: 1}}";
        Flux.just(Measurement.of(7, 0.1, -2), Measurement.of(8, 1))
                .transform(AdaptiveController.fromYaml(config).loggingTo(home))
                .blockLast();
        assertThat(Cli.run("export", home).out())
                .hasLineCount(2)
                .startsWith("t,'=A1,cost,\"u, v\",step,seconds,cost_,")
                .contains("\n7,0.1,-2,");
        assertThat(Cli.run("export", home, "--all-frames").out())
                .hasLineCount(3)
                .contains("\n8,,,", "expected 2 numbers");
        Cli.run("regret", home).assertRefused("--plant");
    }

    @Test
    void exportReportAndFitTakeARange() throws IOException {
        List<String> all = Cli.run("export", demo).out().lines().toList();
        Cli part = Cli.run("export", demo, "--from", 1_000, "--to", 1_999);
        assertThat(part.out().lines().skip(1)).containsExactlyElementsOf(all.subList(1_001, 2_001));
        assertThat(part.err()).isEmpty();
        String seconds = all.get(3_001).split(",", -1)[5];
        assertThat(Cli.run("export", demo, "--from", seconds + "s", "--to", "2200-01-01")
                        .out()
                        .lines()
                        .skip(1))
                .containsExactlyElementsOf(all.subList(3_001, 5_001));
        assertThat(Cli.run("fit", demo, "--from", 1_000, "--to", 1_999).out()).contains("999 pairs");
        assertThat(Cli.run("report", demo, "--from", 1_000, "--to", 1_999, "-o", home.resolve("part.html"))
                        .status())
                .isZero();
        assertThat(home.resolve("part.html")).content().contains("from step 1,000", "the run goes on");

        Cli.run("export", demo, "--from", 6_000).assertRefused("no step from 6000", "it has steps 0 to 4999");
        Cli.run("export", demo, "--to", "2001-02-03 04:05+01:00").assertRefused("no step up to");
        Cli.run("export", demo, "--from", "noon").assertRefused("--from", "90min");
        Cli.run("fit", "replay-data/heater-experiment.csv", "--to", 5).assertRefused("for the log of a run");
    }

    @Test
    void aMissingLogIsRefusedAndNotCreated() {
        for (String command : List.of("replay", "regret", "export")) {
            Cli.run(command, home.resolve("absent")).assertRefused("absent", "no such log");
            Cli.run(command, home).assertRefused("holds no log");
            Cli.run(command, "pom.xml").assertRefused("a log is a folder");
        }
        assertThat(home).isEmptyDirectory();
    }

    @Test
    void everyRecordedRunStillReplays() throws IOException {
        try (Stream<Path> folders = Files.list(Path.of("replay-data"))) {
            assertThat(folders.filter(Files::isDirectory)).isNotEmpty().allSatisfy(log -> {
                JsonNode replay = Cli.run("replay", log, "--json").json();
                assertThat(replay.get("identical").asBoolean()).isTrue();
                assertThat(replay.get("steps").asLong()).isGreaterThan(100);
            });
        }
    }

    /** The demo's log, altered, with good checksums. */
    private Path forged(UnaryOperator<Entry> change) {
        try (LogReader reader = LogReader.open(demo);
                LogFolder folder = LogFolder.create(home);
                Sink sink = folder.begin(reader.header())) {
            reader.forEach(entry -> sink.offer(change.apply(entry)));
        }
        return home;
    }

    private static Design withOtherEstimate(Design design) {
        Estimate was = design.estimate().orElseThrow();
        Estimate other = new Estimate(was.theta().times(1.001), was.root(), was.noise(), was.samples(), was.affine());
        return new Design(
                design.requestedAt(),
                design.cause(),
                design.outcome(),
                Optional.of(other),
                design.law(),
                design.gap(),
                design.iterations(),
                design.remark());
    }
}
