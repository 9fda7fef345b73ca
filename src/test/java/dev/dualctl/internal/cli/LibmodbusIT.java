package dev.dualctl.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Launched;
import dev.dualctl.testing.Outside;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The Modbus loop against a server built on libmodbus, whose source says what its registers are. */
@Timeout(120)
class LibmodbusIT {
    private static final String CONTROLLER = """
            outputs: [temperature]
            inputs: [heater]
            disturbances: [inflow]
            cost: {outputTolerance: 0.5, inputTolerance: 20}
            start: {pid: {kp: 2, ki: 0.5}}
            limits: {input: {min: 0, max: 100, safe: 5}}
            timing: {period: 10ms, watchdog: 30s}
            link:
              connect: %d
              modbus:
                outputs: {temperature: {table: input, address: 0, type: int16, byteOrder: low-first, scale: 0.01}}
                disturbances: {inflow: {table: input, address: 1, type: int16, scale: 0.01}}
                inputs: {heater: {address: 0, type: uint16, scale: 0.01}}
                setpoints: {temperature: {address: 1, type: uint16, scale: 0.1}}
                heartbeat: {address: 2}
                manual: {table: coil, address: 0}
            """;

    private static final int HEATER = 0;
    private static final int SETPOINT = 1;
    private static final int HEARTBEAT = 2;
    private static final int FAN = 3;
    private static final int MODES = 4;
    private static final int FAULT = 10;
    private static final int STEPS = 11;

    @TempDir
    static Path build;

    @TempDir
    Path folder;

    private Launched device;
    private Socket panel;
    private String page;

    @BeforeAll
    static void compileDevice() {
        Outside.require(Files.exists(Path.of("/usr/include/modbus/modbus.h")), "libmodbus-dev is missing");
        try (Launched gcc = Launched.program(
                Outside.tool("gcc"),
                "src/test/resources/modbus/device.c",
                "-o",
                build.resolve("device"),
                "-lmodbus",
                "-lm")) {
            assertThat(gcc.finish()).isEqualTo(new Cli(0, "", ""));
        }
    }

    @BeforeEach
    void startDevice() throws IOException {
        device = Launched.program(build.resolve("device"));
        panel = new Socket(InetAddress.getLoopbackAddress(), device.port());
    }

    @AfterEach
    void stopDevice() throws IOException {
        panel.close();
        device.close();
    }

    @Test
    void anOperatorMovesTheSetpointAndTakesOverAndHealthFollowsWhatTheDeviceDoes() throws IOException {
        set(FAULT, 1);
        try (Launched controller = control()) {
            controller.awaitErr("inputs are written with function 6");
            awaitSteps(60);
            set(SETPOINT, 350);
            await(() -> Math.abs(temperature() - 35) < 0.2);
            awaitHealth("200 running");

            request("050000ff00");
            awaitHealth("200 manual");
            set(HEATER, 4321);
            awaitBeats();
            assertThat(get(HEATER)).isEqualTo(4321);
            request("0500000000");
            await(() -> get(HEATER) != 4321);

            for (String[] refusal : new String[][] {{"2", "no-measurement"}, {"3", "not-actuating"}}) {
                set(FAULT, Integer.parseInt(refusal[0]));
                await(() -> health().matches("503 (not-actuating|" + refusal[1] + ")"));
                set(FAULT, 1);
                awaitHealth("200 running");
                awaitBeats();
            }
            assertMetricsPassPromtool();
            assertThat(controller.terminate().status()).isZero();
        }
        assertThat(get(HEATER)).isEqualTo(500);
        assertThat(Cli.run("replay", folder.resolve("log"), "--json")
                        .json()
                        .get("identical")
                        .asBoolean())
                .isTrue();
        assertThat(Cli.run("export", folder.resolve("log")).out()).contains(",43.21,35");
    }

    @Test
    void anOperatorWhoTakesOverFromAFailedSensorIsNotOverruledNotEvenAtTheEnd() throws IOException {
        try (Launched controller = control()) {
            awaitSteps(20);
            set(FAULT, 5);
            await(() -> get(HEATER) == 500);
            awaitHealth("503 no-measurement");
            request("050000ff00");
            awaitMoreRefusals();
            set(HEATER, 7000);
            awaitMoreRefusals();
            assertThat(controller.terminate().status()).isZero();
        }
        assertThat(get(HEATER)).isEqualTo(7000);
    }

    @Test
    void aDeviceThatHangsUpOnFunction16IsDrivenAndAPauseCostsOnlyItsOwnPolls() throws IOException {
        set(FAULT, 4);
        try (Launched controller = control()) {
            controller.awaitErr("inputs are written with function 6");
            try (Launched pause =
                    Launched.program("sh", "-c", "kill -STOP $0; sleep 0.025; kill -CONT $0", controller.pid())) {
                pause.finish();
            }
            awaitSteps(150);
            await(() -> Math.abs(temperature() - 30) < 0.2);
            JsonNode summary = controller.terminate().json();
            assertThat(summary.get("breaks").asInt())
                    .isLessThan(summary.get("steps").asInt() / 2);
        }
    }

    @Test
    void anInputInManualIsLeftAloneWhileTheOtherIsDrivenAndMadeSafe() throws IOException {
        String twoInputs = CONTROLLER
                .replace("[heater]", "[heater, fan]")
                .replace("{kp: 2, ki: 0.5}", "{kp: [[2], [0]], ki: [[0.5], [0]]}")
                .replace(
                        "scale: 0.01}}\n    setpoints",
                        "scale: 0.01}, fan: {address: 3, type: uint16}}\n    manualInputs: {fan: {address: 4, bit: 0}}\n    offControl: {temperature: {address: 4, bit: 1}}\n    setpoints");
        set(FAN, 42);
        set(MODES, 1);
        try (Launched controller = control(twoInputs)) {
            controller.awaitErr("fan: in manual");
            set(SETPOINT, 350);
            await(() -> Math.abs(temperature() - 35) < 0.2);
            set(MODES, 3);
            controller.awaitErr("temperature: off control");
            assertThat(controller.terminate().status()).isZero();
        }
        assertThat(List.of(get(HEATER), get(FAN))).containsExactly(500, 42);
        assertThat(Cli.run("replay", folder.resolve("log"), "--json")
                        .json()
                        .get("identical")
                        .asBoolean())
                .isTrue();
    }

    private void assertMetricsPassPromtool() throws IOException {
        await(() -> !read("metrics").contains("dualctl_latency_seconds_count 0"));
        Path metrics = Files.writeString(folder.resolve("metrics"), read("metrics"));
        assertThat(metrics).content().contains("dualctl_latency_seconds{quantile=\"1\"} ", "dualctl_healthy");
        try (Launched promtool =
                Launched.program("sh", "-c", "exec $0 check metrics < $1", Outside.tool("promtool"), metrics)) {
            assertThat(promtool.finish()).isEqualTo(new Cli(0, "", ""));
        }
    }

    private Launched control() throws IOException {
        return control(CONTROLLER);
    }

    private Launched control(String text) throws IOException {
        Path config = Files.writeString(folder.resolve("controller.yaml"), text.formatted(device.port()));
        Launched controller = Launched.dualctl("run", config, "--log", folder.resolve("log"), "--web", 0, "--json");
        page = controller.awaitErr("live page at (\\S+)").group(1);
        return controller;
    }

    private void awaitHealth(String expected) {
        await(() -> health().equals(expected));
    }

    private void awaitSteps(int more) {
        int until = get(STEPS) + more;
        await(() -> get(STEPS) >= until);
    }

    private void awaitMoreRefusals() {
        DoubleSupplier refused = () ->
                Double.parseDouble(read("metrics").replaceAll("(?s).*\\ndualctl_frames_refused_total (\\S+).*", "$1"));
        double until = refused.getAsDouble() + 10;
        await(() -> refused.getAsDouble() >= until);
    }

    private void awaitBeats() {
        int until = get(HEARTBEAT) + 10;
        await(() -> get(HEARTBEAT) >= until);
    }

    private static void await(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
            assertThat(Thread.interrupted()).as("timed out").isFalse();
        }
    }

    /** Such as {@code 200 running}. */
    private String health() {
        return read("health").replaceAll("(?s)(\\d+).*\"status\":\"([^\"]+).*", "$1 $2");
    }

    private String read(String route) {
        try {
            HttpURLConnection http =
                    (HttpURLConnection) URI.create(page + route).toURL().openConnection();
            int code = http.getResponseCode();
            try (InputStream body = code == 200 ? http.getInputStream() : http.getErrorStream()) {
                return (route.equals("health") ? code + " " : "") + new String(body.readAllBytes(), UTF_8);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private double temperature() {
        return Character.reverseBytes(request("0400000001").getChar(2)) / 100.0;
    }

    private int get(int register) {
        return request("03%04x0001".formatted(register)).getChar(2);
    }

    private void set(int register, int value) {
        request("06%04x%04x".formatted(register, value));
    }

    /** Asks as unit 9, in bytes that owe nothing to the code under test, and returns the answer from its function on. */
    private ByteBuffer request(String pdu) {
        try {
            panel.getOutputStream().write(HexFormat.of().parseHex("00010000000609" + pdu));
            int length = panel.getInputStream().readNBytes(7)[5] - 1;
            return ByteBuffer.wrap(panel.getInputStream().readNBytes(length));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
