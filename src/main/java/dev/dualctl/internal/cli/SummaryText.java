package dev.dualctl.internal.cli;

import static dev.dualctl.internal.base.Numbers.brief;
import static java.util.stream.Collectors.joining;

import dev.dualctl.internal.record.Summary;
import java.util.Map;

/** The end of a run, for the terminal. */
final class SummaryText {
    private SummaryText() {}

    static String of(Summary run, boolean realTime) {
        StringBuilder text = new StringBuilder("Controlled %d steps at a cost of %s, with %d designs; ended by: %s.\n"
                .formatted(run.steps(), brief(run.cost()), run.designs(), run.ended()));
        text.append(spread("Reply latency", run.latencyMicros(), 1, "µs"));
        text.append(spread("Design time", run.designMicros(), 1e-3, "ms"));
        if (realTime) {
            text.append("Deadline misses: %d of %d frames, %d of them superseded.\n"
                    .formatted(run.deadlineMisses(), run.latencyMicros().count(), run.supersededFrames()));
        }
        if (run.refusedFrames() + run.breaks() > 0) {
            text.append(
                    "Refused frames: %d. Breaks in the sequence: %d.\n".formatted(run.refusedFrames(), run.breaks()));
        }
        return text + counts("Alarms", run.alarms()) + counts("Faults", run.faults());
    }

    private static String spread(String title, Summary.Spread spread, double scale, String unit) {
        if (spread.count() == 0) {
            return "";
        }
        return "%s in %s: median %s, p99 %s, max %s.\n"
                .formatted(
                        title,
                        unit,
                        tenths(spread.p50() * scale),
                        tenths(spread.p99() * scale),
                        tenths(spread.max() * scale));
    }

    private static String tenths(double value) {
        return brief(Math.round(10 * value) / 10.0);
    }

    private static String counts(String title, Map<String, Long> counts) {
        return counts.isEmpty()
                ? ""
                : counts.entrySet().stream()
                        .map(kind -> kind.getKey() + " ×" + kind.getValue())
                        .collect(joining(", ", title + ": ", ".\n"));
    }
}
