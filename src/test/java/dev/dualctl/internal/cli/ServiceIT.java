package dev.dualctl.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.AdaptiveController;
import dev.dualctl.Measurement;
import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Launched;
import dev.dualctl.testing.Outside;
import dev.dualctl.testing.PlantSocket;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;

/** What a run meets in months as a service, each in a real process: clocks that step, kills, power cuts, full disks, new addresses. */
@Timeout(3600)
class ServiceIT {
    private static final int KILLS = Integer.getInteger("kills", 3);

    @TempDir
    Path home;

    private final Plant plant = PlantFile.read(Path.of("simulators/paper.yaml")).plant(1);
    private long t;

    @Test
    void killedAtAnyMomentAndTrimmedAllTheWhileItGoesOnWithTheBitsOfARunThatNeverStopped() throws IOException {
        Path config = edited(0);
        Controller neverStopped = new Controller(ControllerFile.read(config).settings(), ControlListener.NONE);
        Sample sample = neverStopped.newSample();
        Noise dice = new Noise(1, Noise.Stream.SCENARIO);
        for (int kill = 0; kill < KILLS; kill++) {
            try (Launched run = run(List.of(), config, "--begin-or-resume");
                    PlantSocket socket = new PlantSocket(run.port())) {
                // The first part fills the log to its limit. The kill comes from another thread, so it can fall
                // anywhere.
                long killAfter = t + (kill == 0 ? 15_000 : 2);
                while (true) {
                    Kernels.copy(plant.state(), sample.reset(t).state);
                    double[] input = socket.step(plant, t);
                    assertThat(input).isEqualTo(neverStopped.step(sample).input);
                    if (t == killAfter - 1) {
                        // No frame is under way, so the change comes between these two steps.
                        neverStopped = neverStopped.under(
                                ControllerFile.read(edited(kill + 1)).settings());
                        hangUp(run);
                        run.awaitErr("going on with all that was learnt");
                    }
                    if (++t == killAfter) {
                        CompletableFuture.delayedExecutor((long) (500_000 * dice.uniform()), TimeUnit.MICROSECONDS)
                                .execute(run::kill);
                    }
                }
            } catch (IOException killed) {
                JsonNode replay = replay();
                assertThat(replay.get("firstStep").asLong()).isPositive();
                assertThat(replay.get("firstStep").asLong()
                                + replay.get("steps").asLong())
                        .isBetween(t, t + 1);
                assertThat(replay.get("redesignedSteps")).isEqualTo(replay.get("steps"));
                assertThat(replay.get("uncheckedSteps").asInt()).isZero();
                assertThat(files().stream()
                                .mapToLong(file -> file.toFile().length())
                                .sum())
                        .isLessThanOrEqualTo(2_000_000);
            }
        }
        for (String command : List.of("export", "regret", "fit")) {
            assertThat(Cli.run(command, log()).status()).as(command).isZero();
        }
    }

    @Test
    void aHangupWithAWrongFileRaisesAnAlarmAndChangesNothing() throws IOException {
        Path config = config("listen: 0", "");
        Controller unchanged = new Controller(ControllerFile.read(config).settings(), ControlListener.NONE);
        Sample sample = unchanged.newSample();
        try (Launched run = run(List.of(), config);
                PlantSocket socket = new PlantSocket(run.port())) {
            for (String[] edit : new String[][] {
                {"listen: 0", "limits: {input: {mx: 1}}", "ALARM: the settings stay as they are: .*mx"},
                {"listen: 0", "history: 2", "ALARM: the settings stay as they are: .*history is not as it was"},
                {"listen: 1", "", "ALARM: a change of link takes effect only"}
            }) {
                config(edit[0], edit[1]);
                hangUp(run);
                run.awaitErr(edit[2]);
                for (long end = t + 30; t < end; t++) {
                    Kernels.copy(plant.state(), sample.reset(t).state);
                    assertThat(socket.step(plant, t)).isEqualTo(unchanged.step(sample).input);
                }
            }
            assertThat(run.terminate()
                            .json()
                            .get("alarms")
                            .get("settings-refused")
                            .asInt())
                    .isEqualTo(2);
        }
    }

    @Test
    void aKeyThatTheServiceCannotReadIsTakenFromItsCredentials() throws IOException {
        Path credentials = Files.createDirectory(home.resolve("credentials"));
        try (Launched openssl = Launched.program(
                Outside.tool("openssl"),
                "req",
                "-x509",
                "-newkey",
                "rsa:2048",
                "-nodes",
                "-subj",
                "/CN=controller",
                "-keyout",
                credentials.resolve("controller.key"),
                "-out",
                home.resolve("controller.pem"))) {
            assertThat(openssl.finish().status()).isZero();
        }
        Path config =
                config("listen: 0, tls: {certificate: controller.pem, key: controller.key, trust: controller.pem}", "");
        try (Launched without = run(List.of(), config)) {
            without.finish().assertRefused("controller.key");
        }
        try (Launched run = run(List.of("env", "CREDENTIALS_DIRECTORY=" + credentials), config, "--begin-or-resume")) {
            run.awaitErr("listening on");
            assertThat(run.terminate().status()).isZero();
        }
    }

    @Test
    void aLimitOnTheSizeOfFilesIsNamed() throws IOException {
        Path config = config("listen: 0", "");
        Flux.range(0, 1)
                .map(step -> Measurement.of(step, 0, 0))
                .transform(AdaptiveController.fromFile(config).loggingTo(log()))
                .blockLast();
        try (Launched run = run(List.of("sh", "-c", "ulimit -f 40 && exec \"$@\"", "sh"), config, "--resume")) {
            run.finish().assertRefused("limit on the size of a file");
        }
        assertThat(replay().get("steps").asInt()).isEqualTo(1);
    }

    @Test
    void aClockThatStepsBackBeforeTheStartOrIntoAnEarlierDayLosesNoStep() throws IOException {
        Path clock = Files.writeString(home.resolve("clock"), "+0");
        List<String> faked = List.of(
                "env",
                "LD_PRELOAD=" + Outside.libfaketime(),
                "FAKETIME_TIMESTAMP_FILE=" + clock,
                "FAKETIME_NO_CACHE=1",
                "FAKETIME_DONT_FAKE_MONOTONIC=1",
                "FAKETIME_FORCE_MONOTONIC_FIX=0");
        try (Launched run = run(faked, config("listen: 0", ""));
                PlantSocket socket = new PlantSocket(run.port())) {
            for (String offset : List.of("+0", "+1d", "+0", "-400d")) {
                Files.move(Files.writeString(home.resolve("next"), offset), clock, StandardCopyOption.ATOMIC_MOVE);
                socket.steps(plant, t, t + 50);
                t += 50;
            }
            assertThat(run.terminate().json().get("steps").asInt()).isEqualTo(200);
        }
        assertThat(replay().get("steps").asInt()).isEqualTo(200);
        assertThat(files().stream().filter(file -> file.toString().endsWith(".cq4")))
                .hasSizeGreaterThanOrEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource({"0, --resume", "196608, --web=0"})
    void aFirstFileThatNeverReachedTheDiskIsNotInTheWay(int zeros, String flag) throws IOException {
        Files.write(Files.createDirectory(log()).resolve("20260102F.cq4"), new byte[zeros]);
        try (Launched run = run(List.of(), config("listen: 0", "horizon: 10"), flag);
                PlantSocket socket = new PlantSocket(run.port())) {
            socket.steps(plant, 0, 10);
            assertThat(run.finish().json().get("steps").asInt()).isEqualTo(10);
        }
        assertThat(replay().get("steps").asInt()).isEqualTo(10);
    }

    /** The small disk is mounted where only that process sees it, and is reached through its root. */
    @Test
    void aFullDiskAtAResumptionIsAFaultButThePlantIsControlledAndLoggingReturnsWithRoom() throws IOException {
        try (Launched trial = Launched.program(Outside.tool("unshare"), "-rm", "mount", "-t", "tmpfs", "none", home)) {
            Outside.require(trial.finish().status() == 0, "a process cannot have a disk of its own here");
        }
        Flux.range(0, 1)
                .map(step -> Measurement.of(step, 0, 0))
                .transform(AdaptiveController.fromFile(config("listen: 0", "")).loggingTo(home.resolve("begun")))
                .blockLast();
        String fill =
                "mount -t tmpfs -o size=4m none $0 && cp -r $0/../begun/. $0 && (cat /dev/zero > $0/filler; true) && exec \"$@\"";
        try (Launched run = run(
                        List.of("unshare", "-rm", "sh", "-c", fill, Files.createDirectory(log())),
                        config("listen: 0", ""),
                        "--resume");
                PlantSocket socket = new PlantSocket(run.port())) {
            socket.steps(plant, 1, 50);
            run.awaitErr("FAULT: the log is losing entries, and control goes on: the disk is full");
            Path inside = Path.of("/proc/" + run.pid() + "/root" + log());
            Files.delete(inside.resolve("filler"));
            socket.steps(plant, 50, 200);
            JsonNode replay = Cli.run("replay", inside, "--json").json();
            assertThat(replay.get("lostSteps").asInt()).isEqualTo(49);
            assertThat(replay.get("steps").asInt()).isEqualTo(151);
            assertThat(run.terminate().status()).isEqualTo(1);
        }
    }

    @Test
    void aNameIsLookedUpUntilItIsKnownAndAgainAtEachConnection() throws IOException {
        Path hosts = Files.writeString(home.resolve("hosts"), "");
        try (ServerSocket first = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.2"));
                ServerSocket second = new ServerSocket(first.getLocalPort(), 1, InetAddress.getByName("127.0.0.3"));
                Launched run = run(
                        List.of("env", "JDK_JAVA_OPTIONS=-Djdk.net.hosts.file=" + hosts),
                        config("connect: 'rig.test:" + first.getLocalPort() + "', allow: 127.0.0.0/8", ""))) {
            run.awaitErr("cannot find the host rig.test; trying again");
            Files.writeString(hosts, "127.0.0.2 rig.test\n");
            for (ServerSocket server : List.of(first, second)) {
                server.setSoTimeout(60_000);
                try (PlantSocket socket = new PlantSocket(server.accept())) {
                    socket.steps(plant, t, t + 10);
                    t += 10;
                    Files.writeString(hosts, "127.0.0.3 rig.test\n");
                }
            }
            assertThat(run.terminate().json().get("steps").asInt()).isEqualTo(20);
        }
    }

    /** The file with another cost, limit and setpoint for each number. */
    private Path edited(int version) throws IOException {
        Path file = config(
                "listen: 0",
                "log: {maxSize: 2MB}\nlimits: {input: {max: %d}}\nsetpoint: [%d, -%s]"
                        .formatted(20 + version, version, 0.2 * version));
        return Files.writeString(
                file,
                Files.readString(file).replaceAll("(?m)^cost:.*(\n .*)*", "cost: {Q: 1, R: " + (1 + version) + "}"));
    }

    private static void hangUp(Launched run) {
        try (Launched kill = Launched.program("sh", "-c", "kill -HUP " + run.pid())) {
            assertThat(kill.finish().status()).isZero();
        }
    }

    private JsonNode replay() {
        return Cli.run("replay", log(), "--redesign", "--json").json();
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> all = Files.walk(log())) {
            return all.filter(Files::isRegularFile).toList();
        }
    }

    private Launched run(List<?> wrapper, Path config, String... flags) {
        return Launched.dualctlUnder(
                wrapper,
                Stream.concat(Stream.of("run", config, "--log", log(), "--json"), Stream.of(flags))
                        .toArray());
    }

    private Path config(String link, String keys) throws IOException {
        String paper = Files.readString(Path.of("config/paper.yaml")).replaceAll("(?m)^(link|horizon):.*\n", "");
        return Files.writeString(home.resolve("controller.yaml"), paper + "link: {" + link + "}\n" + keys);
    }

    private Path log() {
        return home.resolve("log");
    }
}
