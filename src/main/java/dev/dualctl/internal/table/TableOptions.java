package dev.dualctl.internal.table;

import java.util.List;
import java.util.Optional;

/**
 * What a user has said about a table.
 *
 * @param mark needed only where the numbers do not show it
 * @param sheet the name of a workbook's sheet
 * @param columns the names or numbers that will be chosen, by which one table is found among several in a file
 */
public record TableOptions(Optional<DecimalMark> mark, Optional<String> sheet, List<String> columns) {
    public static final TableOptions NONE = new TableOptions(Optional.empty(), Optional.empty(), List.of());
}
