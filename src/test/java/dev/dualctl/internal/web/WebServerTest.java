package dev.dualctl.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.alarm.Notice.Level;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.link.Address;
import dev.dualctl.internal.link.AllowList;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.runtime.Timing;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.stream.Loopback;
import dev.dualctl.internal.stream.Run;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WebServerTest {
    private static final ControllerFile CONFIG = ControllerFile.parse(Runs.configuration(2000), Path.of("test"));

    private WebServer server = serve(AllowList.NONE);

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void theMetricsAgreeWithTheSummaryAndQuoteNames() throws IOException {
        Summary summary = play();

        assertThat(get("/metrics"))
                .contains("text/plain; version=0.0.4", "# TYPE dualctl_steps_total counter")
                .contains("\ndualctl_steps_total 2000.0\n", "\ndualctl_cost_total " + summary.cost() + "\n")
                .contains("{kind=\"state-limit\",level=\"alarm\"} "
                        + summary.alarms().get("state-limit") + ".0\n")
                .contains("dualctl_setpoint{signal=\"<script>\"} 1.0", "dualctl_input{signal=\"θ $1 \\\\ &amp;\"} ")
                .containsPattern("dualctl_latency_seconds\\{quantile=\"0.5\"} \\d");
    }

    @Test
    void healthFailsWhileThePlantIsSilentOrOutsideItsLimitsAndForGoodAfterAFault() throws IOException {
        assertHealth(503, "waiting");
        server.observer().accept(new Entry.Step(2, 1));
        assertHealth(200, "running");
        notice(Level.ALARM, "watchdog");
        notice(Level.ALARM, "disconnected");
        assertHealth(503, "silent");
        server.observer().accept(new Entry.Step(2, 1));
        notice(Level.ALARM, "state-limit");
        assertHealth(503, "outside-limits");
        notice(Level.INFO, "state-recovered");
        assertHealth(200, "running");
        notice(Level.FAULT, "log-gap");
        server.observer().accept(new Entry.Step(2, 1));
        assertHealth(503, "fault");
    }

    @Test
    void aLoopThatHangsIsSilentAlthoughItsWatchdogCannotSaySo() {
        RunStatus status = new RunStatus(Optional.of(Duration.ofNanos(1)));
        status.accept(new Entry.Step(2, 1));
        LockSupport.parkNanos(1_000);
        assertThat(status.condition()).isEqualTo(RunStatus.Condition.SILENT);
    }

    @Test
    void healthFailsWhileFramesAreRefused() {
        RunStatus status = new RunStatus(Optional.empty());
        Entry.Step step = new Entry.Step(2, 1);
        status.accept(step);
        step.action.error = "x[0] is not finite";
        status.accept(step);
        assertThat(status.health()).isEqualTo(new RunStatus.Health(false, "no-measurement", 1, 0, 0));
    }

    @Test
    void healthFollowsTheAlarmsAboutControl() throws IOException {
        server.observer().accept(new Entry.Step(2, 1));
        notice(Level.ALARM, "reverted");
        assertHealth(200, "reverted");
        notice(Level.INFO, "new-law");
        notice(Level.ALARM, "off-target");
        assertHealth(503, "off-target");
        notice(Level.ALARM, "no-response");
        assertHealth(503, "no-response");
        notice(Level.INFO, "responding");
        notice(Level.INFO, "on-target");
        assertHealth(200, "running");
        notice(Level.ALARM, "sensor-fault");
        assertHealth(503, "sensor-fault");
        notice(Level.INFO, "sensor-recovered");
        assertHealth(200, "running");
        notice(Level.FAULT, "runaway");
        assertHealth(503, "runaway");
        notice(Level.INFO, "runaway-ended");
        assertHealth(503, "fault");
    }

    @Test
    void itIsReadOnlyAndServesNothingButItsRoutes() throws IOException {
        assertThat(ask("POST /data", "localhost")).startsWith("HTTP/1.1 405");
        assertThat(ask("HEAD /", "localhost")).startsWith("HTTP/1.1 200").endsWith("\r\n\r\n");
        assertThat(get("/?tab=1")).startsWith("HTTP/1.1 200").doesNotContainIgnoringCase("access-control-allow");
        for (String path : List.of("/page.html", "/../pom.xml", "/%zz", "/a|b")) {
            assertThat(get(path)).as(path).startsWith("HTTP/1.1 40");
        }
    }

    @Test
    void aRequestMadeUnderAnotherNameIsRefused() throws IOException {
        for (String host : List.of("rebound.example", "localhost.example:80", "127.0.0.1.example")) {
            assertThat(ask("GET /data", host))
                    .as(host)
                    .startsWith("HTTP/1.1 403")
                    .doesNotContain("sections");
        }
        for (String host : List.of("LOCALHOST:9", "127.0.0.1", "[::1]:8080")) {
            assertThat(ask("GET /data", host))
                    .as(host)
                    .startsWith("HTTP/1.1 200")
                    .contains("sections");
        }
    }

    @Test
    void aPeerThatIsNotAllowedGetsNothing() throws IOException {
        server.close();
        server = serve(AllowList.parse(List.of("127.0.0.2")));

        try (Socket socket = connect()) {
            assertThat(socket.getInputStream().read()).isEqualTo(-1);
        }
    }

    @Test
    void stuckBrowsersGiveWayAndDelayNeitherTheRunNorOthers() throws IOException {
        Socket silent = connect();
        List<Socket> stuck = new ArrayList<>();
        for (int i = 0; i < 50; i++) {
            String sent = i < 40 ? "GET / HT" : request("GET /", "localhost").repeat(50);
            stuck.add(connect());
            stuck.get(i).getOutputStream().write(sent.getBytes(UTF_8));
        }

        assertThat(play().steps()).isEqualTo(2000);
        assertThat(get("/health")).contains("\"steps\":2000");
        assertThat(silent.getInputStream().read()).isEqualTo(-1);
        silent.close();
        for (Socket socket : stuck) {
            socket.close();
        }
    }

    @Test
    void theLoopReachesItsHorizonWhileTheServerIsFrozen() throws Exception {
        CompletableFuture<Summary> summary;
        CompletableFuture<Long> lastStep = new CompletableFuture<>();
        try (Run run = new Run(CONFIG.settings(), CONFIG.timing())) {
            run.observe(server.observer());
            run.observe(entry -> {
                if (entry instanceof Entry.End end) {
                    lastStep.complete(end.steps());
                }
            });
            synchronized (server.observer()) {
                summary = CompletableFuture.supplyAsync(() -> play(run));
                assertThat(lastStep.get(60, TimeUnit.SECONDS)).isEqualTo(2000);
            }
            assertThat(summary.join().faults()).isEmpty();
        }
    }

    @Test
    void aBadAddressIsRefusedBeforeALogIsBegun(@TempDir Path folder) throws IOException {
        Path config = Files.writeString(folder.resolve("controller.yaml"), Runs.configuration(10));
        Path log = folder.resolve("log");

        Cli.run("run", config, "--log", log, "--web", port()).assertRefused("--web", "already in use");
        Cli.run("run", config, "--log", log, "--web", "eighty").assertRefused("--web", "eighty");
        Cli.run("run", config, "--log", log, "--web", "0.0.0.0:0").assertRefused("needs --web-allow");
        Cli.run("run", config, "--log", log, "--web-allow", "127.0.0.1").assertRefused("needs --web");
        Cli.run("replay", log).assertRefused("log");
    }

    private static WebServer serve(AllowList allow) {
        Settings settings = CONFIG.settings();
        RunView view = RunView.live("test", Entry.Header.of(settings, CONFIG.resolved()), ControllerFile::settingsOf);
        return new WebServer(Address.parse("0"), allow, view, settings, Timing.LOCK_STEP);
    }

    private Summary play() {
        try (Run run = new Run(CONFIG.settings(), CONFIG.timing())) {
            run.observe(server.observer());
            return play(run);
        }
    }

    private static Summary play(Run run) {
        run.keepNoLog();
        return Loopback.play(run, Runs.plant(1), Wire.of(Wire.Format.JSONL));
    }

    private void notice(Level level, String kind) {
        server.observer().accept(new Entry.Noticed(new Notice(0, level, kind, "")));
    }

    private void assertHealth(int code, String status) throws IOException {
        assertThat(get("/health")).startsWith("HTTP/1.1 " + code).contains("\"status\":\"" + status + '"');
    }

    private String get(String path) throws IOException {
        return ask("GET " + path, "127.0.0.1:" + port());
    }

    private String ask(String line, String host) throws IOException {
        try (Socket socket = connect()) {
            socket.getOutputStream().write(request(line, host).getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    private static String request(String line, String host) {
        return line + " HTTP/1.1\r\nHost: " + host + "\r\n\r\n";
    }

    private Socket connect() throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(4096);
        socket.setSoTimeout(60_000);
        socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port()));
        return socket;
    }

    private int port() {
        return URI.create(server.url()).getPort();
    }
}
