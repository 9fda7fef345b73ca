package dev.dualctl.internal.web;

import static dev.dualctl.internal.base.Numbers.brief;
import static dev.dualctl.internal.web.Result.number;
import static dev.dualctl.internal.web.Result.numbers;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.study.Measure;
import dev.dualctl.internal.web.Chart.Scale;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Row;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Page.Subject;
import dev.dualctl.internal.web.Page.Table;
import dev.dualctl.internal.web.Page.Tone;
import dev.dualctl.internal.web.Series.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Studies as a page: a section for each plant, a chart for each measure, and a colour for each strategy. */
final class StudyView {
    /** Curves that end further apart than this factor share a logarithmic scale. */
    private static final double MAX_LINEAR = 30;

    /** The results of one strategy on one plant. */
    private record Cell(String strategy, int subject, JsonNode json) {}

    private StudyView() {}

    static Page page(List<Result> studies) {
        List<String> strategies = new ArrayList<>();
        Map<String, List<Cell>> plants = new LinkedHashMap<>();
        for (Result study : studies) {
            for (JsonNode result : study.json().path("results")) {
                String strategy = (studies.size() > 1 ? study.name() + ": " : "")
                        + result.path("strategy").asText();
                if (!strategies.contains(strategy)) {
                    strategies.add(strategy);
                }
                plants.computeIfAbsent(result.path("plant").asText(), plant -> new ArrayList<>())
                        .add(new Cell(strategy, strategies.indexOf(strategy), result));
            }
        }
        return new Page(
                studies.stream().map(Result::name).collect(Collectors.joining(", ")),
                "Lines are medians over the seeds, and bands reach from the 15th to the 85th percentile.",
                strategies.stream().map(name -> new Subject(name, List.of())).toList(),
                plants.entrySet().stream()
                        .map(plant -> section(plant.getKey(), plant.getValue()))
                        .toList());
    }

    private static Section section(String plant, List<Cell> cells) {
        List<Chart> charts = Arrays.stream(Measure.values())
                .filter(measure -> cells.stream().anyMatch(cell -> cell.json().has(measure.key())))
                .map(measure -> chart(measure, cells))
                .toList();
        return new Section(plant, "", Layout.HALF, charts, List.of(table(cells)));
    }

    private static Chart chart(Measure measure, List<Cell> cells) {
        List<Series> series = new ArrayList<>();
        for (Cell cell : cells) {
            JsonNode curve = cell.json().path(measure.key()).path("curve");
            double[] steps = numbers(curve, point -> point.path("step"));
            double[] low = numbers(curve, point -> point.path("low"));
            double[] high = numbers(curve, point -> point.path("high"));
            series.add(Series.between("", Style.BAND, steps, low, high).ofSubject(cell.subject()));
            series.add(Series.of("", Style.LINE, steps, numbers(curve, point -> point.path("median")))
                    .ofSubject(cell.subject()));
        }
        return Chart.overSteps(Labels.capitalised(measure.label()), "", scale(measure, cells), series);
    }

    private static Scale scale(Measure measure, List<Cell> cells) {
        DoubleSummaryStatistics ends = cells.stream()
                .mapToDouble(cell -> number(cell.json().path(measure.key()).at("/median/value")))
                .summaryStatistics();
        boolean farApart = ends.getMin() > 0 && ends.getMax() > MAX_LINEAR * ends.getMin();
        return switch (measure) {
            case ERROR, OBJECTIVE, OBJECTIVE_AT_EQUAL_ENERGY -> Scale.LOG;
            default -> farApart ? Scale.LOG : Scale.LINEAR;
        };
    }

    private static Table table(List<Cell> cells) {
        Measure headline = Measure.headline(measure -> cells.get(0).json().has(measure.key()));
        return new Table(
                Labels.capitalised(headline.label()) + " at the end, with 95 % intervals",
                true,
                List.of("strategy", "mean", "median", "worst", "runs", "diverged"),
                cells.stream()
                        .map(cell -> row(cell, cell.json().path(headline.key())))
                        .toList());
    }

    private static Row row(Cell cell, JsonNode measure) {
        JsonNode diverged = cell.json().path("diverged");
        return new Row(
                diverged.asLong() > 0 ? Tone.BAD : Tone.PLAIN,
                List.of(
                        cell.strategy(),
                        interval(measure.path("mean")),
                        interval(measure.path("median")),
                        text(measure.path("max")),
                        cell.json().path("runs").asText(),
                        diverged.asText()));
    }

    private static String interval(JsonNode interval) {
        return "%s (%s to %s)"
                .formatted(text(interval.path("value")), text(interval.path("low")), text(interval.path("high")));
    }

    private static String text(JsonNode value) {
        return brief(number(value), 3);
    }
}
