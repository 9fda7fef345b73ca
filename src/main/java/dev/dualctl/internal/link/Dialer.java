package dev.dualctl.internal.link;

import static dev.dualctl.internal.alarm.Notice.Level.ALARM;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.dualctl.internal.base.BadInputException;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.SslContext;
import io.netty.resolver.NoopAddressResolverGroup;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.Connection;
import reactor.netty.tcp.TcpClient;

/** Connects, and connects again after a pause that doubles while the peer stays away. A name is looked up each time. */
public final class Dialer implements Transport {
    private static final long FIRST_PAUSE_MILLIS = 25;
    private static final long MAX_PAUSE_MILLIS = 2_000;
    private static final int CONNECT_TIMEOUT_MILLIS = 3_000;

    /** A connection that lasts this long counts as a success, and not as a peer that accepts only to hang up. */
    private static final Duration SETTLED = Duration.ofSeconds(1);

    private final Address address;
    private final EventLoop loop;
    private final Link.Events events;
    private final AllowList allow;
    private final @Nullable Certificates certificates;
    private final TcpClient client;
    private @Nullable Consumer<Connection> user;
    private long pauseMillis = FIRST_PAUSE_MILLIS;
    private String lastFailure = "";

    public Dialer(Endpoint endpoint, EventLoop loop, Link.Events events) {
        this.loop = loop;
        this.events = events;
        address = endpoint.address();
        allow = endpoint.allow();
        InetSocketAddress now = new InetSocketAddress(address.host(), address.port());
        if (!now.isUnresolved() && !allow.admits(now)) {
            throw new BadInputException("cannot connect to " + address + ": it is not on the allow-list");
        }
        TcpClient plain = TcpClient.newConnection()
                .runOn(loop)
                .resolver(NoopAddressResolverGroup.INSTANCE)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS);
        certificates = endpoint.tls()
                .map(files -> new Certificates(files, endpoint.role()))
                .orElse(null);
        SslContext tls = certificates == null ? null : certificates.context();
        client = tls == null ? plain : plain.secure(spec -> spec.sslContext(tls));
    }

    @Override
    public Address address() {
        return address;
    }

    @Override
    public String greeting() {
        return "connecting to " + address;
    }

    @Override
    public void start(Consumer<Connection> user) {
        this.user = user;
        if (certificates != null) {
            certificates.watch(loop, events);
        }
        dial();
    }

    @Override
    public void stop() {
        user = null;
    }

    private void dial() {
        if (user != null) {
            // A look-up can block for seconds, in which the loop must watch the time.
            Mono.fromCallable(this::lookUp)
                    .subscribeOn(Schedulers.boundedElastic())
                    .subscribe(socket -> onLoop(() -> connect(socket)), this::failedElsewhere);
        }
    }

    private void connect(InetSocketAddress socket) {
        if (user != null) {
            client.remoteAddress(() -> socket).connect().subscribe(this::connected, this::failedElsewhere);
        }
    }

    private InetSocketAddress lookUp() {
        InetSocketAddress socket = address.resolve();
        if (!allow.admits(socket)) {
            throw new BadInputException("it is at " + Address.of(socket).host() + ", which is not on the allow-list");
        }
        return socket;
    }

    private void connected(Connection connection) {
        if (user == null) {
            connection.dispose();
            return;
        }
        Optional<String> refusal =
                certificates == null ? Optional.empty() : certificates.refusal(connection.channel(), events);
        if (refusal.isPresent()) {
            connection.dispose();
            failed(refusal.get());
            return;
        }
        long since = System.nanoTime();
        lastFailure = "";
        Transport.tune(connection.channel());
        user.accept(connection);
        connection.channel().closeFuture().addListener(closed -> {
            if (System.nanoTime() - since > SETTLED.toNanos()) {
                pauseMillis = FIRST_PAUSE_MILLIS;
            }
            dialLater();
        });
    }

    private void failedElsewhere(Throwable failure) {
        onLoop(() -> failed(NetworkErrors.describe(failure)));
    }

    private void onLoop(Runnable task) {
        try {
            loop.execute(task);
        } catch (RejectedExecutionException ended) {
            // The run ended during the attempt.
        }
    }

    private void failed(String cause) {
        if (user != null && !cause.equals(lastFailure)) {
            events.report(ALARM, "cannot-connect", "cannot connect to " + address + ": " + cause + "; trying again");
        }
        lastFailure = cause;
        dialLater();
    }

    private void dialLater() {
        if (user != null) {
            var unused = loop.schedule(this::dial, pauseMillis, MILLISECONDS);
            pauseMillis = Math.min(2 * pauseMillis, MAX_PAUSE_MILLIS);
        }
    }
}
