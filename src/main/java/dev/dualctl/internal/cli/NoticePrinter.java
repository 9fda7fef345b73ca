package dev.dualctl.internal.cli;

import dev.dualctl.internal.alarm.LearningNotices;
import dev.dualctl.internal.alarm.Notice;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Words notices for the terminal. Of a kind that keeps coming it prints the first five, the 10th, the 100th and so on. */
final class NoticePrinter implements Consumer<Notice> {
    private static final int ALWAYS_PRINTED = 5;

    private final Consumer<String> lines;
    private final Map<String, Long> counts = new HashMap<>();

    NoticePrinter(Consumer<String> lines) {
        this.lines = lines;
    }

    @Override
    public void accept(Notice notice) {
        long count = counts.merge(notice.kind(), 1L, Long::sum);
        boolean always = count <= ALWAYS_PRINTED || notice.kind().equals(LearningNotices.TEST_PROGRESS);
        if (always || Long.toString(count).matches("10+")) {
            String level = notice.level() == Notice.Level.INFO ? "" : notice.level() + ": ";
            String repeats = always ? "" : " (" + notice.kind() + " has come " + count + " times)";
            lines.accept(
                    "step " + notice.step() + ": " + level + notice.message().replaceAll("\\p{Cntrl}", " ") + repeats);
        }
    }
}
