package dev.dualctl.internal.study;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;

/**
 * A study's first strategy against the best of the others on one plant.
 *
 * @param ratio of their means, seed by seed; below 1 the first strategy wins
 */
public record Comparison(String plant, String strategy, String bestOther, Interval ratio) {
    /** One for each plant; none if the study has a single strategy. */
    public static List<Comparison> of(List<ResultCell> cells) {
        return cells.stream().collect(groupingBy(ResultCell::plant, LinkedHashMap::new, toList())).values().stream()
                .filter(row -> row.size() > 1)
                .map(Comparison::onPlant)
                .toList();
    }

    public static double geometricMean(List<Comparison> comparisons) {
        return StrictMath.exp(comparisons.stream()
                .mapToDouble(comparison -> StrictMath.log(comparison.ratio.value()))
                .average()
                .orElse(Double.NaN));
    }

    private static Comparison onPlant(List<ResultCell> row) {
        ResultCell first = row.get(0);
        Measure measure = first.headline();
        ResultCell best = row.stream()
                .skip(1)
                .min(Comparator.comparingDouble(cell -> cell.mean(measure).value()))
                .orElseThrow();
        return new Comparison(
                first.plant(),
                first.strategy(),
                best.strategy(),
                Interval.ratio(first.finals(measure), best.finals(measure)));
    }
}
