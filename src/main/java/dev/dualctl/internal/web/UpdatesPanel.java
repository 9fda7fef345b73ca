package dev.dualctl.internal.web;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.update.Design;
import dev.dualctl.internal.web.Chart.Scale;
import dev.dualctl.internal.web.Page.Fact;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Row;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Page.Table;
import dev.dualctl.internal.web.Page.Tone;
import dev.dualctl.internal.web.Series.Style;
import java.util.ArrayList;
import java.util.List;

/** When and why the controller redesigned, how well each design was solved, and what its probing cost. */
final class UpdatesPanel implements Panel {
    private static final int LISTED_AT_EACH_END = 50;

    private static final String REVERSION = "supervision";

    private Matrix inputWeight;
    private final double[] energy = new double[1];
    private final Trace probing = new Trace(1, PageJson.FULL_DETAIL);
    private final Trace gaps = new Trace(1, PageJson.FULL_DETAIL);
    private final Trace iterations = new Trace(1, PageJson.FULL_DETAIL);
    private final EventChart causes = new EventChart();
    private final HeadAndTail<Row> rows = new HeadAndTail<>(LISTED_AT_EACH_END);

    /** Whether the strategy has gaps at all. */
    private boolean iterative;

    UpdatesPanel(Settings settings) {
        inputWeight = settings.cost().r();
    }

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Step step && step.usable()) {
            energy[0] += inputWeight.form(step.action.probe, step.action.probe);
            probing.add(step.action.step, energy);
        } else if (entry instanceof Entry.Designed designed) {
            Design design = designed.design();
            causes.add(Labels.of(design.cause()), Style.EVENTS, designed.step(), 1);
            iterative |= design.gap() > 0 || design.iterations() > 0;
            if (iterative && design.law().isPresent()) {
                gaps.add(designed.step(), 100 * design.gap());
                iterations.add(designed.step(), design.iterations());
            }
            rows.add(row(design, designed.step()));
        } else if (entry instanceof Entry.Reverted reverted) {
            causes.add(REVERSION, Style.ALARMS, reverted.step(), 1);
            rows.add(new Row(
                    Tone.WARNING,
                    List.of(Labels.count(reverted.step()), REVERSION, "reverted", "", "", "a proven law took over")));
        }
    }

    @Override
    public void change(Settings next, long step) {
        inputWeight = next.cost().r();
    }

    private static Row row(Design design, long step) {
        Tone tone = switch (design.outcome()) {
            case PLANNED -> Tone.PLAIN;
            case FAILED -> Tone.BAD;
            default -> Tone.WARNING;
        };
        return new Row(
                tone,
                List.of(
                        Labels.count(step),
                        Labels.of(design.cause()),
                        Labels.of(design.outcome()),
                        Labels.count(design.iterations()),
                        brief(100 * design.gap(), 2) + " %",
                        Labels.shortened(design.remark())));
    }

    @Override
    public List<Fact> facts() {
        long surprises =
                causes.count(Labels.of(Design.Cause.TRIGGER)) + causes.count(Labels.of(Design.Cause.CONTRADICTION));
        return List.of(Fact.of(
                "Updates",
                Labels.count(rows.count() - causes.count(REVERSION)),
                Labels.count(surprises) + " by surprise"
                        + (causes.count(REVERSION) > 0
                                ? ", " + Labels.count(causes.count(REVERSION)) + " taken back"
                                : "")));
    }

    @Override
    public List<Section> sections(int detail) {
        List<Chart> charts = new ArrayList<>(causes.charts("Updates by cause", detail));
        charts.add(chart("Probing energy", "cumulative ηᵀR η", Style.LINE, probing.thinned(detail)));
        if (!gaps.isEmpty()) {
            charts.add(chart("Design gap", "certified, in %", Style.POINTS, gaps.thinned(detail)));
            charts.add(chart("Design iterations", "", Style.POINTS, iterations.thinned(detail)));
        }
        Table table = new Table(
                rows.isComplete() ? "Every update" : "The first and last " + LISTED_AT_EACH_END + " updates",
                false,
                List.of("step", "cause", "outcome", "iterations", "gap", "remark"),
                rows.stream().toList());
        return List.of(new Section("Updates and probing", "", Layout.HALF, charts, List.of(table)));
    }

    private static Chart chart(String title, String detail, Style style, Trace shown) {
        return Chart.overSteps(title, detail, Scale.LINEAR, List.of(Series.of("", style, shown, 0)));
    }
}
