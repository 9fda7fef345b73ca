package dev.dualctl.internal.table;

import dev.dualctl.internal.base.BadInputException;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a table's cells as numbers. Whether 1,234 is large or small is settled by the user, or by the table's other cells. */
final class NumberReader {
    private final Header header;
    private final Optional<DecimalMark> given;
    private final Set<DecimalMark> shown;

    /** The mark that is tried first, and that an ambiguous cell has been read with, if there was one. */
    private DecimalMark usual;

    private @Nullable BadInputException firstAmbiguity;

    NumberReader(Header header, List<Row> firstRows, Optional<DecimalMark> given) {
        this.header = header;
        this.given = given;
        shown = shownIn(firstRows);
        usual = given.orElse(shown.equals(Set.of(DecimalMark.COMMA)) ? DecimalMark.COMMA : DecimalMark.POINT);
    }

    /** The marks without which some cell would be no number. */
    static Set<DecimalMark> shownIn(List<Row> rows) {
        Set<DecimalMark> shown = EnumSet.noneOf(DecimalMark.class);
        for (DecimalMark mark : DecimalMark.values()) {
            if (rows.stream()
                    .anyMatch(row -> IntStream.range(0, row.texts().size())
                            .anyMatch(j -> Double.isNaN(row.typed(j)) && mark.isShownBy(row.cell(j))))) {
                shown.add(mark);
            }
        }
        return shown;
    }

    /** NaN where the value is missing. Any other text is refused. */
    double read(Row row, int column) {
        if (!Double.isNaN(row.typed(column))) {
            return row.typed(column);
        }
        String cell = row.cell(column);
        double value = usual.parse(cell);
        boolean settled = given.isPresent() || firstAmbiguity != null;
        if (!Double.isNaN(value) && (settled || !hasThreeDigitsAfterMark(cell))) {
            return value;
        }
        double otherwise = usual.other().parse(cell);
        if (Double.isNaN(value) && Double.isNaN(otherwise) && !TableLayout.isMissing(cell)) {
            throw row.refuse(
                    header.file(),
                    "expected a number or an empty cell in " + header.name(column) + ", found \"" + cell + '"');
        }
        if (Double.isNaN(otherwise) || value == otherwise) {
            return value;
        }
        return Double.isNaN(value) ? withOtherMark(otherwise) : ambiguous(row, column);
    }

    private static boolean hasThreeDigitsAfterMark(String cell) {
        return cell.length() > 4 && ".,".indexOf(cell.charAt(cell.length() - 4)) >= 0;
    }

    private double withOtherMark(double value) {
        if (firstAmbiguity != null) {
            throw firstAmbiguity;
        }
        shown.add(usual.other());
        return value;
    }

    private double ambiguous(Row row, int column) {
        String cell = row.cell(column);
        firstAmbiguity = row.refuse(
                header.file(),
                "\"" + cell + "\" in " + header.name(column) + " is ambiguous: "
                        + Decimal.format(DecimalMark.POINT.parse(cell)) + " or "
                        + Decimal.format(DecimalMark.COMMA.parse(cell))
                        + "; say which with --decimal point or --decimal comma");
        if (shown.size() > 1 || (shown.isEmpty() && !cell.contains("."))) {
            throw firstAmbiguity;
        }
        usual = shown.stream().findAny().orElse(DecimalMark.POINT);
        return usual.parse(cell);
    }
}
