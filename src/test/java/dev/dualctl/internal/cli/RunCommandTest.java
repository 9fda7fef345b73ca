package dev.dualctl.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Launched;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code run} and {@code simulate}, in this JVM. */
class RunCommandTest {
    private static final String PLANT = "simulators/paper.yaml";

    @TempDir
    Path home;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            listen  | format: csv                                                   | --connect --format=csv
            connect | format: jsonl                                                 | --listen
            listen  | format: binary, type: float32, byteOrder: little, prefix: bytes | --connect --format=binary --type=float32 --byte-order=little --prefix=bytes
            """)
    void theSimulatorIsControlledWhicheverSideListens(String role, String keys, String flags) throws IOException {
        int port = freePort();
        Path config = config("horizon: 100\nlink: {" + role + ": " + port + ", " + keys + "}");
        CompletableFuture<Cli> plant =
                simulate(flags.replaceFirst("( |$)", "=" + port + " ").split(" ", 0));
        Cli run = Cli.run("run", config, "--log", home.resolve("log"), "--json");
        assertThat(run.json().get("steps").asInt()).isEqualTo(100);
        assertThat(run.err()).startsWith(role + (role.equals("listen") ? "ing on" : "ing to") + " 127.0.0.1:" + port);
        assertThat(plant.join().json().get("steps").asInt()).isEqualTo(100);

        Cli.run("run", config, "--log", home.resolve("log")).assertRefused("already holds a log", "--resume");
        Cli.run("run", config, "--log", home.resolve("log"), "--resume").assertRefused("horizon of 100");
        Cli.run("run", config("horizon: 100\nseed: 2"), "--log", home.resolve("log"), "--resume")
                .assertRefused("seed");
    }

    @Test
    void aSimulatorOfTheWrongSizeSaysWhatTheControllerSaid() throws IOException {
        int port = freePort();
        Path config = config("horizon: 10\nlink: {listen: " + port + "}");
        CompletableFuture<Cli> run = inBackground("run", config, "--log", home.resolve("log"), "--json");
        Cli wrong = Cli.run("simulate", "simulators/laplacian.yaml", "--connect", port);
        assertThat(wrong.status()).isEqualTo(1);
        assertThat(wrong.err()).contains("expected 2 numbers in x, found 3");
        assertThat(Cli.run("simulate", PLANT, "--connect", port).status()).isZero();
        assertThat(run.join().json().get("refusedFrames").asInt()).isEqualTo(1);
    }

    @Test
    void aPortInUseIsRefusedAndLeavesNoLogInTheWay() throws IOException {
        Path log = home.resolve("log");
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Path config = config("link: {listen: " + taken.getLocalPort() + "}");
            for (int attempt = 0; attempt < 2; attempt++) {
                Cli.run("run", config, "--log", log).assertRefused(":" + taken.getLocalPort(), "in use");
            }
            Cli.run("simulate", PLANT, "--listen", taken.getLocalPort()).assertRefused("in use");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            link: {listen: "0.0.0.0:7600"}                 | link.listen: 0.0.0.0:7600 is not a loopback address
            link: {connect: "rig.invalid:7600"}            | needs allow
            link: {listen: "[::]:7600", allow: []}         | needs allow
            link: {listen: 1, connect: 2}                  | not both
            link: {listen: "localhost"}                    | expected HOST:PORT
            link: {listen: 70000}                          | up to 65535
            link: {connect: 0}                             | port 0
            link: {connect: 1, allow: 127.0.0.2}           | not on the allow-list
            link: {allow: [rig]}                           | link.allow: expected a numeric address
            link: {allow: 10.0.0.0/33}                     | 10.0.0.0/33
            link: {format: json}                           | did you mean jsonl?
            link: {format: csv, type: float32}             | link.type: is for format: binary only
            link: {tls: {key: a.key}}                      | certificate is required
            timing: {period: 5}                            | timing.period: expected a positive time with its unit
            timing: {period: 1s, watchdog: 1s}             | longer than the period
            """)
    void aWrongLinkOrTimingIsRefusedInOneLine(String keys, String words) throws IOException {
        Cli.run("run", config(keys), "--log", home.resolve("log")).assertRefused(words);
    }

    @Test
    void wrongArgumentsAreRefusedInOneLine() throws IOException {
        Cli.run("run", home.resolve("absent.yaml"), "--log", home.resolve("log"))
                .assertRefused("absent.yaml");
        Cli.run("run", config(""), "--log", home.resolve("log"), "--resume").assertRefused("no such log");
        Cli.run("run", config(""), "--log", config("")).assertRefused("a file is in the way");
        Cli.run("simulate", PLANT).assertRefused("--connect", "--listen");
        Cli.run("simulate", PLANT, "--listen", 0, "--period", "fast").assertRefused("--period", "1ms");
        Cli.run("simulate", PLANT, "--listen", 0, "--type", "float32").assertRefused("--format binary");
        assertThat(home.resolve("log")).doesNotExist();
    }

    @Test
    void aNoticeThatKeepsComingIsCountedInsteadOfPrinted() {
        List<String> lines = new ArrayList<>();
        NoticePrinter printer = new NoticePrinter(lines::add);
        for (int step = 0; step < 5_000; step++) {
            printer.accept(new Notice(step, Notice.Level.ALARM, "bad-frame", "x is missing"));
        }
        assertThat(lines).hasSize(8).endsWith("step 999: ALARM: x is missing (bad-frame has come 1000 times)");
    }

    private Path config(String keys) throws IOException {
        String paper = Files.readString(Path.of("config/paper.yaml")).replaceAll("(?m)^(link|horizon|seed):.*\n", "");
        return Files.writeString(home.resolve("controller.yaml"), paper + keys);
    }

    private static CompletableFuture<Cli> simulate(String... flags) {
        return inBackground(Stream.concat(Stream.of("simulate", PLANT, "--json"), Stream.of(flags))
                .toArray());
    }

    private static CompletableFuture<Cli> inBackground(Object... args) {
        return CompletableFuture.supplyAsync(() -> Cli.run(args), task -> new Thread(task).start());
    }

    private static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    @Test
    void aJvmThatCannotWriteALogIsToldWhichFlagsItLacks(@TempDir Path folder) {
        Path log = folder.resolve("log");
        try (Launched run = Launched.program(
                Launched.JAVA,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "run",
                "config/paper.yaml",
                "--log",
                log)) {
            run.finish().assertRefused("--add-opens=java.base/sun.nio.ch=ALL-UNNAMED");
        }
        assertThat(log).doesNotExist();
    }
}
