package dev.dualctl.internal.table;

import dev.dualctl.internal.base.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A text file cut into cells, before anything is known of what they mean.
 *
 * @param rows every line that is neither blank nor a comment
 * @param comments the comment lines without their sign, each as one cell
 */
record Sheet(Path file, Separator separator, List<Row> rows, List<Row> comments) {
    /** A spreadsheet's #N/A and #DIV/0! are cells, not comments. */
    private static final Pattern COMMENT = Pattern.compile("\\s*(?:#++(?!N/A|[A-Z/0]+[!?])|%++|//)");

    private static final int SAMPLE_LINES = 400;
    private static final int MAX_LINES_IN_A_CELL = 8;

    static Sheet read(Path file) {
        List<Row> lines = new ArrayList<>();
        List<Row> comments = new ArrayList<>();
        List<String> text = TextFile.read(file).lines().toList();
        for (int first = 0, end; first < text.size(); first = end) {
            Matcher comment = COMMENT.matcher(text.get(first));
            boolean isComment = comment.lookingAt();
            end = isComment ? first + 1 : endOfRecord(text, first);
            String line = String.join("\n", text.subList(first, end));
            if (isComment) {
                comments.add(
                        new Row(first + 1, List.of(line.substring(comment.end()).strip())));
            } else if (!line.isBlank()) {
                lines.add(new Row(first + 1, List.of(line)));
            }
        }
        Separator separator =
                Separator.of(sample(lines).stream().map(line -> line.cell(0)).toList());
        lines.replaceAll(line -> new Row(line.line(), separator.split(line.cell(0))));
        return new Sheet(file, separator, lines, comments);
    }

    /** Some rows from all over a list. */
    static List<Row> sample(List<Row> rows) {
        List<Row> sample = new ArrayList<>();
        for (int i = 0; i < rows.size(); i += (rows.size() / SAMPLE_LINES) | 1) {
            sample.add(rows.get(i));
        }
        return sample;
    }

    BadInputException refuse(Row row, String problem) {
        return new BadInputException(file + ":" + row.line() + ": " + problem);
    }

    /** A quoted cell may hold line ends. A quote that is not closed soon, or follows a digit as in 12", opens none. */
    private static int endOfRecord(List<String> text, int first) {
        String line = text.get(first);
        int quote = line.lastIndexOf('"');
        if (quote < 0 || !hasOddQuotes(line) || (quote > 0 && Character.isLetterOrDigit(line.charAt(quote - 1)))) {
            return first + 1;
        }
        for (int last = first + 1; last < Math.min(text.size(), first + MAX_LINES_IN_A_CELL); last++) {
            if (hasOddQuotes(text.get(last))) {
                return last + 1;
            }
        }
        return first + 1;
    }

    private static boolean hasOddQuotes(String line) {
        return line.chars().filter(c -> c == '"').count() % 2 == 1;
    }
}
