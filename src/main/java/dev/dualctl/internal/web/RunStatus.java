package dev.dualctl.internal.web;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.web.Page.Tone;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;

/** How a run is doing right now, in a few numbers. One thread feeds it, and any may read it. */
public final class RunStatus implements Consumer<Entry> {
    /** From the best to the worst. The status is the worst that holds. */
    enum Condition {
        /** For a plant to connect and speak. */
        WAITING(Tone.PLAIN),
        RUNNING(Tone.GOOD),
        /** A proven law has taken over, and no new one has been tried since. */
        REVERTED(Tone.WARNING),
        /** The watchdog has tripped, and no step has come since. */
        SILENT(Tone.BAD),
        OUTSIDE_LIMITS(Tone.BAD),
        OFF_TARGET(Tone.BAD),
        NO_RESPONSE(Tone.BAD),
        /** A part of dualctl has failed, so the exit status will be 1. */
        FAULT(Tone.BAD),
        /** A fault too, and the status says so while it lasts. */
        RUNAWAY(Tone.BAD);

        final Tone tone;

        Condition(Tone tone) {
            this.tone = tone;
        }

        boolean isHealthy() {
            return tone != Tone.BAD;
        }
    }

    /** What {@code /health} says. */
    record Health(boolean healthy, String status, long steps, long alarms, long faults) {}

    private Condition link = Condition.WAITING;

    /** The conditions that a notice has begun and none has ended. */
    private final Set<Condition> lasting = EnumSet.noneOf(Condition.class);

    private long steps;
    private long stepsHeard;
    private double cost;
    private long updates;
    private long alarms;
    private long faults;
    private long misses;
    private long medianNanos;

    @Override
    public synchronized void accept(Entry entry) {
        if (entry instanceof Entry.Step step && step.usable()) {
            link = Condition.RUNNING;
            steps = step.action.step + 1;
            stepsHeard++;
            cost += step.action.cost;
        } else if (entry instanceof Entry.Designed) {
            updates++;
        } else if (entry instanceof Entry.Timing timing) {
            misses += timing.misses();
            medianNanos = timing.latency().getValueAtPercentile(50);
        } else if (entry instanceof Entry.Noticed noticed) {
            hear(noticed.notice());
        }
    }

    private void hear(Notice notice) {
        steps = Math.max(steps, notice.step());
        alarms += notice.level() == Notice.Level.ALARM ? 1 : 0;
        faults += notice.level() == Notice.Level.FAULT ? 1 : 0;
        switch (notice.kind()) {
            case "watchdog" -> link = Condition.SILENT;
            case Link.Events.DISCONNECTED -> link = link == Condition.SILENT ? link : Condition.WAITING;
            case "state-limit" -> lasting.add(Condition.OUTSIDE_LIMITS);
            case "state-recovered" -> lasting.remove(Condition.OUTSIDE_LIMITS);
            case "reverted" -> lasting.add(Condition.REVERTED);
            case "new-law" -> lasting.remove(Condition.REVERTED);
            case "off-target" -> lasting.add(Condition.OFF_TARGET);
            case "on-target" -> lasting.remove(Condition.OFF_TARGET);
            case "no-response" -> lasting.add(Condition.NO_RESPONSE);
            case "responding" -> lasting.remove(Condition.NO_RESPONSE);
            case "runaway" -> lasting.add(Condition.RUNAWAY);
            case "runaway-ended" -> lasting.remove(Condition.RUNAWAY);
            default -> {}
        }
    }

    synchronized Condition condition() {
        Condition worst = faults > 0 ? Condition.FAULT : link;
        for (Condition condition : lasting) {
            // Without a plant there is no law at work.
            boolean counts = condition != Condition.REVERTED || link == Condition.RUNNING;
            worst = counts && condition.compareTo(worst) > 0 ? condition : worst;
        }
        return worst;
    }

    synchronized Health health() {
        return new Health(condition().isHealthy(), Labels.of(condition()), steps, alarms, faults);
    }

    /** For a terminal: {@code running | step 5,000 | 1 alarm | mean cost 0.94 | 23 updates | 20 µs}. */
    public synchronized String line() {
        StringBuilder line =
                new StringBuilder(Labels.of(condition())).append(" | step ").append(Labels.count(steps));
        if (alarms + faults > 0) {
            line.append(" | ").append(Labels.count(alarms + faults, "alarm"));
        }
        if (stepsHeard > 0) {
            line.append(" | mean cost ").append(brief(cost / stepsHeard, 3));
            line.append(" | ").append(Labels.count(updates, "update"));
        }
        if (medianNanos > 0) {
            line.append(" | ").append(Labels.duration((double) medianNanos));
        }
        return misses > 0 ? line + " | " + Labels.count(misses) + " late" : line.toString();
    }
}
