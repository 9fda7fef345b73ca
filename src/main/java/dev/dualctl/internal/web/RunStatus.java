package dev.dualctl.internal.web;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.web.Page.Tone;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** How a run is doing right now, in a few numbers. One thread feeds it, and any may read it. */
public final class RunStatus implements Consumer<Entry> {
    /** From the best to the worst. The status is the worst that holds. */
    enum Condition {
        RUNNING(Tone.GOOD),
        /** Someone else moves the inputs. */
        MANUAL(Tone.PLAIN),
        /** A proven law has taken over, and no new one has been tried since. */
        REVERTED(Tone.WARNING),
        /** The data refutes what the prior gives as known. */
        STRUCTURE_REFUTED(Tone.WARNING),
        /** For a plant to connect and speak. */
        WAITING(Tone.PLAIN),
        /** The watchdog's time has passed, and no frame has come since. */
        SILENT(Tone.BAD),
        /** The newest frame could not be used. */
        NO_MEASUREMENT(Tone.BAD),
        /** The device has not accepted the newest input. */
        NOT_ACTUATING(Tone.BAD),
        OUTSIDE_LIMITS(Tone.BAD),
        OFF_TARGET(Tone.BAD),
        NO_RESPONSE(Tone.BAD),
        /** A sensor is frozen or gives its error value. */
        SENSOR_FAULT(Tone.BAD),
        /** A part of dualctl has failed, so the exit status will be 1. */
        FAULT(Tone.BAD),
        /** A fault too, and the status says so while it lasts. */
        RUNAWAY(Tone.BAD);

        final Tone tone;

        Condition(Tone tone) {
            this.tone = tone;
        }

        boolean isHealthy() {
            return compareTo(WAITING) < 0;
        }
    }

    /** What {@code /health} says. */
    record Health(boolean healthy, String status, long steps, long alarms, long faults) {}

    private final long watchdogNanos;
    private long lastStep;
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

    public RunStatus(Optional<Duration> watchdog) {
        watchdogNanos = watchdog.map(Duration::toNanos).orElse(Long.MAX_VALUE);
    }

    @Override
    public synchronized void accept(Entry entry) {
        if (entry instanceof Entry.Step step && step.usable()) {
            link = step.sample.manual ? Condition.MANUAL : Condition.RUNNING;
            lastStep = System.nanoTime();
            steps = step.action.step + 1;
            stepsHeard++;
            cost += step.action.cost;
        } else if (entry instanceof Entry.Step refused && !refused.superseded) {
            link = Condition.NO_MEASUREMENT;
        } else if (entry instanceof Entry.End) {
            link = Condition.WAITING;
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
            case Link.Events.WRITE_FAILED -> lasting.add(Condition.NOT_ACTUATING);
            case Link.Events.WRITING -> lasting.remove(Condition.NOT_ACTUATING);
            case "state-limit" -> lasting.add(Condition.OUTSIDE_LIMITS);
            case "state-recovered" -> lasting.remove(Condition.OUTSIDE_LIMITS);
            case "reverted" -> lasting.add(Condition.REVERTED);
            case "new-law" -> lasting.remove(Condition.REVERTED);
            case "off-target" -> lasting.add(Condition.OFF_TARGET);
            case "on-target" -> lasting.remove(Condition.OFF_TARGET);
            case "no-response" -> lasting.add(Condition.NO_RESPONSE);
            case "responding" -> lasting.remove(Condition.NO_RESPONSE);
            case "sensor-fault" -> lasting.add(Condition.SENSOR_FAULT);
            case "sensor-recovered" -> lasting.remove(Condition.SENSOR_FAULT);
            case "structure-refuted" -> lasting.add(Condition.STRUCTURE_REFUTED);
            case "structure-fits" -> lasting.remove(Condition.STRUCTURE_REFUTED);
            case "runaway" -> lasting.add(Condition.RUNAWAY);
            case "runaway-ended" -> lasting.remove(Condition.RUNAWAY);
            default -> {}
        }
    }

    synchronized Condition condition() {
        // The watchdog runs on the loop, so it cannot tell of a loop that hangs.
        boolean hangs = link.isHealthy() && System.nanoTime() - lastStep > watchdogNanos;
        Condition worst = faults > 0 ? Condition.FAULT : hangs ? Condition.SILENT : link;
        for (Condition condition : lasting) {
            worst = condition.compareTo(worst) > 0 ? condition : worst;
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
