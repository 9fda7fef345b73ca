package dev.dualctl.internal.web;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * All that a browser is given to draw. Every string in it is shown as text.
 *
 * @param subjects what is compared: runs, strategies or designs
 */
record Page(String title, String subtitle, List<Subject> subjects, List<Section> sections) {
    record Subject(String name, List<Fact> facts) {}

    /** A headline figure. */
    record Fact(String label, String value, String detail, Tone tone) {
        static Fact of(String label, String value, String detail) {
            return new Fact(label, value, detail, Tone.PLAIN);
        }
    }

    /** How much attention something asks for. */
    enum Tone {
        PLAIN,
        GOOD,
        WARNING,
        BAD
    }

    record Section(String title, String note, Layout layout, List<Chart> charts, List<Table> tables) {}

    /** How wide a section's charts are, where there is room. */
    enum Layout {
        FULL,
        HALF,
        THIRD,
        SMALL
    }

    /** A table that starts folded unless it is {@code open}. */
    record Table(String title, boolean open, List<String> columns, List<Row> rows) {}

    record Row(Tone tone, List<String> cells) {}

    /** Lays pages of one subject each over one another: charts with the same title become one. */
    static Page overlay(String title, List<Page> pages) {
        if (pages.size() == 1) {
            return pages.get(0);
        }
        List<Subject> subjects =
                pages.stream().map(page -> page.subjects().get(0)).toList();
        List<Section> sections = new ArrayList<>();
        for (int i = 0; i < pages.size(); i++) {
            for (Section section : pages.get(i).sections()) {
                sections.add(ofSubject(section, i, subjects.get(i).name()));
            }
        }
        return new Page(title, "", subjects, merged(sections, Section::title, Page::merge));
    }

    private static Section ofSubject(Section section, int index, String name) {
        List<Chart> charts = section.charts().stream()
                .map(chart -> chart.with(
                        chart.series().stream().map(one -> one.ofSubject(index)).toList()))
                .toList();
        List<Table> tables = section.tables().stream()
                .map(table -> new Table(name + ": " + table.title(), table.open(), table.columns(), table.rows()))
                .toList();
        return new Section(section.title(), section.note(), section.layout(), charts, tables);
    }

    private static Section merge(Section first, Section second) {
        List<Chart> charts = merged(
                both(first.charts(), second.charts()),
                chart -> List.of(chart.title(), chart.detail()),
                (a, b) -> a.with(both(a.series(), b.series())));
        String note = first.note().contains(second.note()) ? first.note() : first.note() + " " + second.note();
        return new Section(first.title(), note, first.layout(), charts, both(first.tables(), second.tables()));
    }

    private static <T> List<T> merged(List<T> items, Function<T, Object> key, BinaryOperator<T> merge) {
        Map<Object, T> byKey = new LinkedHashMap<>();
        items.forEach(item -> byKey.merge(key.apply(item), item, merge));
        return List.copyOf(byKey.values());
    }

    private static <T> List<T> both(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
