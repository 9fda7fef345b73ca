package dev.dualctl.internal.web;

import static dev.dualctl.internal.base.Numbers.brief;
import static dev.dualctl.internal.web.Result.number;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.web.Chart.Axis;
import dev.dualctl.internal.web.Chart.Scale;
import dev.dualctl.internal.web.Page.Fact;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Page.Subject;
import dev.dualctl.internal.web.Series.Style;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A design as a page: how the search converged, and the policy that it found. */
final class DesignView {
    private static final int MAX_GAINS = 96;

    private DesignView() {}

    static Page page(Result design, int detail) {
        JsonNode json = design.json();
        List<Fact> facts = List.of(
                Fact.of("Objective", brief(number(json.path("objective"))), ""),
                Fact.of("Lower bound", brief(number(json.path("lowerBound"))), ""),
                Fact.of("Certified gap", brief(number(json.path("gap")), 2), ""),
                Fact.of("Budget used", brief(number(json.path("budgetUsed"))), ""),
                Fact.of(
                        "Iterations",
                        json.path("iterations").asText(),
                        json.path("ending").asText()));
        return new Page(
                design.name(),
                "An experiment, planned by Frank–Wolfe.",
                List.of(new Subject(design.name(), facts)),
                List.of(convergence(json, detail), policy(json.path("policy"), detail)));
    }

    private static Section convergence(JsonNode json, int detail) {
        double bound = number(json.path("lowerBound"));
        Series objective = along(json.path("history"), Style.LINE, detail, Result::number);
        Series excess = along(json.path("history"), Style.LINE, detail, value -> number(value) - bound);
        List<Chart> charts = List.of(
                new Chart("Objective", "", Axis.ITERATION, Scale.LOG, List.of(objective)),
                new Chart("Objective less the final lower bound", "", Axis.ITERATION, Scale.LOG, List.of(excess)));
        return new Section("Convergence", "", Layout.HALF, charts, List.of());
    }

    private static Section policy(JsonNode policy, int detail) {
        JsonNode gains = policy.path("gains");
        int inputs = gains.path(0).size();
        int states = gains.path(0).path(0).size();
        List<Chart> charts = new ArrayList<>();
        for (int i = 0; i < inputs; i++) {
            charts.add(entry("Probe variance of input " + (i + 1), policy.path("probeCovariances"), i, i, detail));
        }
        for (int k = 0; k < Math.min(MAX_GAINS, inputs * states); k++) {
            int i = k / states;
            int j = k % states;
            charts.add(entry("Gain K[%d,%d]".formatted(i + 1, j + 1), gains, i, j, detail));
        }
        String cut = inputs * states > MAX_GAINS ? " The first " + MAX_GAINS + " gains are shown." : "";
        return new Section("Policy", "u = −K x + probe, at each step." + cut, Layout.SMALL, charts, List.of());
    }

    private static Chart entry(String title, JsonNode matrices, int row, int column, int detail) {
        Series series = along(
                matrices, Style.HELD, detail, matrix -> number(matrix.path(row).path(column)));
        return Chart.overSteps(title, "", Scale.LINEAR, List.of(series));
    }

    private static Series along(JsonNode list, Style style, int detail, ToDoubleFunction<JsonNode> value) {
        Trace trace = new Trace(1, detail);
        for (int i = 0; i < list.size(); i++) {
            trace.add(i, value.applyAsDouble(list.path(i)));
        }
        return Series.of("", style, trace.thinned(detail), 0);
    }
}
