package dev.dualctl.internal.stream;

import static dev.dualctl.testing.PlantSocket.frame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.link.tcp.TcpLink;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.testing.PlantSocket;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TcpRunTest {
    private static final String LISTEN = "link: {listen: 0}\n";

    @TempDir
    Path home;

    private final Plant plant = Served.plant(1);

    @Test
    void overTcpTheInputsAreThoseOfTheControllerInProcessAndItHangsUpAtTheHorizon() throws IOException {
        String keys = LISTEN + "horizon: 300";
        Controller twin =
                new Controller(ControllerFile.parse(Served.PAPER + keys, home).settings(), ControlListener.NONE);
        Sample sample = twin.newSample();
        try (Served served = new Served(home, keys);
                PlantSocket socket = new PlantSocket(served.port())) {
            for (int t = 0; t < 300; t++) {
                System.arraycopy(plant.state(), 0, sample.reset(t).state, 0, 2);
                assertThat(socket.step(plant, t)).isEqualTo(twin.step(sample).input);
            }
            socket.send(frame(300, 0, 0) + frame(301, 0, 0));
            Summary summary = served.end();
            assertThat(socket.in.read()).isEqualTo(-1);
            assertThat(summary.steps()).isEqualTo(300);
            assertThat(summary.cost()).isEqualTo(twin.cost());
            assertThat(summary.alarms()).isEmpty();
        }
    }

    @Test
    void aPlantThatConnectsBetweenTheBindAndTheStartIsServed() throws Exception {
        ControllerFile config = ControllerFile.parse(Served.PAPER + LISTEN, home);
        try (Run run = new Run(config.settings(), config.timing());
                LinkedRun linked = new LinkedRun(run, config.link());
                PlantSocket socket = new PlantSocket(((TcpLink) linked.link()).port())) {
            socket.send(frame(0, 1, 1));
            Thread.sleep(200);
            run.keepNoLog();
            linked.start();
            assertThat(socket.reply().has("u")).isTrue();
        }
    }

    @Test
    void aBadFrameGetsAnErrorAndASafeInputAndIsLoggedButNotLearnt() throws IOException {
        List<String> bad = List.of("garbage\n", frame(10, 1), frame(10, Double.NaN, 0), frame(3, 1e6, 1e6));
        try (Served served = new Served(home, LISTEN);
                PlantSocket socket = new PlantSocket(served.port())) {
            socket.steps(plant, 0, 9);
            double last = socket.step(plant, 9)[0];
            for (String frame : bad) {
                JsonNode reply = socket.ask(frame);
                assertThat(reply.get("error").asText()).isNotBlank();
                assertThat(reply.at("/u/0").asDouble()).isEqualTo(last);
            }
            socket.steps(plant, 10, 21);
            assertThat(served.end().refusedFrames()).isEqualTo(bad.size());
            // Twenty pairs, less the one across the bad frames.
            assertThat(samplesOfEstimates(served.log)).containsExactly(19L);
        }
    }

    @Test
    void gapsDuplicatesAndReorderingNeverPairSamplesThatAreNotConsecutive() throws IOException {
        try (Served served = new Served(home, LISTEN);
                PlantSocket socket = new PlantSocket(served.port())) {
            for (int t : new int[] {1, 2, 2, 3, 5, 4, 6, 9, 10}) {
                socket.ask(frame(t, t, 0));
            }
            served.end();
            assertThat(pairedSteps(served.log)).containsExactly(2L, 3L, 6L, 10L);
        }
    }

    @Test
    void aPlantThatReconnectsKeepsWhatWasLearntAndMayCountAnew() throws IOException {
        try (Served served = new Served(home, LISTEN)) {
            for (int connection = 0; connection < 5; connection++) {
                try (PlantSocket socket = new PlantSocket(served.port())) {
                    socket.steps(plant, 0, 5);
                    socket.send("{\"t\":5,\"x\":[0");
                }
            }
            assertThat(served.end().steps()).isEqualTo(25);
            assertThat(samplesOfEstimates(served.log)).startsWith(16L);
        }
    }

    @Test
    void weConnectOnceThePlantListensAndAgainWhenItHangsUp() throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        try (Served served = new Served(home, "link: {connect: " + port + "}")) {
            assertThat(served.awaitNotice("cannot-connect")).contains("Connection refused");
            try (ServerSocket server = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                for (int from = 0; from < 30; from += 10) {
                    try (PlantSocket socket = new PlantSocket(server.accept())) {
                        socket.steps(plant, from, from + 10);
                    }
                }
            }
            Summary summary = served.end();
            assertThat(summary.steps()).isEqualTo(30);
            assertThat(summary.breaks()).isEqualTo(2);
        }
    }

    @Test
    void aSecondPlantIsTurnedAwayWithoutDisturbingTheFirst() throws Exception {
        try (Served served = new Served(home, LISTEN);
                PlantSocket first = new PlantSocket(served.port())) {
            first.steps(plant, 0, 5);
            try (PlantSocket second = new PlantSocket(served.port())) {
                second.send(frame(5, 99, 99));
                first.steps(plant, 5, 10);
                assertThatThrownBy(second::line).isInstanceOf(IOException.class);
            }
            assertThat(served.awaitNotice("turned-away")).contains("another peer is connected");
            first.steps(plant, 10, 15);
            Summary summary = served.end();
            assertThat(summary.steps()).isEqualTo(15);
            assertThat(summary.breaks()).isZero();
        }
    }

    @Test
    void aSilentPlantTripsTheWatchdogAndItsNextStateIsNotPaired() throws Exception {
        try (Served served = new Served(home, LISTEN + "timing: {period: 1ms, watchdog: 20ms}");
                PlantSocket socket = new PlantSocket(served.port())) {
            assertThat(served.awaitNotice("watchdog")).contains("20 ms");
            socket.step(plant, 0);
            served.awaitNotice("watchdog");
            socket.step(plant, 1);
            assertThat(served.end().steps()).isEqualTo(2);
            assertThat(pairedSteps(served.log)).isEmpty();
        }
    }

    @Test
    void inRealTimeQueuedStatesAreAllAnsweredAndLoggedButOnlyTheNewestIsActedOn() throws IOException {
        try (Served served = new Served(home, LISTEN + "timing: {period: 1min}");
                PlantSocket socket = new PlantSocket(served.port())) {
            JsonNode held = socket.ask(frame(0, 1, 1)).get("u");
            socket.send(
                    IntStream.rangeClosed(1, 10).mapToObj(t -> frame(t, t, 0)).collect(Collectors.joining()));
            for (int t = 1; t < 10; t++) {
                assertThat(socket.reply()).hasToString("{\"t\":" + t + ",\"u\":" + held + ",\"superseded\":true}");
            }
            assertThat(socket.reply().at("/u/0").asDouble()).isBetween(-7.0, -3.0);

            Summary summary = served.end();
            assertThat(summary.steps()).isEqualTo(2);
            assertThat(summary.deadlineMisses()).isEqualTo(9);
            assertThat(entries(served.log, Entry.Step.class)).hasSize(11);
            assertThat(entries(served.log, Entry.Timing.class).stream()
                            .mapToLong(timing -> timing.latency().getTotalCount())
                            .sum())
                    .isEqualTo(11);
        }
    }

    @Test
    void aPlantThatSendsEverythingAndThenClosesItsHalfGetsEveryReply() throws IOException {
        try (Served served = new Served(home, "link: {listen: 0, format: csv}");
                PlantSocket socket = new PlantSocket(served.port())) {
            socket.send("0,0\r\n".repeat(15));
            socket.socket.shutdownOutput();
            assertThat(socket.in.readAllBytes()).asString().matches("(\\S+\r\n){15}");
            assertThat(served.end().steps()).isEqualTo(15);
        }
    }

    @Test
    void aShortBinaryFrameRaisesAHintInsteadOfASilentWait() throws Exception {
        try (Served served = new Served(home, "link: {listen: 0, format: binary}");
                PlantSocket socket = new PlantSocket(served.port())) {
            socket.socket
                    .getOutputStream()
                    .write(ByteBuffer.allocate(8).putFloat(1).putFloat(2).array());
            assertThat(served.awaitNotice("unfinished-frame")).contains("8 bytes", "is type float32?");
        }
    }

    @Test
    void aPeerThatNeverReadsIsNoLongerReadFromUntilItDoes() throws Exception {
        int frames = 150_000;
        try (Served served = new Served(home, LISTEN)) {
            try (PlantSocket socket = new PlantSocket(served.port())) {
                CompletableFuture<Void> flood = CompletableFuture.runAsync(() -> send(socket, "[]\n".repeat(frames)));
                served.awaitNotice("not-reading");
                assertThat(entries(served.log, Entry.Step.class)).hasSizeLessThan(frames);
                for (int i = 0; i < frames; i++) {
                    socket.line();
                }
                flood.join();
            }
            assertThat(served.end().alarms()).containsEntry("bad-frame", (long) frames);
        }
    }

    @Test
    void aPeerOffTheAllowListIsTurnedAway() throws Exception {
        try (Served served = new Served(home, "link: {listen: 0, allow: [10.0.0.0/8, '::2']}");
                PlantSocket socket = new PlantSocket(served.port())) {
            assertThat(socket.in.read()).isEqualTo(-1);
            assertThat(served.awaitNotice("turned-away")).contains("not on the allow-list");
        }
        try (Served served = new Served(home.resolve("listed"), "link: {listen: 0, allow: 127.0.0.0/8}");
                PlantSocket socket = new PlantSocket(served.port())) {
            assertThat(socket.step(plant, 0)).hasSize(1);
        }
    }

    private static void send(PlantSocket socket, String text) {
        try {
            socket.send(text);
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    private static List<Long> samplesOfEstimates(Path log) {
        return entries(log, Entry.Designed.class).stream()
                .flatMap(designed -> designed.design().estimate().stream())
                .map(estimate -> estimate.samples())
                .toList();
    }

    private static List<Long> pairedSteps(Path log) {
        List<Long> paired = new ArrayList<>();
        try (LogReader reader = LogReader.open(log)) {
            reader.forEach(entry -> {
                if (entry instanceof Entry.Step step && step.action.consecutive) {
                    paired.add(step.sample.t);
                }
            });
        }
        return paired;
    }

    private static <T> List<T> entries(Path log, Class<T> type) {
        List<Entry> entries = new ArrayList<>();
        try (LogReader reader = LogReader.open(log)) {
            reader.forEach(entries::add);
        }
        return entries.stream().filter(type::isInstance).map(type::cast).toList();
    }
}
