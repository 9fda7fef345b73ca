package dev.dualctl.internal.record;

import java.util.Map;
import org.HdrHistogram.Histogram;

/**
 * How a run went. The steps and the cost are those of the whole log; the rest counts from the last resumption.
 *
 * @param ended why it ended
 * @param breaks steps that could not be paired with the one before
 * @param alarms how often each kind was raised
 * @param faults likewise, for failures of dualctl's own parts
 */
public record Summary(
        long steps,
        double cost,
        String ended,
        long designs,
        long refusedFrames,
        long supersededFrames,
        long breaks,
        long deadlineMisses,
        Spread latencyMicros,
        Spread designMicros,
        Map<String, Long> alarms,
        Map<String, Long> faults) {

    /** Points of a histogram. */
    public record Spread(long count, double p50, double p90, double p99, double p999, double max) {
        /** In microseconds, of a histogram in nanoseconds. */
        public static Spread of(Histogram nanos) {
            return new Spread(
                    nanos.getTotalCount(),
                    nanos.getValueAtPercentile(50) / 1e3,
                    nanos.getValueAtPercentile(90) / 1e3,
                    nanos.getValueAtPercentile(99) / 1e3,
                    nanos.getValueAtPercentile(99.9) / 1e3,
                    nanos.getMaxValue() / 1e3);
        }
    }
}
