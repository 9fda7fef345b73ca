package dev.dualctl.internal.web;

import dev.dualctl.internal.analysis.KnownPlant;
import dev.dualctl.internal.analysis.OutputRegret;
import dev.dualctl.internal.analysis.Regret;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.web.Chart.Scale;
import dev.dualctl.internal.web.Page.Fact;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Series.Style;
import java.util.List;

/** The cumulative regret of a finished run, against its true plant or its final estimate. */
final class RegretPanel implements Panel {
    private final Regret regret;

    private final boolean estimated;
    private final double[] row = new double[2];
    private final Trace trace = new Trace(row.length, PageJson.FULL_DETAIL);

    /** Why the curves end early, if they do. The rest of the report is still of use. */
    private String stopped = "";

    RegretPanel(Settings settings, KnownPlant plant, boolean estimated) {
        this.estimated = estimated;
        regret = plant.regret(settings);
    }

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Step step && step.usable() && stopped.isEmpty()) {
            try {
                regret.step(step.sample, step.action);
            } catch (BadInputException noSteadyState) {
                stopped = " It stops at step " + step.action.step + ": " + noSteadyState.getMessage();
                return;
            }
            row[0] = regret.pairedRegret();
            row[1] = regret.regret();
            trace.add(step.action.step, row);
        }
    }

    @Override
    public void change(Settings next, long step) {
        try {
            regret.change(next);
        } catch (BadInputException noOptimum) {
            stopped = " It stops at step " + step + ": " + noOptimum.getMessage();
        }
    }

    @Override
    public List<Fact> facts() {
        return List.of(Fact.of(
                "Paired regret",
                stopped.isEmpty() ? Labels.figure(row[0]) : "unknown",
                estimated ? "estimated" : "against the true plant"));
    }

    @Override
    public List<Section> sections(int detail) {
        Trace shown = trace.thinned(detail);
        List<Chart> charts = regret instanceof OutputRegret
                ? List.of(chart("Paired regret", "over LQG on the same disturbances", shown, 0))
                : List.of(
                        chart("Paired regret", "same disturbances", shown, 0),
                        chart("Regret", "over the optimal mean cost", shown, 1));
        String note = estimated ? "Estimated from the run's final model; give --plant for the true figures." : "";
        return List.of(new Section("Regret", note + stopped, Layout.HALF, charts, List.of()));
    }

    private static Chart chart(String title, String detail, Trace shown, int channel) {
        return Chart.overSteps(title, detail, Scale.LINEAR, List.of(Series.of("", Style.LINE, shown, channel)));
    }
}
