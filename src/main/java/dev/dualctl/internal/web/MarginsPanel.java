package dev.dualctl.internal.web;

import static java.util.stream.Collectors.joining;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.analysis.Margins;
import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.web.Chart.Scale;
import dev.dualctl.internal.web.Page.Fact;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Series.Style;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The margins that each law of output feedback has on the estimate of its time. */
final class MarginsPanel implements Panel {
    private static final List<String> TITLES =
            List.of("Peak sensitivity", "Gain margin, as a factor", "Phase margin, in degrees");

    private Settings settings;
    private final Trace trace;
    private Optional<ArxEstimate> estimate = Optional.empty();
    private List<Margins> newest = List.of();

    MarginsPanel(Settings settings) {
        this.settings = settings;
        trace = new Trace(TITLES.size() * settings.inputCount(), PageJson.FULL_DETAIL);
    }

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Designed designed) {
            estimate = designed.design().predictor().or(() -> estimate);
            designed.newLaw().ifPresent(law -> judge(law, designed.step()));
        } else if (entry instanceof Entry.Reverted reverted) {
            judge(reverted.law(), reverted.step());
        }
    }

    /** A law with no margins leaves a gap in the curves. */
    private void judge(ControlLaw law, long step) {
        newest = estimate.flatMap(model -> Margins.of(model, law, settings.cost()))
                .orElse(List.of());
        double[] row = new double[TITLES.size() * settings.inputCount()];
        Arrays.setAll(row, at -> {
            Margins one =
                    newest.isEmpty() ? new Margins(Double.NaN, Double.NaN, Double.NaN) : newest.get(at / TITLES.size());
            double value = new double[] {one.peakSensitivity(), one.gain(), one.phaseDegrees()}[at % TITLES.size()];
            return Double.isFinite(value) ? value : Double.NaN;
        });
        if (!newest.isEmpty() || !trace.isEmpty()) {
            trace.add(step, row);
        }
    }

    @Override
    public List<Fact> facts() {
        return newest.stream()
                .max(Comparator.comparingDouble(Margins::peakSensitivity))
                .map(worst -> Fact.of("Peak sensitivity", Numbers.brief(worst.peakSensitivity(), 3), detail(worst)))
                .stream()
                .toList();
    }

    private static String detail(Margins margins) {
        return Stream.of(
                        "gain × " + Numbers.brief(margins.gain(), 2),
                        "phase " + Numbers.brief(margins.phaseDegrees(), 2) + "°")
                .filter(text -> !text.contains("Infinity"))
                .collect(joining(", "));
    }

    @Override
    public void change(Settings next, long step) {
        settings = next;
    }

    @Override
    public List<Section> sections(int detail) {
        if (trace.isEmpty()) {
            return List.of();
        }
        Trace shown = trace.thinned(detail);
        List<Chart> charts = IntStream.range(0, TITLES.size() * settings.inputCount())
                .mapToObj(at -> Chart.overSteps(
                        TITLES.get(at % TITLES.size()),
                        settings.inputs().get(at / TITLES.size()),
                        Scale.SETTLING,
                        List.of(Series.of("", Style.HELD, shown, at))))
                .toList();
        String note =
                "Of each law on the model of its time, with the loop broken at one input. A peak sensitivity under 2 is usually called robust.";
        return List.of(new Section("Margins", note, Layout.THIRD, charts, List.of()));
    }
}
