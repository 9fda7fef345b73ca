package dev.dualctl.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dualctl.internal.link.Address;
import dev.dualctl.internal.link.AllowList;
import dev.dualctl.internal.link.LoopThread;
import dev.dualctl.internal.link.NetworkErrors;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.runtime.Timing;
import dev.dualctl.internal.settings.Settings;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;
import reactor.netty.ChannelBindException;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/**
 * Serves the live page, {@code /metrics} and {@code /health}, read-only, on a thread of its own. A connection carries
 * one answer, and the oldest gives way when there are too many, so stuck browsers hold a bounded amount of memory.
 */
public final class WebServer implements AutoCloseable {
    private static final int MAX_CONNECTIONS = 32;
    private static final String JSON = "application/json";

    @SuppressWarnings("ArrayRecordComponent") // sent and never compared
    private record Answer(HttpResponseStatus status, String type, byte[] body) {
        static Answer text(HttpResponseStatus status, String type, String body) {
            return new Answer(status, type + "; charset=utf-8", body.getBytes(UTF_8));
        }

        static Answer refusal(HttpResponseStatus status, String reason) {
            return text(status, "text/plain", reason + "\n");
        }
    }

    private final Answer page = Answer.text(HttpResponseStatus.OK, "text/html", Html.HEADING + Html.around("null"));
    private final Deque<Channel> connections = new ArrayDeque<>();
    private final Address address;
    private final AllowList allow;
    private final LiveRun run;
    private final LoopThread thread;
    private final DisposableServer server;

    /** Listens, or refuses. The view may already hold the earlier part of a resumed run. */
    public WebServer(Address address, AllowList allow, RunView view, Settings settings, Timing timing) {
        this.address = address;
        this.allow = allow;
        InetSocketAddress socket = address.resolve();
        run = new LiveRun(view, settings, timing);
        thread = new LoopThread("dualctl-web");
        try {
            server = HttpServer.create()
                    .runOn(thread.loop())
                    .bindAddress(() -> socket)
                    .doOnChannelInit((observer, channel, peer) -> screen(channel))
                    .handle(this::respond)
                    .bindNow();
        } catch (ChannelBindException e) {
            thread.close();
            throw NetworkErrors.cannotListen(address, e);
        }
    }

    /** What to give the run's entries to. */
    public Consumer<Entry> observer() {
        return run;
    }

    public String url() {
        return "http://" + new Address(address.host(), server.port()) + "/";
    }

    @SuppressWarnings("FutureReturnValueIgnored") // nothing waits for a connection to close
    private void screen(Channel channel) {
        if (!allow.admits((InetSocketAddress) channel.remoteAddress())) {
            channel.close();
            return;
        }
        connections.add(channel);
        channel.closeFuture().addListener(closed -> connections.remove(channel));
        if (connections.size() > MAX_CONNECTIONS) {
            connections.removeFirst().close();
        }
    }

    private Publisher<Void> respond(HttpServerRequest request, HttpServerResponse response) {
        Answer answer = answer(request);
        return response.status(answer.status())
                .keepAlive(false)
                .header(HttpHeaderNames.CONTENT_TYPE, answer.type())
                .header(HttpHeaderNames.CACHE_CONTROL, "no-store")
                .header(HttpHeaderNames.ALLOW, "GET, HEAD")
                .header("x-content-type-options", "nosniff")
                .header("cross-origin-resource-policy", "same-origin")
                .sendByteArray(Mono.just(answer.body()));
    }

    private Answer answer(HttpServerRequest request) {
        if (!isOurName(request.requestHeaders().get(HttpHeaderNames.HOST, address.toString()))) {
            return Answer.refusal(
                    HttpResponseStatus.FORBIDDEN, "Use a numeric address, localhost, or the name given to --web.");
        }
        if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
            return Answer.refusal(HttpResponseStatus.METHOD_NOT_ALLOWED, "This server is read-only.");
        }
        return switch (request.uri().replaceFirst("\\?.*", "")) {
            case "/" -> page;
            case "/data" -> new Answer(HttpResponseStatus.OK, JSON, run.data());
            case "/metrics" -> Answer.text(HttpResponseStatus.OK, "text/plain; version=0.0.4", run.metrics());
            case "/health" -> health(run.status().health());
            default -> Answer.refusal(HttpResponseStatus.NOT_FOUND, "There are /, /metrics and /health.");
        };
    }

    private static Answer health(RunStatus.Health health) {
        HttpResponseStatus status = health.healthy() ? HttpResponseStatus.OK : HttpResponseStatus.SERVICE_UNAVAILABLE;
        return Answer.text(status, JSON, PageJson.of(health) + "\n");
    }

    /** A page from elsewhere can point its own name at this machine (DNS rebinding), but then sends that name. */
    private boolean isOurName(String hostHeader) {
        String host = hostHeader.replaceFirst(":\\d*$", "");
        return host.equalsIgnoreCase("localhost")
                || host.equalsIgnoreCase(address.host())
                || NetUtil.isValidIpV4Address(host)
                || NetUtil.isValidIpV6Address(host);
    }

    @Override
    public void close() {
        try (thread) {
            server.dispose();
        }
    }
}
