package dev.dualctl.internal.cli;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.study.Comparison;
import dev.dualctl.internal.study.Interval;
import dev.dualctl.internal.study.Measure;
import dev.dualctl.internal.study.ResultCell;
import dev.dualctl.internal.study.RunResult;
import dev.dualctl.internal.study.Study;
import dev.dualctl.internal.table.CsvWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A study's results as a table, as JSON and as CSV. */
final class StudyResults {
    /** A run that costs this many times what the fixed controller does is counted. */
    private static final double NOTABLY_WORSE = 1.25;

    private record Summary(Interval mean, Interval median, double max, List<ResultCell.Band> curve) {}

    private StudyResults() {}

    static String table(List<ResultCell> cells) {
        Measure headline = cells.get(0).headline();
        if (headline == Measure.COST_OVER_LQG) {
            return RigResults.table(cells) + failures(cells);
        }
        Measure watched = headline == Measure.PAIRED_REGRET ? Measure.PEAK_STATE : Measure.ENERGY;
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of(
                "plant", "strategy", "mean", "median", "worst", "diverged", "unstable", "max " + watched.label()));
        for (ResultCell cell : cells) {
            rows.add(List.of(
                    cell.plant(),
                    cell.strategy(),
                    text(cell.mean(headline)),
                    text(cell.median(headline)),
                    text(cell.max(headline)),
                    Long.toString(cell.count(RunResult::diverged)),
                    Long.toString(cell.count(run -> !run.stabilised())),
                    text(cell.max(watched))));
        }
        return "The " + headline.label() + " over " + cells.get(0).runs().size() + " seeds, with 95 % intervals\n\n"
                + TextTable.of(rows) + againstFixed(cells) + comparisons(Comparison.of(cells))
                + failures(cells);
    }

    private static String failures(List<ResultCell> cells) {
        long failures = cells.stream()
                .mapToLong(cell -> cell.count(run -> run.failedDesigns() > 0))
                .sum();
        return failures == 0 ? "" : "\nIn " + failures + " runs a design failed; --csv lists them.";
    }

    /** How each strategy did beside the controller that it was given. */
    private static String againstFixed(List<ResultCell> cells) {
        Measure ratio = Measure.COST_OVER_FIXED;
        if (!cells.get(0).measures().contains(ratio)) {
            return "";
        }
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("plant", "strategy", "median " + ratio.label(), "worst", "runs over " + NOTABLY_WORSE));
        for (ResultCell cell : cells) {
            rows.add(List.of(
                    cell.plant(),
                    cell.strategy(),
                    text(cell.median(ratio).value()),
                    text(cell.max(ratio)),
                    Long.toString(cell.count(run -> !(run.values().getOrDefault(ratio, 0.0) <= NOTABLY_WORSE)))));
        }
        return "\n" + TextTable.of(rows);
    }

    private static String comparisons(List<Comparison> comparisons) {
        if (comparisons.isEmpty()) {
            return "";
        }
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("plant", "best other", comparisons.get(0).strategy() + " / best other"));
        comparisons.forEach(one -> rows.add(List.of(one.plant(), one.bestOther(), text(one.ratio()))));
        if (comparisons.size() > 1) {
            rows.add(List.of("geometric mean", "", text(Comparison.geometricMean(comparisons))));
        }
        return "\n" + TextTable.of(rows);
    }

    private static String text(Interval interval) {
        return interval.low() == interval.high()
                ? text(interval.value())
                : text(interval.value()) + " (" + text(interval.low()) + " to " + text(interval.high()) + ")";
    }

    private static String text(double value) {
        return Numbers.brief(value, 3);
    }

    static Map<String, Object> fields(Study study, List<ResultCell> cells) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("seeds", study.seeds());
        fields.put("steps", study.protocol().steps());
        fields.put("results", cells.stream().map(StudyResults::fields).toList());
        List<Comparison> comparisons = Comparison.of(cells);
        fields.put("comparisons", comparisons);
        if (!comparisons.isEmpty()) {
            fields.put("geometricMeanRatio", Comparison.geometricMean(comparisons));
        }
        return fields;
    }

    private static Map<String, Object> fields(ResultCell cell) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("plant", cell.plant());
        fields.put("strategy", cell.strategy());
        fields.put("runs", cell.runs().size());
        fields.put("diverged", cell.count(RunResult::diverged));
        fields.put("stabilised", cell.count(RunResult::stabilised));
        for (Measure measure : cell.measures()) {
            fields.put(
                    measure.key(),
                    new Summary(cell.mean(measure), cell.median(measure), cell.max(measure), cell.curve(measure)));
        }
        return fields;
    }

    static void writeCsv(List<ResultCell> cells, Appendable out) {
        List<String> header =
                new ArrayList<>(List.of("plant", "strategy", "seed", "diverged", "stabilised", "failedDesigns"));
        cells.get(0).measures().forEach(measure -> header.add(measure.key()));
        CsvWriter csv = new CsvWriter(out, header);
        for (ResultCell cell : cells) {
            for (RunResult run : cell.runs()) {
                csv.text(cell.plant()).text(cell.strategy()).integer(run.seed());
                csv.integer(run.diverged() ? 1 : 0)
                        .integer(run.stabilised() ? 1 : 0)
                        .integer(run.failedDesigns());
                run.values().values().forEach(csv::number);
                csv.endRow();
            }
        }
    }
}
