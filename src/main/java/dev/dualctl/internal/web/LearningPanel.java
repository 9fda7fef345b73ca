package dev.dualctl.internal.web;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.estimate.Parametrisation;
import dev.dualctl.internal.estimate.Parametrisation.Reading;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.test.TestProgress;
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
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How far a plant test has come, and the parameters of a known structure with their bands. */
final class LearningPanel implements Panel {
    private static final double DEVIATIONS = 2;

    /** The uncertain entries are drawn with the model, so only the named parameters have charts here. */
    private final int named;

    private final Settings settings;
    private final Trace errors = new Trace(2, PageJson.FULL_DETAIL);

    /** For each named parameter: the estimate, and the lower and upper edge of its band. */
    private final Trace parameters;

    private Optional<TestProgress> progress = Optional.empty();
    private List<Reading> readings = List.of();

    LearningPanel(Settings settings) {
        this.settings = settings;
        named = settings.structure()
                .map(structure -> structure.parameters().size())
                .orElse(0);
        parameters = new Trace(3 * named, PageJson.FULL_DETAIL / 8);
    }

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Designed designed) {
            designed.design().progress().ifPresent(test -> {
                progress = Optional.of(test);
                errors.add(designed.step(), new double[] {100 * test.error(), 100 * test.errorAtHorizon()});
            });
            designed.design()
                    .estimate()
                    .filter(estimate -> estimate.parameters().isPresent())
                    .ifPresent(estimate -> {
                        readings = Parametrisation.readings(estimate, settings);
                        parameters.add(
                                designed.step(),
                                readings.stream()
                                        .limit(named)
                                        .flatMapToDouble(one -> DoubleStream.of(0, -DEVIATIONS, DEVIATIONS)
                                                .map(side -> one.value() + side * one.deviation()))
                                        .toArray());
                    });
        }
    }

    @Override
    public List<Fact> facts() {
        return progress.stream()
                .map(test -> Fact.of(
                        "Model error",
                        brief(100 * test.error(), 2) + " %",
                        brief(100 * test.errorAtHorizon(), 2) + " % at the test's end"))
                .toList();
    }

    @Override
    public List<Section> sections(int detail) {
        List<Section> sections = new ArrayList<>();
        if (progress.isPresent()) {
            Trace shown = errors.thinned(detail);
            Chart chart = Chart.overSteps(
                    "Relative error of the model",
                    "in %",
                    Scale.LOG,
                    List.of(
                            Series.of("now", Style.HELD, shown, 0),
                            Series.of("expected at the end", Style.TARGET, shown, 1)));
            sections.add(new Section(
                    "Plant test",
                    "As the controller judges it before each wave.",
                    Layout.HALF,
                    List.of(chart),
                    List.of()));
        }
        if (!readings.isEmpty()) {
            Trace shown = parameters.thinned(detail);
            List<Row> rows = readings.stream()
                    .map(one -> new Row(
                            Tone.PLAIN,
                            List.of(
                                    Labels.shortened(one.name()),
                                    brief(one.value(), 5),
                                    "± " + brief(DEVIATIONS * one.deviation(), 2))))
                    .toList();
            sections.add(new Section(
                    "Parameters",
                    "What the prior leaves uncertain. Bands are two standard deviations to either side.",
                    Layout.THIRD,
                    IntStream.range(0, named).mapToObj(a -> chart(shown, a)).toList(),
                    List.of(new Table("At the last update", true, List.of("parameter", "estimate", "band"), rows))));
        }
        return sections;
    }

    private Chart chart(Trace shown, int parameter) {
        return Chart.overSteps(
                readings.get(parameter).name(),
                "",
                Scale.SETTLING,
                List.of(
                        Series.between(
                                "",
                                Style.HELD_BAND,
                                shown.x(),
                                shown.low(3 * parameter + 1),
                                shown.high(3 * parameter + 2)),
                        Series.of("", Style.HELD, shown, 3 * parameter)));
    }
}
