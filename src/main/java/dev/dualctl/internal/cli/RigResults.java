package dev.dualctl.internal.cli;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.study.Measure;
import dev.dualctl.internal.study.ResultCell;
import dev.dualctl.internal.study.RunResult;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** The results of a study of plants with outputs, as tables. */
final class RigResults {
    private static final List<Measure> RATIOS = List.of(
            Measure.COST_OVER_LQG,
            Measure.SECOND_HALF_OVER_LQG,
            Measure.LAST_THIRD_OVER_LQG,
            Measure.PEAK_ERROR_OVER_LQG);

    private static final List<String> TITLES = List.of("whole run", "second half", "last third", "peak error");

    private RigResults() {}

    static String table(List<ResultCell> cells) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(row(
                List.of("plant", "strategy"), TITLES.stream(), List.of("worst run", "most steps outside", "failed")));
        for (ResultCell cell : cells) {
            rows.add(row(
                    List.of(cell.plant(), cell.strategy()),
                    RATIOS.stream().map(measure -> brief(cell.median(measure).value(), 3)),
                    List.of(
                            brief(cell.max(Measure.COST_OVER_LQG), 3),
                            brief(cell.max(Measure.STEPS_OUTSIDE)),
                            Long.toString(cell.count(RunResult::diverged)))));
        }
        return "Over LQG that knows the plant, in the median of "
                + cells.get(0).runs().size() + " seeds\n\n" + TextTable.of(rows) + overPlants(cells);
    }

    private static String overPlants(List<ResultCell> cells) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(row(List.of("strategy"), TITLES.stream(), List.of()));
        for (String strategy :
                cells.stream().map(ResultCell::strategy).distinct().toList()) {
            List<ResultCell> own = cells.stream()
                    .filter(cell -> cell.strategy().equals(strategy))
                    .toList();
            rows.add(row(List.of(strategy), RATIOS.stream().map(measure -> overPlants(own, measure)), List.of()));
        }
        return rows.size() > cells.size()
                ? ""
                : "\nThe geometric mean over the plants, and the worst plant\n\n" + TextTable.of(rows);
    }

    private static String overPlants(List<ResultCell> cells, Measure measure) {
        double[] medians =
                cells.stream().mapToDouble(cell -> cell.median(measure).value()).toArray();
        return brief(StatUtils.geometricMean(medians), 4) + " (" + brief(StatUtils.max(medians), 3) + ")";
    }

    private static List<String> row(List<String> head, Stream<String> middle, List<String> tail) {
        return Stream.of(head.stream(), middle, tail.stream())
                .flatMap(part -> part)
                .toList();
    }
}
