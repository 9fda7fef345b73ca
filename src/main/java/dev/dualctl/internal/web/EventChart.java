package dev.dualctl.internal.web;

import dev.dualctl.internal.web.Chart.Scale;
import dev.dualctl.internal.web.Series.Style;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The steps at which things happened, with a lane for each kind. */
final class EventChart {
    private static final int DETAIL = 1024;

    private final Map<String, Lane> lanes = new LinkedHashMap<>();

    private static final class Lane {
        final Trace steps = new Trace(0, DETAIL);
        Style style = Style.EVENTS;
        long count;
    }

    /** A lane with an alarm or a mark in it is drawn as such. */
    void add(String kind, Style style, long step, long times) {
        Lane lane = lanes.computeIfAbsent(kind, unused -> new Lane());
        lane.steps.add(step);
        lane.style = style == Style.EVENTS ? lane.style : style;
        lane.count += times;
    }

    long count(String kind) {
        Lane lane = lanes.get(kind);
        return lane == null ? 0 : lane.count;
    }

    /** One chart, or none while nothing has happened. */
    List<Chart> charts(String title, int detail) {
        List<Series> series = lanes.entrySet().stream()
                .map(lane -> Series.ticks(
                        lane.getKey() + " ×" + Labels.count(lane.getValue().count),
                        lane.getValue().style,
                        lane.getValue().steps.thinned(Math.min(detail, DETAIL))))
                .toList();
        return series.isEmpty() ? List.of() : List.of(Chart.overSteps(title, "", Scale.LANES, series));
    }
}
