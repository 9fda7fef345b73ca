package dev.dualctl.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Launched;
import dev.dualctl.testing.Outside;
import dev.dualctl.testing.PlantSocket;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code run} as a real process: with outside plants, signals, {@code kill -9} and a disk that fails. */
class RunIT {
    private static final int KILLS = Integer.getInteger("kills", 3);

    @TempDir
    Path home;

    private final Plant plant = PlantFile.read(Path.of("simulators/paper.yaml")).plant(1);
    private final Noise dice = new Noise(1, Noise.Stream.SCENARIO);

    /** The inputs that the plant received, by t. */
    private final Map<Long, Double> received = new HashMap<>();

    private long t;

    @Test
    void thePythonPlantReplaysIdenticallyOnJdk17And25() throws IOException {
        try (Launched run = run("horizon: 5000");
                Launched python =
                        Launched.program(Outside.tool("python3"), "simulators/plant.py", "127.0.0.1:" + run.port())) {
            assertThat(python.finish()).isEqualTo(new Cli(0, "5000 steps\n", ""));
            assertThat(run.finish().json().get("steps").asInt()).isEqualTo(5_000);
        }
        for (int release : new int[] {17, 25}) {
            // With --redesign it does the plain replay too.
            try (Launched replay = Launched.program(
                    java(release), "-jar", "target/dualctl.jar", "replay", log(), "--redesign", "--json")) {
                JsonNode result = replay.finish().json();
                assertThat(result.get("identical").asBoolean()).isTrue();
                assertThat(result.get("redesignedSteps").asInt()).isEqualTo(5_000);
            }
        }
    }

    @Test
    void inLockStepEveryInputThatThePlantReceivedSurvivesAKillAndTheRunResumes() throws IOException {
        for (int kill = 0; kill < KILLS; kill++) {
            try (Launched run = kill == 0 ? run("") : run("", "--resume")) {
                controlUntilKilled(run);
            }
            assertThat(loggedInputs()).containsAllEntriesOf(received);
            assertThat(replay().get("ended").asBoolean()).isFalse();
        }
        try (Launched run = run("", "--resume");
                PlantSocket socket = new PlantSocket(run.port())) {
            socket.steps(plant, t, t + 100);
            Cli.run("run", home.resolve("controller.yaml"), "--log", log(), "--resume")
                    .assertRefused("in use");

            JsonNode summary = run.terminate().json();
            assertThat(summary.get("ended").asText()).isEqualTo("signal");
            assertThat(summary.get("steps")).isEqualTo(replay().get("steps"));
            assertThat(summary.get("steps").asLong()).isBetween(received.size() + 100L, received.size() + 100L + KILLS);
            assertThat(replay().get("ended").asBoolean()).isTrue();
        }
    }

    @Test
    void inRealTimeAKillLosesOnlyTheTailAndTheRunResumesWithTheSimulator() throws IOException {
        String timing = "timing: {period: 2ms}";
        try (Launched run = run(timing)) {
            controlUntilKilled(run);
        }
        Map<Long, Double> logged = loggedInputs();
        logged.remove(t - 1);
        assertThat(received).containsAllEntriesOf(logged);
        assertThat(logged.keySet()).allMatch(step -> step < logged.size());

        long before = replay().get("steps").asLong();
        try (Launched run = run(timing, "--resume")) {
            Path calm = Files.writeString(
                    home.resolve("calm.yaml"), "{A: [[0.5, 1], [0, 0.5]], B: [[0], [1]], noise: 0.09}");
            Cli.run("simulate", calm, "--connect", run.port(), "--period", "2ms", "--steps", 100, "--json")
                    .json();
            JsonNode summary = run.terminate().json();
            assertThat(summary.get("steps").asLong()
                            + summary.get("supersededFrames").asLong())
                    .isEqualTo(before + 100);
            assertThat(summary.get("steps")).isEqualTo(replay().get("steps"));
        }
    }

    @Test
    void whenTheLogCanNoLongerBeWrittenControlGoesOnWithAFaultAndExitStatusOne() throws IOException {
        // No file may grow beyond 1,200 blocks of 512 bytes.
        String limited = "ulimit -f 1200 && exec \"$@\"";
        try (Launched run = Launched.program(
                        "sh",
                        "-c",
                        limited,
                        "sh",
                        Launched.JAVA,
                        "-jar",
                        "target/dualctl.jar",
                        "run",
                        config("horizon: 12000"),
                        "--log",
                        log());
                PlantSocket socket = new PlantSocket(run.port())) {
            socket.steps(plant, 0, 12_000);
            Cli result = run.finish();
            assertThat(result.status()).isEqualTo(1);
            assertThat(result.err()).contains("FAULT: the log is losing entries");
            assertThat(result.out()).contains("12000 steps", "log-gap");
        }
        assertThat(replay().get("steps").asInt()).isBetween(1_000, 11_000);
    }

    /** The kill comes from another thread, so it can fall anywhere in a step or a design. */
    private void controlUntilKilled(Launched run) throws IOException {
        try (PlantSocket socket = new PlantSocket(run.port())) {
            received.put(t, socket.step(plant, t++)[0]);
            long micros = (long) (200_000 * dice.uniform());
            CompletableFuture.delayedExecutor(micros, TimeUnit.MICROSECONDS).execute(run::kill);
            while (true) {
                received.put(t, socket.step(plant, t++)[0]);
            }
        } catch (IOException killed) {
            assertThat(run.finish().status()).isEqualTo(128 + 9);
        }
    }

    private Map<Long, Double> loggedInputs() {
        Map<Long, Double> inputs = new HashMap<>();
        try (LogReader reader = LogReader.open(log())) {
            reader.forEach(entry -> {
                if (entry instanceof Entry.Step step) {
                    inputs.put(step.sample.t, step.action.input[0]);
                }
            });
        }
        return inputs;
    }

    private JsonNode replay() {
        return Cli.run("replay", log(), "--redesign", "--json").json();
    }

    private Launched run(String keys, String... flags) throws IOException {
        List<Object> args = new ArrayList<>(List.of("run", config(keys), "--log", log(), "--json"));
        args.addAll(List.of(flags));
        return Launched.dualctl(args.toArray());
    }

    private Path config(String keys) throws IOException {
        String paper = Files.readString(Path.of("config/paper.yaml")).replaceAll("(?m)^(link|horizon):.*\n", "");
        return Files.writeString(home.resolve("controller.yaml"), paper + "link: {listen: 0}\n" + keys);
    }

    private Path log() {
        return home.resolve("log");
    }

    /** A JDK that is installed beside this one. */
    private static Path java(int release) throws IOException {
        if (Runtime.version().feature() == release) {
            return Launched.JAVA;
        }
        try (Stream<Path> jdks =
                Files.list(Path.of(System.getProperty("java.home")).getParent())) {
            Optional<Path> java = jdks.filter(
                            jdk -> jdk.getFileName().toString().matches(".*\\b" + release + "\\b.*"))
                    .map(jdk -> jdk.resolve("bin/java"))
                    .filter(Files::isExecutable)
                    .findFirst();
            Outside.require(java.isPresent(), "JDK " + release + " is not installed beside this one");
            return java.orElseThrow();
        }
    }
}
