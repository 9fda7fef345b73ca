package dev.dualctl.internal.web;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.settings.Settings;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.HdrHistogram.Histogram;

/** A run for Prometheus; docs/service.md lists the meters. One thread at a time may use it. */
final class Metrics implements Consumer<Entry> {
    private static final List<String> QUANTILES = List.of("0.5", "0.99", "1");

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Counter cost = counter("cost", "The sum of the stage costs.", Tags.empty());
    private final Counter refused = counter("frames.refused", "Frames that could not be used.", Tags.empty());
    private final Counter misses = counter("deadline.misses", "Frames answered late or superseded.", Tags.empty());
    private final Counter unseen = counter("unseen.entries", "Entries that these meters missed.", Tags.empty());
    private final double[] state;
    private final double[] setpoint;
    private final double[] input;
    private Histogram latency = new Histogram(2);
    private long replies;
    private double replySeconds;
    private double gap = Double.NaN;

    Metrics(Settings settings, RunStatus status) {
        state = signals("state", "The newest measurement.", settings.states());
        setpoint = signals("setpoint", "The setpoint in force.", settings.states());
        input = signals("input", "The newest input sent.", settings.inputs());
        FunctionCounter.builder(
                        "dualctl.steps", status, now -> (double) now.health().steps())
                .description("Steps controlled.")
                .register(registry);
        gauge(
                "healthy",
                "1 while /health answers 200.",
                Tags.empty(),
                () -> status.condition().isHealthy() ? 1 : 0);
        gauge("design.gap", "The certified relative gap of the newest design.", Tags.empty(), () -> gap);
    }

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Step step) {
            System.arraycopy(step.action.input, 0, input, 0, input.length);
            if (step.usable()) {
                System.arraycopy(step.sample.state, 0, state, 0, state.length);
                System.arraycopy(step.action.setpoint, 0, setpoint, 0, setpoint.length);
                cost.increment(step.action.cost);
            } else if (!step.superseded) {
                refused.increment();
            }
        } else if (entry instanceof Entry.Designed designed) {
            gap = designed.design().gap();
            Tags tags = Tags.of("cause", Labels.of(designed.design().cause()))
                    .and("outcome", Labels.of(designed.design().outcome()));
            counter("designs", "Designs that arrived.", tags).increment();
        } else if (entry instanceof Entry.Noticed noticed) {
            Notice notice = noticed.notice();
            Tags tags = Tags.of("level", Labels.of(notice.level()), "kind", notice.kind());
            counter("notices", "Events, alarms and faults.", tags).increment();
        } else if (entry instanceof Entry.Timing timing) {
            latency = timing.latency().copy();
            replies += latency.getTotalCount();
            replySeconds += latency.getTotalCount() * latency.getMean() / 1e9;
            misses.increment((double) timing.misses());
        } else if (entry instanceof Entry.Gap missed) {
            unseen.increment((double) missed.entries());
        }
    }

    String scrape() {
        return registry.scrape() + latencySummary();
    }

    /** Only a summary may have quantiles, and Micrometer makes none from a histogram that is kept elsewhere. */
    private String latencySummary() {
        StringBuilder text = new StringBuilder("""
   # HELP dualctl_latency_seconds From reading a frame to sending its reply. Quantiles are of the newest second that had frames.
   # TYPE dualctl_latency_seconds summary
   """);
        for (String quantile : QUANTILES) {
            double seconds =
                    replies == 0 ? Double.NaN : latency.getValueAtPercentile(100 * Double.parseDouble(quantile)) / 1e9;
            text.append("dualctl_latency_seconds{quantile=\"%s\"} %s\n".formatted(quantile, seconds));
        }
        return text + "dualctl_latency_seconds_count " + replies + "\ndualctl_latency_seconds_sum " + replySeconds
                + "\n";
    }

    private double[] signals(String name, String description, List<String> signals) {
        double[] values = new double[signals.size()];
        Arrays.fill(values, Double.NaN);
        for (int i = 0; i < values.length; i++) {
            int index = i;
            gauge(name, description, Tags.of("signal", signals.get(i)), () -> values[index]);
        }
        return values;
    }

    private Counter counter(String name, String description, Tags tags) {
        return Counter.builder("dualctl." + name)
                .description(description)
                .tags(tags)
                .register(registry);
    }

    private void gauge(String name, String description, Tags tags, Supplier<Number> value) {
        Gauge.builder("dualctl." + name, value)
                .description(description)
                .tags(tags)
                .register(registry);
    }
}
