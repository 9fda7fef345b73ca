package dev.dualctl.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Columns;
import dev.dualctl.testing.Launched;
import dev.dualctl.testing.Outside;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** config/modbus.yaml against a pymodbus server on loopback. */
@Timeout(120)
class ModbusIT {
    /** Debian's own Python is the one that sees python3-pymodbus. */
    private static final Path PYTHON = Path.of("/usr/bin/python3");

    private static final int SAFE_PUMP = 1000;

    @TempDir
    Path folder;

    private Launched device;
    private int port;

    @BeforeAll
    static void requirePymodbus() {
        Outside.require(Files.isExecutable(PYTHON), PYTHON + " is missing");
        try (Launched python = Launched.program(PYTHON, "-c", "import pymodbus")) {
            Outside.require(python.finish().status() == 0, "python3-pymodbus is missing");
        }
    }

    @BeforeEach
    void startDevice() {
        device = Launched.program(PYTHON, "simulators/modbus_plant.py", port);
        port = device.port();
    }

    @AfterEach
    void stopDevice() {
        device.close();
    }

    @Test
    void holdsTheLevelAndLeavesThePumpSafe() throws IOException {
        try (Launched controller = control(text -> text.replace("horizon: 500", "horizon: 200"))) {
            assertThat(controller.finish().json().get("steps").asInt()).isEqualTo(200);
        }
        Path csv = Files.writeString(
                folder.resolve("run.csv"),
                Cli.run("export", folder.resolve("log")).out());
        Columns run = Columns.read(csv);
        double[] level = run.numbers(run.header().find("lower"));

        assertThat(Arrays.stream(level, level.length - 50, level.length)
                        .average()
                        .orElseThrow())
                .isCloseTo(0.8, within(0.02));
        assertThat(pump()).isEqualTo(SAFE_PUMP);
        assertReplays();
    }

    @Test
    void outlivesADeviceThatHangsAndOneThatRestarts() throws IOException {
        try (Launched controller =
                control(text -> text.replace("horizon: 500", "").replace("500ms", "200ms"))) {
            awaitControl();
            signalDevice("-STOP");
            controller.awaitErr("no answer within 200 ms");
            controller.awaitErr("lost the connection");
            stopDevice();
            startDevice();
            awaitControl();

            assertThat(controller.terminate().status()).isZero();
        }
        assertThat(pump()).isEqualTo(SAFE_PUMP);
        assertReplays();
    }

    @Test
    void aStateThatCannotBeReadGivesTheSafeInputAndNamesTheException() throws IOException {
        try (Launched controller = control(text -> text.replace("address: 1,", "address: 40,"))) {
            controller.awaitErr(
                    "reading input registers 40 to 41: the device answers with exception 2, illegal data address");
            while (pump() != SAFE_PUMP) {
                pause();
            }
            assertThat(controller.terminate().json().get("steps").asInt()).isZero();
        }
    }

    @Test
    void aSafeInputThatTheDeviceRefusesFailsTheRun() throws IOException {
        try (Launched controller = control(text -> text.replace("address: 100", "address: 7")
                .replace("horizon: 500", "horizon: 5")
                .replace("500ms", "200ms"))) {
            Cli result = controller.finish();

            assertThat(result.status()).isEqualTo(1);
            assertThat(result.err()).contains("writing holding register 7", "did not confirm the safe input");
        }
    }

    private Launched control(UnaryOperator<String> edit) throws IOException {
        String text =
                edit.apply(Files.readString(Path.of("config/modbus.yaml"))).replace(":5020", ":" + port);
        Path config = Files.writeString(folder.resolve("controller.yaml"), text);
        return Launched.dualctl("run", config, "--log", folder.resolve("log"), "--json");
    }

    private void awaitControl() throws IOException {
        for (int pump = pump(); pump == 0 || pump == SAFE_PUMP; pump = pump()) {
            pause();
        }
    }

    /** Holding register 100, asked for in bytes that owe nothing to the code under test. */
    private int pump() throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.getOutputStream().write(HexFormat.of().parseHex("000100000006010300640001"));
            return ByteBuffer.wrap(socket.getInputStream().readNBytes(11)).getChar(9);
        }
    }

    private void signalDevice(String signal) {
        try (Launched kill = Launched.program("sh", "-c", "kill " + signal + " " + device.pid())) {
            assertThat(kill.finish().status()).isZero();
        }
    }

    private void assertReplays() {
        assertThat(Cli.run("replay", folder.resolve("log"), "--json")
                        .json()
                        .get("identical")
                        .asBoolean())
                .isTrue();
    }

    private static void pause() {
        LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
        assertThat(Thread.interrupted()).as("timed out").isFalse();
    }
}
