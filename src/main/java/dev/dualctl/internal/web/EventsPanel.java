package dev.dualctl.internal.web;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.alarm.Notice.Level;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.web.Page.Fact;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Row;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Page.Table;
import dev.dualctl.internal.web.Page.Tone;
import dev.dualctl.internal.web.Series.Style;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Alarms and other notices, with missed deadlines and the gaps in what was recorded. */
final class EventsPanel implements Panel {
    private static final int LISTED_AT_EACH_END = 10;

    private final EventChart lanes = new EventChart();
    private final Map<String, HeadAndTail<Notice>> byKind = new LinkedHashMap<>();
    private long alarms;
    private long faults;
    private long nextStep;

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Step step && step.usable()) {
            nextStep = step.action.step + 1;
        } else if (entry instanceof Entry.Noticed noticed) {
            Notice notice = noticed.notice();
            alarms += notice.level() == Level.ALARM ? 1 : 0;
            faults += notice.level() == Level.FAULT ? 1 : 0;
            add(notice, 1);
        } else if (entry instanceof Entry.Gap gap) {
            String message = Labels.count(gap.steps(), "step") + " cannot be shown: " + gap.cause();
            add(new Notice(nextStep, Level.ALARM, "not-shown", message), 1);
        } else if (entry instanceof Entry.Timing timing && timing.misses() > 0) {
            String message = Labels.count(timing.misses(), "deadline") + " missed in the second before";
            add(new Notice(timing.step(), Level.INFO, "deadline-miss", message), timing.misses());
        }
    }

    private void add(Notice notice, long times) {
        lanes.add(
                notice.kind(),
                notice.level() != Level.INFO
                        ? Style.ALARMS
                        : notice.kind().equals("settings-changed") ? Style.MARKS : Style.EVENTS,
                notice.step(),
                times);
        byKind.computeIfAbsent(notice.kind(), kind -> new HeadAndTail<>(LISTED_AT_EACH_END))
                .add(notice);
    }

    @Override
    public List<Fact> facts() {
        Tone tone = faults > 0 ? Tone.BAD : alarms > 0 ? Tone.WARNING : Tone.PLAIN;
        return List.of(new Fact("Alarms", Labels.count(alarms), Labels.count(faults, "fault"), tone));
    }

    @Override
    public List<Section> sections(int detail) {
        List<Row> rows = byKind.values().stream()
                .flatMap(HeadAndTail::stream)
                .sorted(Comparator.comparingLong(Notice::step))
                .map(EventsPanel::row)
                .toList();
        String title = byKind.values().stream().allMatch(HeadAndTail::isComplete)
                ? "Every event"
                : "The first and last " + LISTED_AT_EACH_END + " events of each kind";
        List<Table> tables = rows.isEmpty()
                ? List.of()
                : List.of(new Table(title, true, List.of("step", "level", "kind", "message"), rows));
        return List.of(new Section("Alarms and events", "", Layout.FULL, lanes.charts("By kind", detail), tables));
    }

    private static Row row(Notice notice) {
        Tone tone = switch (notice.level()) {
            case INFO -> Tone.PLAIN;
            case ALARM -> Tone.WARNING;
            case FAULT -> Tone.BAD;
        };
        return new Row(
                tone,
                List.of(
                        Labels.count(notice.step()),
                        Labels.of(notice.level()),
                        notice.kind(),
                        Labels.shortened(notice.message())));
    }
}
