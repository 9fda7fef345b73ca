package dev.dualctl.internal.web;

import dev.dualctl.internal.analysis.PlantResponse;
import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.web.Chart.Scale;
import dev.dualctl.internal.web.Page.Fact;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Row;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Page.Table;
import dev.dualctl.internal.web.Page.Tone;
import dev.dualctl.internal.web.Series.Style;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the updates found of a plant whose state is not measured: step responses, steady gains and dead times. */
final class PlantPanel implements Panel {
    private static final double DEVIATIONS = 2;

    /** With more paths than this, only the step responses are drawn, and the table has the rest. */
    private static final int MAX_PATHS_OVER_TIME = 9;

    /** For each path: the steady gain, the edges of its band, and the dead time. */
    private static final int FIGURES = 4;

    private final List<String> outputs;
    private final List<String> drivers;
    private final Trace trace;
    private @Nullable ArxEstimate newest;

    /** Made when the page is first asked for after an update. */
    private @Nullable Section responses;

    PlantPanel(Settings settings) {
        outputs = settings.controlled();
        drivers = Stream.concat(settings.inputs().stream(), settings.disturbanceNames().stream())
                .toList();
        trace = new Trace(settings.lags() > 0 ? FIGURES * paths() : 1, PageJson.FULL_DETAIL);
    }

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Designed designed
                && designed.design()
                        .predictor()
                        .filter(estimate -> estimate.answered() > 0 && estimate.hasErrors())
                        .isPresent()) {
            newest = designed.design().predictor().get();
            responses = null;
            trace.add(designed.step(), figures(new PlantResponse(newest)));
        }
    }

    @Override
    public List<Fact> facts() {
        if (newest == null || paths() > 1) {
            return List.of();
        }
        double[] figures = figures(new PlantResponse(newest));
        Fact deadTime = Fact.of("Dead time", deadTime(figures, 0), "as learnt");
        return Double.isFinite(figures[0])
                ? List.of(Fact.of("Steady gain", Numbers.brief(figures[0], 3), margin(figures, 0)), deadTime)
                : List.of(deadTime);
    }

    @Override
    public List<Section> sections(int detail) {
        if (newest == null) {
            return List.of();
        }
        if (responses == null) {
            responses = responses(new PlantResponse(newest));
        }
        if (paths() > MAX_PATHS_OVER_TIME) {
            return List.of(responses);
        }
        Trace shown = trace.thinned(detail);
        List<Chart> charts = new ArrayList<>();
        for (int path = 0; path < paths(); path++) {
            int at = FIGURES * path;
            Series band = Series.between("", Style.HELD_BAND, shown.x(), shown.low(at + 1), shown.high(at + 2));
            charts.add(
                    path,
                    Chart.overSteps(
                            "Steady gain",
                            name(path),
                            Scale.SETTLING,
                            List.of(band, Series.of("", Style.HELD, shown, at))));
            charts.add(Chart.overSteps(
                    "Dead time, in steps",
                    name(path),
                    Scale.LINEAR,
                    List.of(Series.of("", Style.HELD, shown, at + 3))));
        }
        if (paths() > 1) {
            return List.of(
                    responses,
                    new Section(
                            "The plant over time", "As estimated at each update.", Layout.SMALL, charts, List.of()));
        }
        charts.addAll(0, responses.charts());
        return List.of(new Section(responses.title(), responses.note(), Layout.THIRD, charts, List.of()));
    }

    private Section responses(PlantResponse plant) {
        int length = 1
                + IntStream.range(0, drivers.size())
                        .map(plant::lengthToShow)
                        .max()
                        .orElseThrow();
        double[] lags = IntStream.range(0, length).asDoubleStream().toArray();
        List<double[][]> means = IntStream.range(0, drivers.size())
                .mapToObj(j -> plant.step(j, length).toRows())
                .toList();
        List<double[][]> deviations = IntStream.range(0, drivers.size())
                .mapToObj(j -> plant.stepDeviation(j, length).toRows())
                .toList();
        double[] figures = figures(plant);
        List<Chart> charts = new ArrayList<>();
        List<Row> rows = new ArrayList<>();
        for (int path = 0; path < paths(); path++) {
            double[] mean = means.get(path % drivers.size())[path / drivers.size()];
            double[] deviation = deviations.get(path % drivers.size())[path / drivers.size()];
            double[] low = new double[length];
            double[] high = new double[length];
            Kernels.add(mean, -DEVIATIONS, deviation, low);
            Kernels.add(mean, DEVIATIONS, deviation, high);
            charts.add(new Chart(
                    "Step response",
                    name(path),
                    Chart.Axis.LAG,
                    Scale.LINEAR,
                    List.of(Series.between("", Style.BAND, lags, low, high), Series.of("", Style.LINE, lags, mean))));
            rows.add(new Row(Tone.PLAIN, List.of(name(path), gain(figures, path), deadTime(figures, path))));
        }
        return new Section(
                "The plant",
                "As learnt. A response is to a unit step, by the last update. Bands and ± are two standard deviations.",
                paths() > 4 ? Layout.SMALL : Layout.HALF,
                charts,
                paths() > 1
                        ? List.of(new Table(
                                "Gains and dead times", true, List.of("path", "steady gain", "dead time"), rows))
                        : List.of());
    }

    /** A path that integrates or is unstable has no steady gain. */
    private double[] figures(PlantResponse plant) {
        double[] gains = plant.steadyGain().toArray();
        double[] deviations = plant.steadyGainDeviation().toArray();
        List<BitSet> settling = IntStream.range(0, drivers.size())
                .mapToObj(plant::settlingOutputs)
                .toList();
        double[] figures = new double[FIGURES * paths()];
        for (int path = 0; path < paths(); path++) {
            figures[FIGURES * path] =
                    settling.get(path % drivers.size()).get(path / drivers.size()) ? gains[path] : Double.NaN;
            figures[FIGURES * path + 1] = figures[FIGURES * path] - DEVIATIONS * deviations[path];
            figures[FIGURES * path + 2] = figures[FIGURES * path] + DEVIATIONS * deviations[path];
            figures[FIGURES * path + 3] = plant.deadTime(path / drivers.size(), path % drivers.size()).stream()
                    .asDoubleStream()
                    .findAny()
                    .orElse(Double.NaN);
        }
        return figures;
    }

    private static String gain(double[] figures, int path) {
        double gain = figures[FIGURES * path];
        return Double.isFinite(gain) ? Numbers.brief(gain, 3) + " " + margin(figures, path) : "does not settle";
    }

    private static String margin(double[] figures, int path) {
        return "± " + Numbers.brief(figures[FIGURES * path + 2] - figures[FIGURES * path], 2);
    }

    private static String deadTime(double[] figures, int path) {
        double steps = figures[FIGURES * path + 3];
        return Double.isNaN(steps) ? "no sure effect" : Labels.count((long) steps, "step");
    }

    private int paths() {
        return outputs.size() * drivers.size();
    }

    private String name(int path) {
        return drivers.get(path % drivers.size()) + " → " + outputs.get(path / drivers.size());
    }
}
