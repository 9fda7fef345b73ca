package dev.dualctl.internal.cli;

import static dev.dualctl.internal.config.EverydayFile.name;
import static java.util.stream.Collectors.joining;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.study.Seeds;
import dev.dualctl.internal.study.everyday.EverydayStudy.Table;
import dev.dualctl.internal.study.everyday.Score;
import dev.dualctl.internal.study.everyday.Tally;
import dev.dualctl.internal.table.CsvWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The results of everyday loops as tables, as JSON and as CSV. */
final class EverydayResults {
    private record Fields(Seeds seeds, List<TableFields> everyday) {}

    private record TableFields(String family, String told, Map<String, Tally> situations, Tally all) {}

    private EverydayResults() {}

    static Object fields(Seeds seeds, List<Table> tables) {
        return new Fields(seeds, tables.stream().map(EverydayResults::fields).toList());
    }

    private static TableFields fields(Table table) {
        Map<String, Tally> situations = new LinkedHashMap<>();
        table.scores().forEach((situation, scores) -> situations.put(name(situation), Tally.of(scores)));
        return new TableFields(name(table.family()), name(table.told()), situations, Tally.of(table.allScores()));
    }

    static String text(Seeds seeds, List<Table> tables) {
        long failures = tables.stream()
                .flatMap(table -> table.allScores().stream())
                .filter(score -> score.failedDesigns() > 0)
                .count();
        return "The cost over the fixed controller's, for seeds " + seeds.first() + " to " + seeds.last()
                + ". Means are geometric, and \"later\" is from step 400 on.\n"
                + tables.stream().map(table -> text(fields(table))).collect(joining())
                + (failures == 0 ? "" : "\nIn " + failures + " runs a design failed; --csv lists them.");
    }

    private static String text(TableFields table) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("situation", "mean", "over 2", "worst", "seed", "later", "over 2", "worst", "seed", "lost"));
        table.situations.forEach((situation, tally) -> rows.add(row(situation, tally)));
        rows.add(row("all", table.all));
        return "\n" + table.family + ", told " + table.told + "\n" + TextTable.of(rows);
    }

    private static List<String> row(String name, Tally tally) {
        List<String> row = new ArrayList<>(List.of(name));
        Stream.of(tally.costRatio(), tally.laterCostRatio())
                .forEach(ratios -> row.addAll(List.of(
                        Numbers.brief(ratios.geometricMean(), 3),
                        Math.round(100 * ratios.shareOver2()) + " %",
                        Numbers.brief(ratios.worst(), 3),
                        Long.toString(ratios.worstSeed()))));
        row.add(Long.toString(tally.lost()));
        return row;
    }

    static void writeCsv(List<Table> tables, Appendable out) {
        CsvWriter csv = new CsvWriter(
                out,
                List.of("family", "told", "situation", "seed", "costRatio", "laterCostRatio", "lost", "failedDesigns"));
        for (Table table : tables) {
            table.scores().forEach((situation, scores) -> {
                for (Score score : scores) {
                    csv.text(name(table.family())).text(name(table.told())).text(name(situation));
                    csv.integer(score.seed()).numbers(score.costRatio(), score.laterCostRatio());
                    csv.integer(score.lost() ? 1 : 0).integer(score.failedDesigns());
                    csv.endRow();
                }
            });
        }
    }
}
