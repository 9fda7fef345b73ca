package dev.dualctl.internal.web;

import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.web.Chart.Scale;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Series.Style;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** What the updates found of a plant whose state is not measured: each path's dead time, and each output's noise. */
final class PredictorPanel implements Panel {
    private final Settings settings;

    /** For each output: the dead time from each input, and then the deviation of its innovation. */
    private final Trace trace;

    PredictorPanel(Settings settings) {
        this.settings = settings;
        int channels =
                settings.lags() > 0 ? settings.stateCount() * (settings.inputCount() + settings.disturbances() + 1) : 1;
        trace = new Trace(channels, PageJson.FULL_DETAIL);
    }

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Designed designed) {
            designed.design()
                    .predictor()
                    .ifPresent(estimate -> trace.add(
                            designed.step(),
                            estimate.equations().stream()
                                    .flatMapToDouble(one -> DoubleStream.concat(
                                            one.structure().delays().stream().mapToDouble(delay -> delay),
                                            DoubleStream.of(Math.sqrt(one.noise()))))
                                    .toArray()));
        }
    }

    @Override
    public List<Section> sections(int detail) {
        if (trace.isEmpty()) {
            return List.of();
        }
        Trace shown = trace.thinned(detail);
        List<Chart> charts = new ArrayList<>();
        for (String output : settings.controlled()) {
            for (String input : Stream.concat(settings.inputs().stream(), settings.disturbanceNames().stream())
                    .toList()) {
                charts.add(chart("Dead time, in steps", input + " → " + output, shown, charts.size()));
            }
            charts.add(chart("Error of prediction", output + ", one step ahead", shown, charts.size()));
        }
        return List.of(new Section("Predictor", "As estimated at each update.", Layout.SMALL, charts, List.of()));
    }

    private static Chart chart(String title, String detail, Trace shown, int channel) {
        return Chart.overSteps(title, detail, Scale.LINEAR, List.of(Series.of("", Style.HELD, shown, channel)));
    }
}
