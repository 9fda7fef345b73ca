package dev.dualctl.internal.fit;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.table.Table;
import dev.dualctl.internal.table.TimeColumn;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the transitions in a table. Two rows make one only if both are complete and nothing says that time passed between. */
public final class TableRecording {
    private enum Doubt {
        MISSING("a value is missing on %s; the sequence is broken there"),
        JUMP("the time jumps on %s; the sequence is broken there"),
        NO_SAMPLE("no sample on %s; the sequence is broken there"),
        BRIDGED(
                "an empty line or a comment stands above %s; with no time column, the rows around it count as consecutive");

        private final String message;

        Doubt(String message) {
            this.message = message;
        }
    }

    private static final int ROWS_PER_REPORT = 1 << 14;

    private final Table table;
    private final List<Integer> columns;
    private final @Nullable TimeColumn time;
    private final double[] values;
    private final boolean[] hasNumbers;
    private final Map<Doubt, Places> doubts = new EnumMap<>(Doubt.class);

    // Of the last complete row, and of those since.
    private int lastLine;
    private double lastTime;
    private int firstSkipped;
    private boolean broken = true;

    private TableRecording(Table table, List<Integer> columns, @Nullable TimeColumn time) {
        this.table = table;
        this.columns = columns;
        this.time = time;
        values = new double[columns.size()];
        hasNumbers = new boolean[values.length];
    }

    /**
     * Reads columns that are chosen by name or number.
     *
     * @param time the time's column or {@code none}; empty to look for it
     * @param progress is told now and then how many bytes have been read
     */
    public static Recording read(
            Table table, List<String> states, List<String> inputs, Optional<String> time, LongConsumer progress) {
        List<Integer> columns = table.choose(states, inputs);
        Optional<TimeColumn> found = time.isEmpty()
                ? TimeColumn.find(table, columns)
                : time.filter(name -> !name.equals("none"))
                        .map(name -> TimeColumn.of(table, table.header().find(name)));
        TableRecording reader = new TableRecording(table, columns, found.orElse(null));
        Samples samples = new Samples(columns.size());
        try {
            reader.readInto(samples, progress);
            List<String> names = reader.names();
            OptionalDouble period =
                    found.stream().mapToDouble(TimeColumn::period).findFirst();
            Recording.Origin origin = new Recording.Origin(
                    table.header().file(),
                    table.rowWord(),
                    names.subList(0, states.size()),
                    names.subList(states.size(), names.size()),
                    period,
                    reader.warnings(time.isEmpty()));
            return new Recording(origin, samples);
        } catch (RuntimeException e) {
            samples.close();
            throw e;
        }
    }

    private void readInto(Samples samples, LongConsumer progress) {
        for (long rows = 1; table.advance(); rows++) {
            if (!table.isSkipped()) {
                readSample(samples);
            } else if (firstSkipped == 0) {
                firstSkipped = table.line();
            }
            if (rows % ROWS_PER_REPORT == 0) {
                progress.accept(table.bytesRead());
            }
        }
        for (int j = 0; j < values.length; j++) {
            if (!hasNumbers[j]) {
                throw new BadInputException(
                        table.header().file() + ": " + table.header().name(columns.get(j)) + " holds no numbers");
            }
        }
    }

    private void readSample(Samples samples) {
        boolean complete = true;
        for (int j = 0; j < values.length; j++) {
            values[j] = table.number(columns.get(j));
            hasNumbers[j] |= !Double.isNaN(values[j]);
            complete &= !Double.isNaN(values[j]);
        }
        double now = time == null ? Double.NaN : time.now();
        if (complete) {
            samples.add(values, table.line(), !broken && follows(now));
            lastLine = table.line();
            lastTime = now;
            firstSkipped = 0;
        } else {
            doubt(Doubt.MISSING, table.line());
        }
        broken = !complete;
    }

    /** Where there is a time column it decides which rows are consecutive, so a note between two rows does no harm. */
    private boolean follows(double now) {
        if (time != null) {
            return time.isOnePeriod(now - lastTime) || doubt(Doubt.JUMP, table.line());
        }
        if (firstSkipped > 0) {
            return doubt(Doubt.NO_SAMPLE, firstSkipped);
        }
        if (table.line() > lastLine + 1) {
            doubt(Doubt.BRIDGED, table.line());
        }
        return true;
    }

    private boolean doubt(Doubt doubt, int line) {
        doubts.computeIfAbsent(doubt, unused -> new Places()).add(line);
        return false;
    }

    /** Two columns of one name are told apart by their numbers. */
    private List<String> names() {
        List<String> names = columns.stream().map(table.header()::name).toList();
        return IntStream.range(0, names.size())
                .mapToObj(j -> names.indexOf(names.get(j)) == names.lastIndexOf(names.get(j))
                        ? names.get(j)
                        : names.get(j) + " " + (columns.get(j) + 1))
                .toList();
    }

    private List<String> warnings(boolean timeWasLookedFor) {
        List<String> warnings = new ArrayList<>(table.warnings());
        List<String> named = TimeColumn.named(table, columns).stream()
                .map(table.header()::name)
                .toList();
        if (timeWasLookedFor && !named.isEmpty() && (time == null || !named.contains(time.name()))) {
            warnings.add(named.get(0)
                    + " does not advance evenly, so it is not taken as the time and its jumps go unseen; see --time");
        }
        doubts.forEach((doubt, places) -> warnings.add(doubt.message.formatted(places.describe(table.rowWord()))));
        return warnings;
    }
}
