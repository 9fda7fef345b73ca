package dev.dualctl.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Launched;
import dev.dualctl.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The certificates are made by openssl as docs/wire.md says, and the plant is Python's ssl module. */
class TlsTest {
    private static final String PLANT = """
            import socket, ssl, sys
            keys, name, port = sys.argv[1], sys.argv[2], int(sys.argv[3])
            tls = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT if port else ssl.PROTOCOL_TLS_SERVER)
            tls.verify_mode = ssl.CERT_REQUIRED
            tls.load_verify_locations(keys + "/controller.pem")
            if name != "nobody":
                tls.load_cert_chain(f"{keys}/{name}.pem", f"{keys}/{name}.key")
            if port:
                link = tls.wrap_socket(socket.create_connection(("127.0.0.1", port)), server_hostname="127.0.0.1")
            else:
                server = socket.create_server(("127.0.0.1", 0))
                print("listening on 127.0.0.1:%d" % server.getsockname()[1], file=sys.stderr, flush=True)
                link = tls.wrap_socket(server.accept()[0], server_side=True)
            replies = link.makefile()
            for t in range(3):
                link.sendall(b'{"t":%d,"x":[1,2]}\\n' % t)
                print(replies.readline(), end="")
            """;

    @TempDir
    static Path keys;

    @TempDir
    Path home;

    @BeforeAll
    static void makeCertificates() {
        certify("controller", "127.0.0.1");
        certify("plant", "127.0.0.1");
        certify("stranger", "127.0.0.1");
        certify("elsewhere", "127.0.0.9");
        certify("expired", "127.0.0.1", "LD_PRELOAD=" + Outside.libfaketime(), "FAKETIME=-3d");
    }

    @Test
    void onlyAPlantWithATrustedCertificateIsLetIn() throws InterruptedException {
        try (Served served = new Served(home, link("listen: 0", "plant.pem"))) {
            for (String name : new String[] {"nobody", "stranger"}) {
                try (Launched plant = plant(name, served.port())) {
                    assertThat(plant.finish().out()).isEmpty();
                }
                assertThat(served.awaitNotice("turned-away")).contains("TLS failed");
            }
            try (Launched plant = plant("plant", served.port())) {
                assertThat(plant.finish().out()).hasLineCount(3).contains("{\"t\":2,\"u\":[");
            }
            assertThat(served.end().steps()).isEqualTo(3);
        }
    }

    @Test
    void weConnectToAPlantWithATrustedCertificate() {
        try (Launched plant = plant("plant", 0);
                Served served = new Served(home, link("connect: " + plant.port(), "plant.pem"))) {
            assertThat(plant.finish().out()).hasLineCount(3);
            assertThat(served.end().steps()).isEqualTo(3);
        }
    }

    @Test
    void weDoNotConnectToAPlantWhoseCertificateNamesAnotherHost() throws InterruptedException {
        try (Launched plant = plant("elsewhere", 0);
                Served served = new Served(home, link("connect: " + plant.port(), "elsewhere.pem"))) {
            assertThat(served.awaitNotice("cannot-connect")).contains("subject alternative names");
            assertThat(served.end().steps()).isZero();
        }
    }

    @Test
    void anExpiredCertificateInTrustIsAnAlarmAndOneThatSoonWillBeIsToo() throws InterruptedException {
        try (Served served = new Served(home, link("listen: 0", "expired.pem"));
                Launched plant = plant("expired", served.port())) {
            assertThat(served.awaitNotice("certificate")).contains("CN=controller", "controller.pem expires at");
            assertThat(served.awaitNotice("certificate")).contains("CN=expired", "expired.pem expired at");
            assertThat(plant.finish().out()).hasLineCount(3);
        }
    }

    @Test
    void ifAskedWeRefuseItOnEitherSideAndStillAdmitAValidOne() throws InterruptedException, IOException {
        Files.writeString(
                keys.resolve("both.pem"),
                Files.readString(keys.resolve("expired.pem")) + Files.readString(keys.resolve("plant.pem")));
        try (Served served = new Served(home, link("listen: 0", "both.pem").replace("}}", ", expired: refuse}}"));
                Launched plant = plant("expired", served.port())) {
            assertThat(served.awaitNotice("turned-away")).contains("CN=expired expired at");
            assertThat(plant.finish().out()).isEmpty();
            try (Launched valid = plant("plant", served.port())) {
                assertThat(valid.finish().out()).hasLineCount(3);
            }
        }
        try (Launched plant = plant("expired", 0);
                Served served = new Served(
                        home.resolve("dialling"),
                        link("connect: " + plant.port(), "both.pem").replace("}}", ", expired: refuse}}"))) {
            assertThat(served.awaitNotice("cannot-connect")).contains("CN=expired expired at");
            assertThat(served.end().steps()).isZero();
        }
    }

    @Test
    void aKeyOfAnotherCertificateIsRefusedAtTheStart() {
        assertThatThrownBy(
                        () -> new Served(home, link("listen: 0", "plant.pem").replace("controller.key", "plant.key")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("plant.key is not the key of the certificate");
    }

    @Test
    void aMissingOrWrongFileIsRefusedAtTheStart() {
        for (String trust : new String[] {"absent.pem", "plant.key"}) {
            assertThatThrownBy(() -> new Served(home, link("listen: 0", trust)))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(trust);
        }
    }

    private static String link(String address, String trust) {
        return "link: {%s, tls: {certificate: '%s', key: '%s', trust: '%s'}}"
                .formatted(
                        address, keys.resolve("controller.pem"), keys.resolve("controller.key"), keys.resolve(trust));
    }

    private static Launched plant(String name, int port) {
        return Launched.program(Outside.tool("python3"), "-c", PLANT, keys, name, port);
    }

    private static void certify(String name, String address, String... environment) {
        String command = "cd \"$1\" && " + String.join(" ", environment)
                + " \"$0\" req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1"
                + " -subj /CN=$2 -addext subjectAltName=IP:$3 -keyout $2.key -out $2.pem";
        try (Launched openssl = Launched.program("sh", "-c", command, Outside.tool("openssl"), keys, name, address)) {
            Cli result = openssl.finish();
            assertThat(result.status()).as(result.err()).isZero();
        }
    }
}
