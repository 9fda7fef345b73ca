package dev.dualctl.internal.table;

import dev.dualctl.internal.base.BadInputException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The names of some columns, and the choice of one by its name or number.
 *
 * @param rows the rows that name the columns, such as a row of names and a row of units; none if there is no header
 */
public record Header(Path file, int width, List<List<String>> rows) {
    /** From strict to loose: as written, in any case, then without spaces, then without the unit. */
    private static final List<UnaryOperator<String>> SPELLINGS = List.of(
            name -> name, name -> name.toLowerCase(Locale.ROOT), Header::squeezed, name -> squeezed(withoutUnit(name)));

    /** The indices of the states' columns, then of the inputs'. */
    public List<Integer> choose(List<String> states, List<String> inputs) {
        if (states.isEmpty() || inputs.isEmpty()) {
            throw new BadInputException(file + ": choose columns with --states and --inputs; " + describe());
        }
        List<Integer> columns =
                Stream.concat(states.stream(), inputs.stream()).map(this::find).toList();
        for (int column : columns) {
            if (columns.indexOf(column) != columns.lastIndexOf(column)) {
                throw new BadInputException(file + ": " + name(column) + " is chosen twice");
            }
        }
        return columns;
    }

    /** The index of the column that a name or a number from 1 chooses. */
    public int find(String choice) {
        String wanted = choice.strip();
        if (wanted.matches("\\d{1,9}")) {
            int number = Integer.parseInt(wanted);
            if (number < 1 || number > width) {
                throw new BadInputException(file + ": no column " + number + "; they run from 1 to " + width);
            }
            return number - 1;
        }
        for (UnaryOperator<String> spelling : SPELLINGS) {
            List<Integer> found = matches(spelling, wanted);
            if (found.size() == 1) {
                return found.get(0);
            }
            if (found.size() > 1) {
                throw new BadInputException(file + ": \"" + wanted + "\" could be column " + (found.get(0) + 1) + " or "
                        + (found.get(1) + 1) + "; choose it by its number");
            }
        }
        throw new BadInputException(file + ": no column \"" + wanted + "\"; " + describe());
    }

    boolean has(String name) {
        return SPELLINGS.stream()
                .anyMatch(spelling -> !matches(spelling, name.strip()).isEmpty());
    }

    /** The column's name, or its number in words. */
    public String name(int column) {
        String name = rows.isEmpty() || column >= rows.get(0).size()
                ? ""
                : rows.get(0).get(column);
        return name.isEmpty() ? "column " + (column + 1) : name;
    }

    /** What there is to choose from. */
    private String describe() {
        if (rows.isEmpty()) {
            return "no header names the " + width + " columns, so choose them by number";
        }
        return "the columns are "
                + String.join(
                        ", ",
                        IntStream.range(0, Math.min(width, 40))
                                .mapToObj(j -> (j + 1) + " " + name(j))
                                .toList())
                + (width > 40 ? " and more" : "");
    }

    /** {@code Time (s)} and {@code Time [s]} give {@code Time}. */
    static String withoutUnit(String name) {
        return name.replaceFirst("\\s*[(\\[][^()\\[\\]]*[)\\]]$", "");
    }

    private List<Integer> matches(UnaryOperator<String> spelling, String wanted) {
        String key = spelling.apply(wanted);
        return IntStream.range(0, width)
                .filter(j -> !key.isEmpty()
                        && rows.stream()
                                .anyMatch(row -> j < row.size()
                                        && spelling.apply(row.get(j)).equals(key)))
                .boxed()
                .toList();
    }

    private static String squeezed(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\\s_]", "");
    }
}
