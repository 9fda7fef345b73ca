package dev.dualctl.internal.web;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.analysis.Projection;
import dev.dualctl.internal.analysis.RecentRun;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Row;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Page.Table;
import dev.dualctl.internal.web.Page.Tone;
import dev.dualctl.internal.web.Series.Style;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a live run is about to do: its target, the limits that bind, and the predicted path of each signal. */
final class ProjectionPanel implements Panel {
    private final RecentRun recent;

    ProjectionPanel(Settings settings) {
        recent = new RecentRun(settings);
    }

    @Override
    public void accept(Entry entry) {
        recent.accept(entry);
    }

    @Override
    public void change(Settings next, long step) {
        recent.change(next);
    }

    @Override
    public List<Section> sections(int detail) {
        return recent.excerpt().map(ProjectionPanel::section).stream().toList();
    }

    private static Section section(RecentRun.Excerpt excerpt) {
        Settings settings = excerpt.settings();
        Projection projection = Projection.of(excerpt);
        List<Chart> charts = new ArrayList<>();
        List<Row> rows = new ArrayList<>();
        for (int signal = 0; signal < projection.target().rows(); signal++) {
            if (signal >= settings.controlled().size() && signal < settings.stateCount()) {
                continue;
            }
            String bound = projection.bounds().get(signal);
            rows.add(new Row(
                    bound.isEmpty() ? Tone.PLAIN : Tone.WARNING,
                    List.of(
                            settings.signalName(signal),
                            brief(projection.paths().get(signal, 0), 4),
                            brief(projection.target().get(signal, 0), 4),
                            bound)));
            if (projection.paths().columns() > 1) {
                charts.add(chart(projection, settings, signal));
            }
        }
        return new Section(
                "Ahead",
                "From step " + Labels.count(projection.step())
                        + ": the steady state that the law aims for, and what the model expects on the way, with no noise and no new load.",
                Layout.THIRD,
                charts,
                List.of(new Table("Target", true, List.of("signal", "now", "target", "binding limit"), rows)));
    }

    private static Chart chart(Projection projection, Settings settings, int signal) {
        double[] path = projection.paths().toRows()[signal];
        Limits limits = settings.limits();
        List<Series> series = new ArrayList<>(List.of(
                Series.of(
                        "predicted",
                        signal < settings.stateCount() ? Style.LINE : Style.HELD,
                        IntStream.range(0, path.length).asDoubleStream().toArray(),
                        path),
                Series.level("target", Style.TARGET, projection.target().get(signal, 0))));
        Stream.of(
                        Series.level("min", Style.LIMIT, limits.signalMin().get(signal, 0)),
                        Series.level("max", Style.LIMIT, limits.signalMax().get(signal, 0)))
                .filter(limit -> Double.isFinite(limit.low()[0]))
                .forEach(series::add);
        return new Chart(settings.signalName(signal) + " ahead", "", Chart.Axis.AHEAD, Chart.Scale.LINEAR, series);
    }
}
