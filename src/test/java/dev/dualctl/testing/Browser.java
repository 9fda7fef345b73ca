package dev.dualctl.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** One tab of a headless Chromium, driven over the DevTools protocol. It can reach nothing but loopback. */
public final class Browser implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration PATIENCE = Duration.ofSeconds(40);
    private static final List<String> FLAGS = List.of(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--disable-dev-shm-usage",
            "--no-first-run",
            "--no-proxy-server",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--remote-debugging-port=0");

    private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
    private final List<String> complaints = new ArrayList<>();
    private final List<String> requests = new ArrayList<>();
    private final Launched chromium;
    private final WebSocket socket;
    private String session = "";
    private int calls;

    /** {@code profile} is an empty folder. */
    public Browser(Path profile) {
        List<Object> command = new ArrayList<>(List.of(Outside.tool("chromium"), "--user-data-dir=" + profile));
        command.addAll(FLAGS);
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        chromium = Launched.program(command.toArray());
        URI address =
                URI.create(chromium.awaitErr("listening on (ws://\\S+)\\R").group(1));
        socket = HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .buildAsync(address, new Inbox())
                .join();
        JsonNode tab = call("Target.createTarget", Map.of("url", "about:blank")).get("targetId");
        session = call("Target.attachToTarget", Map.of("targetId", tab, "flatten", true))
                .get("sessionId")
                .asText();
        List.of("Runtime", "Log", "Network").forEach(domain -> call(domain + ".enable", Map.of()));
    }

    /** Loads a page into a window of that size, and forgets what earlier pages did. */
    public void open(Object url, int width, int height) {
        call(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
        // The last page may speak until it is gone.
        navigate("about:blank");
        complaints.clear();
        requests.clear();
        navigate(url.toString());
    }

    private void navigate(String url) {
        evaluate("window.left = true");
        call("Page.navigate", Map.of("url", url));
        await("!window.left && document.readyState === 'complete'");
    }

    public void preferDark(boolean dark) {
        Map<String, String> scheme = Map.of("name", "prefers-color-scheme", "value", dark ? "dark" : "light");
        call("Emulation.setEmulatedMedia", Map.of("features", List.of(scheme)));
    }

    public JsonNode evaluate(String script) {
        JsonNode answer = call("Runtime.evaluate", Map.of("expression", script, "returnByValue", true));
        if (answer.has("exceptionDetails")) {
            throw new AssertionError(script + " threw " + answer.at("/result/description"));
        }
        return answer.at("/result/value");
    }

    /** Waits until a script gives something true. */
    public void await(String condition) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!evaluate("Boolean(" + condition + ")").asBoolean()) {
            if (System.nanoTime() > deadline) {
                throw new AssertionError("never true: " + condition + "; the console says " + complaints);
            }
            LockSupport.parkNanos(Duration.ofMillis(25).toNanos());
        }
    }

    /** The text of each element that a selector matches. */
    public List<String> texts(String selector) {
        return evaluate("[...document.querySelectorAll('" + selector + "')].map(node => node.textContent)")
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    /** Sends {@code mouseMoved}, {@code mousePressed} or {@code mouseReleased}, a share of the way across an element. */
    public void mouse(String type, String selector, double across) {
        JsonNode box = evaluate("document.querySelector('" + selector + "').getBoundingClientRect().toJSON()");
        double x = box.get("x").asDouble() + across * box.get("width").asDouble();
        double y = box.get("y").asDouble() + box.get("height").asDouble() / 2;
        call("Input.dispatchMouseEvent", Map.of("type", type, "x", x, "y", y, "button", "left", "clickCount", 1));
    }

    public void click(String selector) {
        mouse("mousePressed", selector, 0.5);
        mouse("mouseReleased", selector, 0.5);
    }

    /** All that the page has put in the console, exceptions and blocked loads included. */
    public List<String> complaints() {
        evaluate("0");
        return complaints;
    }

    /** Every address that the page has asked for. */
    public List<String> requests() {
        evaluate("0");
        return requests;
    }

    private JsonNode call(String method, Map<String, ?> parameters) {
        ObjectNode request = JSON.valueToTree(Map.of("id", ++calls, "method", method, "params", parameters));
        socket.sendText((session.isEmpty() ? request : request.put("sessionId", session)).toString(), true)
                .join();
        JsonNode message = receive();
        for (; message.path("id").asInt() != calls; message = receive()) {
            switch (message.path("method").asText()) {
                case "Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded" ->
                    complaints.add(message.get("params").toString());
                case "Network.requestWillBeSent" ->
                    requests.add(message.at("/params/request/url").asText());
                default -> {}
            }
        }
        if (message.has("error")) {
            throw new AssertionError(method + ": " + message.get("error"));
        }
        return message.get("result");
    }

    private JsonNode receive() {
        try {
            String text = messages.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            if (text == null) {
                throw new AssertionError("Chromium does not answer");
            }
            return JSON.readTree(text);
        } catch (InterruptedException | IOException e) {
            throw new AssertionError(e);
        }
    }

    /** Lets it end by itself, so that it has stopped writing to its profile. */
    @Override
    public void close() {
        try (chromium) {
            socket.sendText("{\"id\":0,\"method\":\"Browser.close\"}", true).join();
            chromium.finish();
        }
    }

    private final class Inbox implements WebSocket.Listener {
        private final StringBuilder parts = new StringBuilder();

        @Override
        public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
            parts.append(part);
            if (last) {
                messages.add(parts.toString());
                parts.setLength(0);
            }
            return WebSocket.Listener.super.onText(from, part, last);
        }
    }
}
