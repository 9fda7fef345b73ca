package dev.dualctl.internal.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.base.BadInputException;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLPeerUnverifiedException;

/** The files of a {@link Tls}, read once. The JDK never looks at the dates of a certificate that is itself trusted, so this does. */
final class Certificates {
    private static final Duration NOTICE = Duration.ofDays(30);
    private static final Pattern KEY = Pattern.compile("-+BEGIN[^-]*PRIVATE KEY-+([^-]*)");

    private final Tls files;
    private final SslContext context;
    private final List<X509Certificate> own;
    private final List<X509Certificate> trusted;

    /** The last peer's, if they are not among the trusted ones. */
    private List<X509Certificate> peer = List.of();

    /** Refuses files that cannot be used. */
    Certificates(Tls files, Endpoint.Role role) {
        this.files = files;
        for (Path file : List.of(files.certificate(), files.key(), files.trust())) {
            if (!Files.isReadable(file)) {
                throw new BadInputException("tls: cannot read " + file);
            }
        }
        try {
            SslContextBuilder builder = role == Endpoint.Role.LISTEN
                    ? SslContextBuilder.forServer(
                                    files.certificate().toFile(), files.key().toFile())
                            .clientAuth(ClientAuth.REQUIRE)
                    : SslContextBuilder.forClient()
                            .keyManager(
                                    files.certificate().toFile(), files.key().toFile())
                            .endpointIdentificationAlgorithm("HTTPS");
            context = builder.trustManager(files.trust().toFile()).build();
            own = read(files.certificate());
            trusted = read(files.trust());
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new BadInputException(
                    "tls: " + e.getMessage() + "; expected PEM certificates and an unencrypted PKCS #8 key", e);
        }
        if (!keyFits(own.get(0).getPublicKey())) {
            throw new BadInputException(
                    "tls: " + files.key() + " is not the key of the certificate in " + files.certificate());
        }
    }

    SslContext context() {
        return context;
    }

    /** One for each certificate that is out of date, or will be within a month. */
    List<String> warnings(Instant now) {
        return Stream.of(
                        warnings(own, "in " + files.certificate(), now),
                        warnings(trusted, "in " + files.trust(), now),
                        warnings(peer, "that the peer shows", now))
                .flatMap(List::stream)
                .toList();
    }

    /** Raises the warnings now and once a day, for as long as the loop runs. */
    void watch(EventLoop loop, Link.Events events) {
        Runnable warn = () ->
                warnings(Instant.now()).forEach(warning -> events.report(Notice.Level.ALARM, "certificate", warning));
        var unused = loop.scheduleAtFixedRate(warn, 0, 1, TimeUnit.DAYS);
    }

    /** Why a peer that has shaken hands is not let in, if it is not. */
    Optional<String> refusal(Channel channel, Link.Events events) {
        Instant now = Instant.now();
        List<X509Certificate> shown;
        try {
            shown = x509(List.of(channel.pipeline()
                    .get(SslHandler.class)
                    .engine()
                    .getSession()
                    .getPeerCertificates()));
        } catch (SSLPeerUnverifiedException e) {
            return Optional.of("it shows no certificate");
        }
        List<X509Certificate> unlisted = shown.stream()
                .filter(certificate -> !trusted.contains(certificate))
                .toList();
        if (!unlisted.equals(peer)) {
            peer = unlisted;
            warnings(peer, "that the peer shows", now)
                    .forEach(warning -> events.report(Notice.Level.ALARM, "certificate", warning));
        }
        if (files.expired() == Tls.Expired.WARN) {
            return Optional.empty();
        }
        // A renewed certificate may stand in trust beside the old one, so one valid signer is enough.
        List<X509Certificate> anchors = trusted.stream()
                .filter(anchor -> shown.stream().anyMatch(link -> vouchesFor(anchor, link)))
                .toList();
        Stream<X509Certificate> needed =
                anchors.stream().anyMatch(anchor -> isValid(anchor, now)) ? Stream.empty() : anchors.stream();
        return Stream.concat(Stream.of(shown.get(0)), needed)
                .filter(certificate -> !isValid(certificate, now))
                .findFirst()
                .map(certificate ->
                        "the certificate of " + certificate.getSubjectX500Principal() + " " + dates(certificate, now));
    }

    private static boolean vouchesFor(X509Certificate anchor, X509Certificate certificate) {
        try {
            if (!anchor.equals(certificate)) {
                certificate.verify(anchor.getPublicKey());
            }
            return true;
        } catch (GeneralSecurityException signedByAnother) {
            return false;
        }
    }

    private static List<String> warnings(List<X509Certificate> certificates, String place, Instant now) {
        return certificates.stream()
                .filter(certificate -> !isValid(certificate, now) || !isValid(certificate, now.plus(NOTICE)))
                .map(certificate -> "the certificate of " + certificate.getSubjectX500Principal() + " " + place + " "
                        + dates(certificate, now))
                .toList();
    }

    private static boolean isValid(X509Certificate certificate, Instant at) {
        return !at.isBefore(certificate.getNotBefore().toInstant())
                && !at.isAfter(certificate.getNotAfter().toInstant());
    }

    private static String dates(X509Certificate certificate, Instant now) {
        Instant begins = certificate.getNotBefore().toInstant();
        Instant ends = certificate.getNotAfter().toInstant();
        return now.isBefore(begins)
                ? "is not valid before " + begins + ", and the clock shows " + now.truncatedTo(ChronoUnit.SECONDS)
                : (now.isAfter(ends) ? "expired at " : "expires at ") + ends;
    }

    /** A file may hold a key or remarks beside its certificates. */
    private static List<X509Certificate> read(Path file) throws IOException, GeneralSecurityException {
        List<Certificate> found = new ArrayList<>();
        Matcher blocks =
                Pattern.compile("-+BEGIN[^-]*CERTIFICATE-+([^-]*)").matcher(Files.readString(file, ISO_8859_1));
        while (blocks.find()) {
            byte[] encoded = Base64.getMimeDecoder().decode(blocks.group(1));
            found.add(CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(encoded)));
        }
        return x509(found);
    }

    private static List<X509Certificate> x509(List<Certificate> certificates) {
        return certificates.stream().map(X509Certificate.class::cast).toList();
    }

    /** Whether the certificate's public key verifies what the private key signs. */
    private boolean keyFits(PublicKey publicKey) {
        try {
            Matcher block = KEY.matcher(Files.readString(files.key(), ISO_8859_1));
            byte[] encoded = Base64.getMimeDecoder().decode(block.find() ? block.group(1) : "");
            PrivateKey key =
                    KeyFactory.getInstance(publicKey.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(encoded));
            if (key instanceof RSAKey ours && publicKey instanceof RSAKey certified) {
                return ours.getModulus().equals(certified.getModulus());
            }
            Signature signature = Signature.getInstance(
                    switch (key.getAlgorithm()) {
                        case "EC" -> "SHA256withECDSA";
                        case "DSA" -> "SHA256withDSA";
                        default -> key.getAlgorithm();
                    });
            signature.initSign(key);
            signature.update(publicKey.getEncoded());
            byte[] signed = signature.sign();
            signature.initVerify(publicKey);
            signature.update(publicKey.getEncoded());
            return signature.verify(signed);
        } catch (IOException | GeneralSecurityException ofAnotherKind) {
            return false;
        }
    }
}
