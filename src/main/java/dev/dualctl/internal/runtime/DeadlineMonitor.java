package dev.dualctl.internal.runtime;

import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.log.Entry;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.HdrHistogram.Histogram;

/** Times replies and designs, counts missed deadlines, and reports them about once a second. */
public final class DeadlineMonitor {
    private static final long REPORT_NANOS = Duration.ofSeconds(1).toNanos();

    /** A frame that follows the last reply within this share of a period was sent before that reply could arrive. */
    private static final double CROSSING = 0.125;

    /** The plant's pace is a mean over about this many frames. */
    private static final int PACE_FRAMES = 16;

    private final long deadline;
    private final LongSupplier clock;
    private final Consumer<Entry> reports;
    private Histogram latency = Entry.Timing.newHistogram();
    private Histogram designTime = Entry.Timing.newHistogram();
    private long misses;
    private long lastReport;
    private long lastT = Long.MIN_VALUE;
    private long lastArrival;
    private long lastReply;
    private boolean lastMissed;
    private double pace;

    public DeadlineMonitor(Timing timing, LongSupplier clock, Consumer<Entry> reports) {
        this.clock = clock;
        this.reports = reports;
        deadline = timing.period().map(Duration::toNanos).orElse(Long.MAX_VALUE);
        lastReport = clock.getAsLong();
        lastArrival = lastReport;
    }

    /**
     * Whether the reply before this frame missed its deadline, so that the plant may have moved on without it. Time that
     * a frame spent in the socket cannot be seen, but it shows when the next frame arrives right after our reply. That
     * says nothing of a plant that runs far ahead of its period, as one does that waits for its replies.
     */
    public boolean followsAMiss(Frame frame) {
        boolean paced = pace > deadline / 2.0;
        if (paced && !lastMissed && advances(frame) && frame.arrived - lastReply < CROSSING * deadline) {
            lastMissed = true;
            misses++;
        }
        return lastMissed;
    }

    public void answered(Frame frame, long step) {
        long now = clock.getAsLong();
        boolean missed = frame.superseded || now - frame.arrived > deadline;
        latency.recordValue(Math.min(now - frame.arrived, Entry.Timing.MAX_NANOS));
        misses += missed ? 1 : 0;
        if (advances(frame)) {
            // Frames that queued up were read together, which says nothing of when they were sent.
            if (frame.arrived != lastArrival) {
                pace += (Math.min(frame.arrived - lastArrival, deadline) - pace) / PACE_FRAMES;
            }
            lastT = frame.sample.t;
            lastArrival = frame.arrived;
            lastReply = now;
            lastMissed = missed;
        }
        if (now - lastReport >= REPORT_NANOS) {
            report(step);
            lastReport = now;
        }
    }

    private boolean advances(Frame frame) {
        return frame.sample.error == null && (frame.sample.t != lastT || frame.sample.reconnected);
    }

    public void designed(long nanos) {
        designTime.recordValue(Math.min(nanos, Entry.Timing.MAX_NANOS));
    }

    public void report(long step) {
        if (latency.getTotalCount() > 0) {
            reports.accept(new Entry.Timing(step, latency, designTime, misses));
            latency = Entry.Timing.newHistogram();
            designTime = Entry.Timing.newHistogram();
            misses = 0;
        }
    }
}
