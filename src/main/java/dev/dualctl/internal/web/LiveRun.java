package dev.dualctl.internal.web;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.runtime.Timing;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.web.Page.Tone;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * What the server knows of a run. The run's observer thread feeds it and the server's thread reads it; the loop meets
 * neither, and no lock is held while a browser is being written to.
 */
final class LiveRun implements Consumer<Entry> {
    private static final int DETAIL = 2048;
    private static final int MAX_BYTES = 1_000_000;

    /** However many browsers ask, the page is built no more often than this. */
    private static final Duration FRESH_FOR = Duration.ofMillis(400);

    private record Data(String status, Tone tone, Page page) {}

    private final RunStatus status;
    private final RunView view;
    private final Metrics metrics;
    private byte[] data;
    private long builtAt;

    /** Builds a first page at once, so that loading classes does not hold up the observer later. */
    LiveRun(RunView view, Settings settings, Timing timing) {
        status = new RunStatus(timing.watchdog());
        this.view = view;
        metrics = new Metrics(settings, status);
        data = build();
        builtAt = System.nanoTime();
    }

    @Override
    public synchronized void accept(Entry entry) {
        status.accept(entry);
        metrics.accept(entry);
        view.accept(entry);
    }

    RunStatus status() {
        return status;
    }

    synchronized String metrics() {
        return metrics.scrape();
    }

    /** The status and the page, as JSON. For the server's thread alone. */
    byte[] data() {
        if (System.nanoTime() - builtAt > FRESH_FOR.toNanos()) {
            data = build();
            builtAt = System.nanoTime();
        }
        return data;
    }

    private byte[] build() {
        return PageJson.fitted(this::snapshot, DETAIL, MAX_BYTES).getBytes(US_ASCII);
    }

    private synchronized Data snapshot(int detail) {
        RunStatus.Condition condition = status.condition();
        return new Data(Labels.of(condition), condition.tone, view.page(detail));
    }
}
