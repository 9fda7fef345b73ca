package dev.dualctl.internal.cli;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.config.EverydayFile;
import dev.dualctl.internal.study.Seeds;
import dev.dualctl.internal.study.tests.PlantTestStudy.Row;
import dev.dualctl.internal.study.tests.PlantTestStudy.Score;
import dev.dualctl.internal.table.CsvWriter;
import java.util.ArrayList;
import java.util.List;

/** The results of plant tests as a table, as JSON and as CSV. */
final class PlantTestResults {
    private record Fields(Seeds seeds, List<RowFields> plantTests) {}

    private record RowFields(
            String plant, String test, int hold, double medianError, double worstError, double outside, double peak) {}

    private PlantTestResults() {}

    static Object fields(Seeds seeds, List<Row> rows) {
        return new Fields(seeds, rows.stream().map(PlantTestResults::fields).toList());
    }

    private static RowFields fields(Row row) {
        return new RowFields(
                row.plant(),
                EverydayFile.name(row.kind()),
                row.hold(),
                row.medianError(),
                row.scores().stream().mapToDouble(Score::error).max().orElseThrow(),
                row.scores().stream().mapToDouble(Score::outside).average().orElseThrow(),
                row.scores().stream().mapToDouble(Score::peak).max().orElseThrow());
    }

    static String text(Seeds seeds, List<Row> rows) {
        List<List<String>> table = new ArrayList<>();
        table.add(List.of("plant", "test", "hold", "median error", "worst", "outside", "peak / limit"));
        rows.stream()
                .map(PlantTestResults::fields)
                .forEach(row -> table.add(List.of(
                        row.plant,
                        row.test,
                        row.hold == 0 ? "" : Integer.toString(row.hold),
                        percent(row.medianError),
                        percent(row.worstError),
                        percent(row.outside),
                        brief(row.peak, 3))));
        return "The relative error of the fitted steady gains, for seeds " + seeds.first() + " to " + seeds.last()
                + ".\n\n" + TextTable.of(table);
    }

    static void writeCsv(List<Row> rows, Appendable out) {
        CsvWriter csv = new CsvWriter(out, List.of("plant", "test", "hold", "seed", "error", "outside", "peak"));
        for (Row row : rows) {
            for (Score score : row.scores()) {
                csv.text(row.plant())
                        .text(EverydayFile.name(row.kind()))
                        .integer(row.hold())
                        .integer(score.seed());
                csv.numbers(Double.isFinite(score.error()) ? score.error() : Double.NaN, score.outside(), score.peak())
                        .endRow();
            }
        }
    }

    private static String percent(double share) {
        return Double.isFinite(share) ? brief(100 * share, 3) + " %" : "no fit";
    }
}
