package dev.dualctl.internal.web;

import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.web.Chart.Scale;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Series.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Stands in for the {@link RegretPanel} where there is no final model: the cost, and what the newest model makes of it. */
final class CostPanel implements Panel {
    private Settings settings;

    /** The cumulative cost, and the number of steps that it covers. */
    private final double[] row = new double[2];

    private final Trace trace = new Trace(row.length, PageJson.FULL_DETAIL);
    private Optional<Estimate> newest = Optional.empty();

    CostPanel(Settings settings) {
        this.settings = settings;
    }

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Step step && step.usable()) {
            row[0] += step.action.cost;
            row[1]++;
            trace.add(step.action.step, row);
        } else if (entry instanceof Entry.Designed designed
                && designed.design().estimate().isPresent()) {
            newest = designed.design().estimate();
        }
    }

    @Override
    public void change(Settings next, long step) {
        settings = next;
    }

    @Override
    public List<Section> sections(int detail) {
        Trace shown = trace.thinned(detail);
        double[] cost = shown.low(0);
        double[] steps = shown.low(1);
        List<Chart> charts = new ArrayList<>(List.of(chart("Cost", "cumulative", shown.x(), cost)));
        Optional<Double> optimalCost = newest.flatMap(this::optimalCost);
        optimalCost.ifPresent(optimal -> {
            double[] regret = new double[cost.length];
            Arrays.setAll(regret, i -> cost[i] - steps[i] * optimal);
            charts.add(chart("Regret", "over the optimal mean cost", shown.x(), regret));
        });
        String note = optimalCost.isPresent()
                ? "Estimated from the model of the newest update."
                : settings.outputs()
                        ? "The regret of a plant with outputs is in the report of the finished run."
                        : "Regret needs a model that can be stabilised, and the run has given none.";
        return List.of(new Section("Regret", note, Layout.HALF, charts, List.of()));
    }

    private Optional<Double> optimalCost(Estimate estimate) {
        LinearModel model = Models.of(estimate, settings);
        return Lqr.solve(model.system(), settings.cost()).map(optimum -> optimum.averageCost(model.noise()));
    }

    private static Chart chart(String title, String detail, double[] x, double[] y) {
        return Chart.overSteps(title, detail, Scale.LINEAR, List.of(Series.of("", Style.LINE, x, y)));
    }
}
