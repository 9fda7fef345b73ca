package dev.dualctl.internal.web;

import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.web.Page.Fact;
import dev.dualctl.internal.web.Page.Section;
import java.util.List;
import java.util.function.Consumer;

/** One aspect of a run. It hears every entry, keeps a bounded amount, and can be shown at any time. */
interface Panel extends Consumer<Entry> {
    /** Its part of the page, with at most {@code detail} rows to a curve. */
    List<Section> sections(int detail);

    /** Other settings hold from this step on. */
    default void change(Settings next, long step) {}

    default List<Fact> facts() {
        return List.of();
    }
}
