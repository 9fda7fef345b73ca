package dev.dualctl.internal.link;

import java.nio.file.Path;

/**
 * TLS in which both sides show a certificate. All three files are PEM.
 *
 * @param trust the certificates that may have signed the peer's
 */
public record Tls(Path certificate, Path key, Path trust, Expired expired) {
    /** What becomes of a peer whose certificate is trusted for being in {@code trust}, and has expired. */
    public enum Expired {
        WARN,
        REFUSE
    }
}
