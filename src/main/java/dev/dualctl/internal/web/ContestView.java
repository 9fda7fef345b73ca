package dev.dualctl.internal.web;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.study.Trajectory;
import dev.dualctl.internal.web.Chart.Scale;
import dev.dualctl.internal.web.Page.Fact;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Page.Subject;
import dev.dualctl.internal.web.Series.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One loop under dualctl, a tuned PID and LQG, on the same setpoints, loads and noise. */
public final class ContestView {
    private static final List<String> NAMES = List.of("dualctl", "tuned PID", "LQG");
    private static final List<String> KNOWLEDGE = List.of("none", "the true one", "the true one");

    /** A close-up has this many steps. */
    private static final int CLOSE_UP = 80;

    private final List<Trajectory> runs;
    private final Trajectory lqg;
    private final RunView learning;

    /** @param learning the view of dualctl's log */
    public ContestView(Trajectory dualctl, Trajectory pid, Trajectory lqg, RunView learning) {
        runs = List.of(dualctl, pid, lqg);
        this.lqg = lqg;
        this.learning = learning;
    }

    Page page(int detail) {
        List<Section> sections = new ArrayList<>(List.of(closeUps(), wholeRun()));
        learning.page(detail).sections().stream()
                .filter(section -> section.title().matches("The plant.*|Margins"))
                .forEach(sections::add);
        return new Page(
                "A loop with dead time, from a cold start",
                "All three meet the same setpoints, loads and sensor noise. The PID and LQG were made with the plant's true model.",
                IntStream.range(0, runs.size()).mapToObj(this::subject).toList(),
                sections);
    }

    private Subject subject(int index) {
        Trajectory run = runs.get(index);
        int half = run.steps() / 2;
        return new Subject(
                NAMES.get(index),
                List.of(
                        Fact.of("Model given", KNOWLEDGE.get(index), ""),
                        Fact.of("Cost", Labels.figure(run.costFrom(0)), ""),
                        Fact.of(
                                "Over LQG's, learning included",
                                Numbers.brief(run.costFrom(0) / lqg.costFrom(0), 3),
                                ""),
                        Fact.of("In the second half", Numbers.brief(run.costFrom(half) / lqg.costFrom(half), 3), "")));
    }

    private Section closeUps() {
        List<Chart> charts = List.of(
                closeUp("Cold start", 0),
                closeUp("Setpoint step", largestChange(lqg.setpoint())),
                closeUp("Load step", largestChange(lqg.load())));
        return new Section(
                "The output, close up",
                "At the start, and at the largest steps of the second half.",
                Layout.THIRD,
                charts,
                List.of());
    }

    private Chart closeUp(String title, int first) {
        List<Series> series = each(run -> Arrays.copyOfRange(run.output(), first, first + CLOSE_UP));
        IntStream.range(0, runs.size())
                .forEach(index -> series.add(
                        line("setpoint", Style.TARGET, Arrays.copyOfRange(lqg.setpoint(), first, first + CLOSE_UP))
                                .ofSubject(index)));
        return new Chart(title, "at step " + Labels.count(first), Chart.Axis.AFTER, Scale.LINEAR, series);
    }

    private Section wholeRun() {
        List<Chart> charts = List.of(
                Chart.overSteps("Output", "", Scale.LINEAR, each(Trajectory::output)),
                Chart.overSteps("Input", "", Scale.LINEAR, each(Trajectory::input)),
                Chart.overSteps("Cost over LQG's", "cumulative", Scale.LINEAR, each(this::excess)));
        return new Section("The whole run", "", Layout.THIRD, charts, List.of());
    }

    private double[] excess(Trajectory run) {
        double[] sums = new double[run.steps()];
        Kernels.add(run.cost(), -1, lqg.cost(), sums);
        Arrays.parallelPrefix(sums, Double::sum);
        return sums;
    }

    /** The last is drawn first, so that dualctl's curve lies on top. */
    private List<Series> each(Function<Trajectory, double[]> values) {
        return IntStream.iterate(runs.size() - 1, index -> index >= 0, index -> index - 1)
                .mapToObj(index ->
                        line("", Style.LINE, values.apply(runs.get(index))).ofSubject(index))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static Series line(String label, Style style, double[] values) {
        return Series.of(
                label, style, IntStream.range(0, values.length).asDoubleStream().toArray(), values);
    }

    private static int largestChange(double[] values) {
        return IntStream.range(values.length / 2, values.length - CLOSE_UP)
                .boxed()
                .max(Comparator.comparingDouble(step -> Math.abs(values[step] - values[step - 1])))
                .orElseThrow();
    }
}
