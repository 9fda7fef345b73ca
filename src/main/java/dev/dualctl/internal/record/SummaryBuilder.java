package dev.dualctl.internal.record;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.log.Entry;
import java.util.Map;
import java.util.TreeMap;
import org.HdrHistogram.Histogram;

/** Adds up entries into a {@link Summary}. */
public final class SummaryBuilder {
    private final Histogram latency = Entry.Timing.newHistogram();
    private final Histogram designTime = Entry.Timing.newHistogram();
    private final Map<String, Long> alarms = new TreeMap<>();
    private final Map<String, Long> faults = new TreeMap<>();
    private long designs;
    private long refused;
    private long superseded;
    private long breaks;
    private long misses;

    void add(Entry entry) {
        if (entry instanceof Entry.Step step) {
            superseded += step.superseded ? 1 : 0;
            refused += step.usable() || step.superseded ? 0 : 1;
            breaks += step.usable() && step.action.step > 0 && !step.action.consecutive ? 1 : 0;
        } else if (entry instanceof Entry.Designed) {
            designs++;
        } else if (entry instanceof Entry.Timing timing) {
            latency.add(timing.latency());
            designTime.add(timing.designTime());
            misses += timing.misses();
        } else if (entry instanceof Entry.Noticed noticed && noticed.notice().level() != Notice.Level.INFO) {
            Notice notice = noticed.notice();
            (notice.level() == Notice.Level.FAULT ? faults : alarms).merge(notice.kind(), 1L, Long::sum);
        }
    }

    public Summary summary(Entry.End end) {
        return new Summary(
                end.steps(),
                end.cost(),
                end.reason(),
                designs,
                refused,
                superseded,
                breaks,
                misses,
                Summary.Spread.of(latency),
                Summary.Spread.of(designTime),
                alarms,
                faults);
    }
}
