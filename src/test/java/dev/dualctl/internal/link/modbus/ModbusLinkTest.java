package dev.dualctl.internal.link.modbus;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.link.Endpoint;
import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.link.LoopThread;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Answers that a sound server never gives, from a socket that the test plays by hand. */
class ModbusLinkTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final Register WORD = Register.word(Register.Table.HOLDING, 5);

    /** Each answer is transaction, protocol, length, unit, function and data; a slash cuts it in two packets. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0001 0000 0005 09 / 03 02 0007                              | 7.0
            0000 0000 0005 09 03 02 0063  0001 0000 0005 09 03 02 0007  | 7.0
            0001 0000 0003 09 83 06                                     | exception 6, slave device busy
            0001 0000 0007 09 03 04 0007 0008                           | expected 2 bytes, found 4
            0001 0000 0004 09 03 02 00                                  | the answer is malformed
            0001 0000 0005 09 04 02 0007                                | the answer is for another function
            0001 0000 0005 08 03 02 0007                                | the answer is from unit 8, and not from 9
            0001 0001 0005 09 03 02 0007                                | the answer has protocol id 1, and Modbus has 0
            0001 0000 0005 09 03                                        | the connection is closed
            """)
    void onlyAWholeAnswerToTheRequestBecomesAState(String answer, String outcome)
            throws IOException, InterruptedException {
        BlockingQueue<String> samples = new LinkedBlockingQueue<>();
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                LoopThread thread = new LoopThread("test");
                Link link = open(server.getLocalPort(), thread)) {
            thread.run(() -> link.frames()
                    .subscribe(frame ->
                            samples.add(frame.sample.error == null ? "" + frame.sample.state[0] : frame.sample.error)));
            try (Socket device = server.accept()) {
                assertThat(HEX.formatHex(device.getInputStream().readNBytes(12)))
                        .isEqualTo("000100000006090300050001");
                for (String packet : answer.replace(" ", "").split("/", -1)) {
                    device.getOutputStream().write(HEX.parseHex(packet));
                }
            }
            assertThat(samples.poll(60, SECONDS)).endsWith(outcome);
        }
    }

    private static Link open(int port, LoopThread thread) {
        Endpoint endpoint = Endpoint.loopback(Endpoint.Role.CONNECT, port);
        return new ModbusSettings(
                        endpoint,
                        9,
                        Duration.ofMinutes(1),
                        OptionalInt.empty(),
                        new RegisterMap(
                                List.of(WORD),
                                List.of(WORD),
                                List.of(),
                                Map.of(),
                                Matrix.zeros(1, 1),
                                List.of(),
                                List.of(),
                                Optional.empty()))
                .open(new Link.Context(
                        1, 1, Optional.of(Duration.ofMillis(5)), thread.loop(), (level, kind, message) -> {}));
    }
}
