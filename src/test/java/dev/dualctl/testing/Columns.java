package dev.dualctl.testing;

import dev.dualctl.internal.table.Header;
import dev.dualctl.internal.table.Table;
import dev.dualctl.internal.table.TableOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A whole table in memory. */
public record Columns(Header header, List<double[]> rows) {
    public static Columns read(Path file) {
        try (Table table = Table.open(file, TableOptions.NONE)) {
            List<double[]> rows = new ArrayList<>();
            while (table.advance()) {
                rows.add(IntStream.range(0, table.header().width())
                        .mapToDouble(table::number)
                        .toArray());
            }
            return new Columns(table.header(), rows);
        }
    }

    public double[] numbers(int column) {
        return rows.stream().mapToDouble(row -> row[column]).toArray();
    }

    public int size() {
        return rows.size();
    }
}
