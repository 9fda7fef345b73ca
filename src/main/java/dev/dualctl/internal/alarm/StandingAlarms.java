package dev.dualctl.internal.alarm;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Form;
import dev.dualctl.internal.archive.Stateful;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Passes notices on, and keeps the alarms that no later notice has ended, so that a resumed run can raise them again. */
public final class StandingAlarms implements NoticeListener, Stateful {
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
            "structure-refuted",
            List.of("structure-fits"),
            "runaway",
            List.of("runaway-ended"),
            "setpoint-unreachable",
            List.of("setpoint-reachable"));

    private static final Form<Notice> FORM = new Form<>(
            (archive, alarm) -> {
                archive.put("step", alarm.step());
                archive.put("level", alarm.level().name());
                archive.put("kind", alarm.kind());
                archive.put("message", alarm.message());
            },
            archive -> new Notice(
                    archive.get("step", Long.class),
                    Notice.Level.valueOf(archive.get("level", String.class)),
                    archive.get("kind", String.class),
                    archive.get("message", String.class)));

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

    @Override
    public void declare(Archive archive) {

        for (int i = 0; i < standing.size() || archive.has(Integer.toString(i)); i++) {
            Notice alarm = archive.optional(
                            Integer.toString(i), standing.stream().skip(i).findFirst(), FORM)
                    .orElseThrow();
            if (archive.restores()) {
                standing.add(alarm);
            }
        }
    }
}
