package dev.dualctl.internal.stream;

import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.log.Entry;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.HdrHistogram.Histogram;

/** Times replies and designs, counts missed deadlines, and reports them about once a second. */
final class Punctuality {
    private static final long REPORT_NANOS = Duration.ofSeconds(1).toNanos();
    private static final long LONGEST_NANOS = Duration.ofMinutes(10).toNanos();

    private final long deadline;
    private final LongSupplier clock;
    private final Consumer<Entry> reports;
    private Histogram latency = newHistogram();
    private Histogram designTime = newHistogram();
    private long misses;
    private long lastReport;

    Punctuality(Timing timing, LongSupplier clock, Consumer<Entry> reports) {
        this.clock = clock;
        this.reports = reports;
        deadline = timing.period().map(Duration::toNanos).orElse(Long.MAX_VALUE);
        lastReport = clock.getAsLong();
    }

    /** Nanoseconds, to two significant digits. */
    static Histogram newHistogram() {
        return new Histogram(1, LONGEST_NANOS, 2);
    }

    /** Returns whether the reply was late. */
    boolean answered(Frame frame, long step) {
        long now = clock.getAsLong();
        boolean late = now - frame.arrived > deadline;
        latency.recordValue(Math.min(now - frame.arrived, LONGEST_NANOS));
        if (late || frame.superseded) {
            misses++;
        }
        if (now - lastReport >= REPORT_NANOS) {
            report(step);
            lastReport = now;
        }
        return late;
    }

    void designed(long nanos) {
        designTime.recordValue(Math.min(nanos, LONGEST_NANOS));
    }

    void report(long step) {
        if (latency.getTotalCount() > 0) {
            reports.accept(new Entry.Timing(step, latency, designTime, misses));
            latency = newHistogram();
            designTime = newHistogram();
            misses = 0;
        }
    }
}
