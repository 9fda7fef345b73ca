package dev.dualctl.internal.record;

import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.log.Moment;
import dev.dualctl.internal.log.SettingsParser;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.update.Design;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a log with the errors of every predictor. Where the log has left them out, it takes a controller through the entries, which
 * computes them again. So a design is handed over only when the step at which it takes effect has been read.
 */
public final class CompleteLog {
    /** A step has at most so many designs, and far fewer entries than the second. */
    private static final int MAX_A_STEP = 3;

    private static final int MAX_WAITING = 64;

    private final LogReader log;
    private final Deque<Entry> ready = new ArrayDeque<>();
    private final List<Design> adopted = new ArrayList<>();
    private final @Nullable LogPlayer player;

    /** For a reader of that range which has not begun, and the settings of its header. */
    public CompleteLog(LogRange range, LogReader log, Settings settings, SettingsParser parser) {
        this.log = log;
        player =
                Entry.Designed.omitsErrors(IncrementLayout.of(settings)) ? playerBefore(range, settings, parser) : null;
    }

    /** As {@link LogReader#next}. */
    public @Nullable Entry next() {
        if (player == null) {
            return log.next();
        }
        if (ready.isEmpty()) {
            readUpToAStep(player);
        }
        return ready.poll();
    }

    public void forEach(Consumer<Entry> consumer) {
        for (Entry entry = next(); entry != null; entry = next()) {
            consumer.accept(entry);
        }
    }

    private LogPlayer playerBefore(LogRange range, Settings settings, SettingsParser parser) {
        LogPlayer before = new LogPlayer(settings, parser, new ControlListener() {
            @Override
            public void design(Design design, long step) {
                if (adopted.size() >= MAX_A_STEP) {
                    adopted.remove(0);
                }
                adopted.add(design);
            }
        });
        range.from()
                .flatMap(unused -> range.firstStep())
                .map(first -> first.action.step)
                .filter(step -> step > 0)
                .ifPresent(step -> before.rebuild(
                        new LogRange(range.folder(), Optional.empty(), Optional.of(Moment.step(step - 1)))));
        return before;
    }

    private void readUpToAStep(LogPlayer following) {
        List<Entry> entries = new ArrayList<>();
        Entry entry;
        do {
            entry = log.next();
            if (entry != null) {
                following.accept(entry);
                entries.add(entry);
            }
        } while (entry != null
                && !(entry instanceof Entry.Step)
                && entries.get(0) instanceof Entry.Designed
                && entries.size() < MAX_WAITING);
        entries.forEach(read -> ready.add(read instanceof Entry.Designed designed ? completed(designed) : read));
    }

    /** One whose errors cannot be had loses its predictor. */
    private Entry completed(Entry.Designed designed) {
        Design design = designed.design();
        if (!design.lacksErrors()) {
            return designed;
        }
        Matrix theta = design.predictor().orElseThrow().theta();
        Optional<ArxEstimate> whole = adopted.stream()
                .flatMap(one -> one.predictor().stream())
                .filter(one -> one.theta().equals(theta))
                .reduce((older, newer) -> newer);
        return new Entry.Designed(design.withPredictor(whole), designed.step());
    }
}
