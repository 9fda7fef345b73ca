package dev.dualctl.internal.link;

import dev.dualctl.internal.base.BadInputException;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.SSLException;

/**
 * TLS in which both sides show a certificate. All three files are PEM.
 *
 * @param trust the certificates that may have signed the peer's
 */
public record Tls(Path certificate, Path key, Path trust) {
    SslContext context(Endpoint.Role role) {
        for (Path file : List.of(certificate, key, trust)) {
            if (!Files.isReadable(file)) {
                throw new BadInputException("tls: cannot read " + file);
            }
        }
        try {
            SslContextBuilder builder = role == Endpoint.Role.LISTEN
                    ? SslContextBuilder.forServer(certificate.toFile(), key.toFile())
                            .clientAuth(ClientAuth.REQUIRE)
                    : SslContextBuilder.forClient()
                            .keyManager(certificate.toFile(), key.toFile())
                            .endpointIdentificationAlgorithm("HTTPS");
            return builder.trustManager(trust.toFile()).build();
        } catch (SSLException | IllegalArgumentException e) {
            throw new BadInputException(
                    "tls: " + e.getMessage() + "; expected PEM certificates and an unencrypted PKCS #8 key", e);
        }
    }
}
