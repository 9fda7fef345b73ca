package dev.dualctl.internal.alarm;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Passes notices on, and keeps the alarms that no later notice has ended, so that a resumed run can raise them again. */
public final class StandingAlarms implements NoticeListener {
    /** For each kind of alarm that lasts, the kinds that end it. */
    private static final Map<String, List<String>> ENDINGS = Map.of(
            "state-limit",
            List.of("state-recovered"),
            "reverted",
            List.of("new-law"),
            "sensor-fault",
            List.of("sensor-recovered"),
            "off-target",
            List.of("on-target"),
            "no-response",
            List.of("responding"),
            "runaway",
            List.of("runaway-ended"),
            "setpoint-unreachable",
            List.of("setpoint-reachable", "on-target"));

    private final NoticeListener listener;
    private final List<Notice> standing = new ArrayList<>();

    public StandingAlarms(NoticeListener listener) {
        this.listener = listener;
    }

    @Override
    public void notice(Notice notice) {
        standing.removeIf(alarm -> alarm.kind().equals(notice.kind())
                || ENDINGS.getOrDefault(alarm.kind(), List.of()).contains(notice.kind()));
        if (ENDINGS.containsKey(notice.kind())) {
            standing.add(notice);
        }
        listener.notice(notice);
    }

    public void repeat(long step) {
        standing.forEach(alarm -> listener.notice(
                new Notice(step, alarm.level(), alarm.kind(), "since step " + alarm.step() + ": " + alarm.message())));
    }
}
