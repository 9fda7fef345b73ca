package dev.dualctl.internal.web;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.web.Chart.Scale;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Series.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The states and inputs of a run, with their setpoints and limits. */
final class SignalsPanel implements Panel {
    private static final int MAX_AT_FULL_WIDTH = 6;

    /** Beyond about so many changes, the limits in the middle of the run are merged. */
    private static final int MAX_CHANGES = 256;

    private Settings settings;

    /** The least and the most of each state, and then of each input, from each change on. */
    private final Trace limits;

    /** The states, their setpoints, and the inputs. */
    private final double[] row;

    private final Trace trace;
    private boolean hasSetpoint;

    SignalsPanel(Settings settings) {
        this.settings = settings;
        row = new double[2 * settings.stateCount() + settings.inputCount()];
        trace = new Trace(row.length, PageJson.FULL_DETAIL);
        hasSetpoint = settings.setpoint().isPresent();
        limits = new Trace(2 * (settings.stateCount() + settings.inputCount()), MAX_CHANGES);
        limits.add(0, bounds(settings.limits()));
    }

    @Override
    public void change(Settings next, long step) {
        settings = next;
        hasSetpoint |= next.setpoint().isPresent();
        limits.add(step, bounds(next.limits()));
    }

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Step step && step.usable()) {
            int n = settings.stateCount();
            for (int i = 0; i < n; i++) {
                row[i] = Double.isFinite(step.sample.state[i]) ? step.sample.state[i] : step.believed(i);
            }
            System.arraycopy(step.action.setpoint, 0, row, n, n);
            for (int j = 0; j < settings.inputCount(); j++) {
                // In manual the reply is not what the plant got.
                row[2 * n + j] = (step.sample.isManual(j) && step.sample.hasApplied
                                ? step.sample.applied
                                : step.action.input)
                        [j];
            }
            trace.add(step.action.step, row);
            // The frame that gave it may lie before the range.
            for (int i = 0; i < n; i++) {
                hasSetpoint |= step.sample.hasSetpoint || step.action.setpoint[i] != 0;
            }
        }
    }

    @Override
    public List<Section> sections(int detail) {
        Trace shown = trace.thinned(detail);

        int n = settings.stateCount();
        List<Chart> states = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            List<Series> series = new ArrayList<>(List.of(Series.of("", Style.LINE, shown, i)));
            if (hasSetpoint && settings.tracks(i)) {
                series.add(Series.of("setpoint", Style.TARGET, shown, n + i));
            }
            series.addAll(limitsOf(i));
            states.add(Chart.overSteps(settings.states().get(i), "", Scale.LINEAR, series));
        }
        List<Chart> inputs = new ArrayList<>();
        for (int i = 0; i < settings.inputCount(); i++) {
            List<Series> series = new ArrayList<>(List.of(Series.of("", Style.HELD, shown, 2 * n + i)));
            series.addAll(limitsOf(n + i));
            inputs.add(Chart.overSteps(settings.inputs().get(i), "", Scale.LINEAR, series));
        }
        Layout layout = states.size() + inputs.size() > MAX_AT_FULL_WIDTH ? Layout.HALF : Layout.FULL;
        return List.of(
                new Section(settings.outputs() ? "Outputs" : "States", "", layout, states, List.of()),
                new Section("Inputs", "", layout, inputs, List.of()));
    }

    private List<Series> limitsOf(int signal) {
        return Stream.of(
                        Series.of("min", Style.LIMIT, limits, 2 * signal),
                        Series.of("max", Style.LIMIT, limits, 2 * signal + 1))
                .filter(bound -> Arrays.stream(bound.low()).anyMatch(Double::isFinite))
                .toList();
    }

    /** An absent bound leaves a gap in its line. */
    private static double[] bounds(Limits of) {
        Matrix all = of.signalMin().beside(of.signalMax());
        return Arrays.stream(all.toArray())
                .map(bound -> Double.isFinite(bound) ? bound : Double.NaN)
                .toArray();
    }
}
