package dev.dualctl.internal.table;

import static java.util.stream.Collectors.joining;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a text table: every line that is neither blank nor a comment. The separator is told from its first lines. */
final class TextSheet implements Sheet {
    /** A spreadsheet's #N/A and #DIV/0! are cells, not comments. */
    private static final Pattern COMMENT = Pattern.compile("\\s*(?:#++(?!N/A|[A-Z/0]+[!?])|%++|//)");

    private static final int FIRST_LINES = 2_000;
    private static final int MAX_LINES_IN_A_CELL = 8;

    private record Line(int number, String text) {}

    private final TextLines lines;
    private final Deque<Line> lookedAhead = new ArrayDeque<>();
    private final Deque<Line> first = new ArrayDeque<>();
    private final List<Row> comments = new ArrayList<>();
    private final Separator separator;

    TextSheet(TextLines lines) {
        this.lines = lines;
        long characters = 0;
        for (Line line;
                first.size() < FIRST_LINES
                        && characters < 4 * TextLines.START_BYTES
                        && (line = record(true)) != null; ) {
            first.add(line);
            characters += line.text.length();
        }
        separator =
                Separator.of(TableLayout.sample(first.stream().map(Line::text).toList()));
    }

    @Override
    public @Nullable Row next() {
        Line line = first.isEmpty() ? record(false) : first.removeFirst();
        return line == null ? null : new Row(line.number, separator.split(line.text));
    }

    @Override
    public Optional<Separator> separator() {
        return Optional.of(separator);
    }

    @Override
    public List<Row> comments() {
        return comments;
    }

    @Override
    public long bytesRead() {
        return lines.bytesRead();
    }

    @Override
    public void close() {
        lines.close();
    }

    private @Nullable Line record(boolean keepComments) {
        for (Line line = line(); line != null; line = line()) {
            String text = line.text.stripLeading();
            Matcher comment = text.isEmpty() || "#%/".indexOf(text.charAt(0)) < 0 ? null : COMMENT.matcher(text);
            if (comment != null && comment.lookingAt()) {
                if (keepComments && first.size() + comments.size() < FIRST_LINES) {
                    comments.add(new Row(
                            line.number, List.of(text.substring(comment.end()).strip())));
                }
            } else if (!text.isEmpty()) {
                return opensQuote(line.text) ? joined(line) : line;
            }
        }
        return null;
    }

    private @Nullable Line line() {
        if (!lookedAhead.isEmpty()) {
            return lookedAhead.removeFirst();
        }
        String text = lines.next();
        return text == null ? null : new Line(lines.number(), text);
    }

    /** A quoted cell may hold line ends. A quote that is not closed soon opens none. */
    private Line joined(Line start) {
        Deque<Line> more = new ArrayDeque<>();
        for (Line line; more.size() < MAX_LINES_IN_A_CELL - 1 && (line = line()) != null; ) {
            more.add(line);
            if (hasOddQuotes(line.text)) {
                return new Line(
                        start.number, more.stream().map(Line::text).collect(joining("\n", start.text + "\n", "")));
            }
        }
        more.descendingIterator().forEachRemaining(lookedAhead::addFirst);
        return start;
    }

    /** Nor does one that follows a digit, as in 12". */
    private static boolean opensQuote(String line) {
        int quote = line.indexOf('"') < 0 ? -1 : line.lastIndexOf('"');
        return quote >= 0 && hasOddQuotes(line) && (quote == 0 || !Character.isLetterOrDigit(line.charAt(quote - 1)));
    }

    private static boolean hasOddQuotes(String line) {
        return line.chars().filter(c -> c == '"').count() % 2 == 1;
    }
}
