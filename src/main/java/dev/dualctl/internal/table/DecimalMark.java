package dev.dualctl.internal.table;

import java.util.regex.Pattern;

/** The two ways to write a number: 1,234.5 and 1.234,5. Spaces or apostrophes may group the digits in both. */
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private final char mark;
    private final char group;
    private final Pattern grouped;

    DecimalMark(char mark, char group) {
        this.mark = mark;
        this.group = group;
        grouped = Pattern.compile("[-+−]?[1-9]\\d{0,2}(?:[" + group + " '’]\\d{3}){1,6}(?:[" + mark + "]\\d+)?");
    }

    /** The finite number that a cell spells in this way, or NaN. */
    double parse(String cell) {
        double plain = Decimal.parse(cell, mark);
        if (!Double.isNaN(plain) || !grouped.matcher(cell).matches()) {
            return plain;
        }
        return Decimal.parse(cell.replaceAll("[" + group + " '’]", "").replace(mark, '.'));
    }

    /** Whether the cell is a number in this way and not in the other. */
    boolean isShownBy(String cell) {
        return cell.indexOf(mark) >= 0 && !Double.isNaN(parse(cell)) && Double.isNaN(other().parse(cell));
    }

    DecimalMark other() {
        return this == POINT ? COMMA : POINT;
    }

    static boolean isNumber(String cell) {
        return !Double.isNaN(Decimal.parse(cell, cell.indexOf(',') < 0 ? '.' : ',')) || !Double.isNaN(either(cell));
    }

    /** The cell's number in the first way that gives one, or NaN. */
    static double either(String cell) {
        double point = POINT.parse(cell);
        return Double.isNaN(point) ? COMMA.parse(cell) : point;
    }
}
