package dev.dualctl.internal.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** What stands between a table's cells. */
enum Separator {
    TAB('\t'),
    SEMICOLON(';'),
    BAR('|'),
    COMMA(','),
    SPACES(' ');

    /** A quoted cell, or a word with the unit that may follow it, as in {@code Time (s)}. */
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|[^ \t]+(?: [(\\[][^ \t]+[)\\]])?");

    private final char sign;

    Separator(char sign) {
        this.sign = sign;
    }

    /** The separator under which the largest share of the cells are numbers; of equals, the first. Spaces
     * must win clearly, since they also pad the cells of other separators. */
    static Separator of(List<String> lines) {
        Separator best = COMMA;
        double bestShare = 0;
        for (Separator separator : values()) {
            double share = lines.stream()
                    .map(line -> new Row(0, separator.split(line)))
                    .filter(row -> row.size() > 1 && row.filled() > 0)
                    .mapToDouble(row -> (double) row.numbers() / row.filled())
                    .sum();
            if (share > bestShare * (separator == SPACES ? 1.2 : 1)) {
                best = separator;
                bestShare = share;
            }
        }
        return best;
    }

    List<String> split(String line) {
        boolean quoted = line.indexOf('"') >= 0;
        if (this == SPACES && (quoted || line.indexOf('(') >= 0 || line.indexOf('[') >= 0)) {
            return WORD.matcher(line)
                    .results()
                    .map(word -> clean(word.group(word.group(1) == null ? 0 : 1)))
                    .toList();
        }
        if (quoted) {
            return Arrays.stream(splitQuoted(line)).map(Separator::clean).toList();
        }
        List<String> cells = new ArrayList<>();
        int start = 0;
        boolean plain = true;
        for (int at = 0; at <= line.length(); at++) {
            char c = at < line.length() ? line.charAt(at) : sign;
            if (c == sign || (c == '\t' && this == SPACES)) {
                if (at > start || this != SPACES) {
                    cells.add(plain ? line.substring(start, at) : clean(line.substring(start, at)));
                }
                start = at + 1;
                plain = true;
            } else {
                plain &= c > ' ' && c <= '~';
            }
        }
        return cells;
    }

    private String[] splitQuoted(String line) {
        CSVFormat quoted = CSVFormat.RFC4180
                .builder()
                .setDelimiter(sign)
                .setIgnoreSurroundingSpaces(true)
                .setLenientEof(true)
                .setTrailingData(true)
                .get();
        try (CSVParser parser = CSVParser.parse(line, quoted)) {
            return parser.iterator().next().values();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String clean(String cell) {
        return cell.replace('\u00A0', ' ')
                .replace('\u202F', ' ')
                .replace('\n', ' ')
                .replace("\u200B", "")
                .strip();
    }
}
