package dev.dualctl.internal.fit;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.table.Table;
import dev.dualctl.internal.table.TimeColumn;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The transitions in a table. Two rows make one only if both are complete and nothing says that time passed between. */
public final class TableRecording implements Recording {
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

    private final Table table;
    private final List<Integer> columns;
    private final int stateCount;
    private final double[][] signals;
    private final Optional<TimeColumn> time;

    /** A column whose name says that it is the time, and that could not be used as that. */
    private final Optional<String> uneven;

    private final BitSet complete = new BitSet();

    /** The rows that directly follow the complete row before them. */
    private final BitSet following = new BitSet();

    private final Map<Doubt, List<Integer>> doubts = new EnumMap<>(Doubt.class);

    /**
     * Chooses columns by name or number.
     *
     * @param time the time's column or {@code none}; empty to look for it
     */
    public TableRecording(Table table, List<String> states, List<String> inputs, Optional<String> time) {
        this.table = table;
        columns = table.header().choose(states, inputs);
        stateCount = states.size();
        signals = columns.stream().map(table::numbers).toArray(double[][]::new);
        for (int j = 0; j < signals.length; j++) {
            if (Arrays.stream(signals[j]).allMatch(Double::isNaN)) {
                throw new BadInputException(
                        source() + ": " + table.header().name(columns.get(j)) + " holds no numbers");
            }
        }
        this.time = time.isEmpty()
                ? TimeColumn.find(table, columns)
                : time.filter(name -> !name.equals("none"))
                        .map(name -> TimeColumn.of(table, table.header().find(name)));
        List<String> named = time.isPresent()
                ? List.of()
                : TimeColumn.named(table, columns).stream()
                        .map(table.header()::name)
                        .toList();
        uneven = this.time.filter(found -> named.contains(found.name())).isPresent()
                ? Optional.empty()
                : named.stream().findFirst();
        link();
    }

    private void link() {
        int last = -1;
        List<Integer> skipped = new ArrayList<>();
        boolean broken = false;
        for (int row = 0; row < table.size(); row++) {
            if (table.isSkipped(row)) {
                skipped.add(row);
            } else if (!isComplete(row)) {
                doubt(Doubt.MISSING, row);
                broken = true;
            } else {
                complete.set(row);
                following.set(row, last >= 0 && !broken && follows(last, row, skipped));
                last = row;
                skipped.clear();
                broken = false;
            }
        }
    }

    /** Where there is a time column it decides which rows are consecutive, so a note between two rows does no harm. */
    private boolean follows(int last, int row, List<Integer> skipped) {
        if (time.isPresent()) {
            return time.get().areConsecutive(last, row) || doubt(Doubt.JUMP, row);
        }
        if (!skipped.isEmpty()) {
            return doubt(Doubt.NO_SAMPLE, skipped.get(0));
        }
        if (table.line(row) > table.line(last) + 1) {
            doubt(Doubt.BRIDGED, row);
        }
        return true;
    }

    private boolean isComplete(int row) {
        return Arrays.stream(signals).noneMatch(signal -> Double.isNaN(signal[row]));
    }

    private boolean doubt(Doubt doubt, int row) {
        doubts.computeIfAbsent(doubt, unused -> new ArrayList<>()).add(table.line(row));
        return false;
    }

    @Override
    public void forEach(Visitor visitor) {
        double[] row = new double[1 + signals.length + stateCount];
        row[0] = 1;
        following.stream().forEach(later -> {
            int earlier = complete.previousSetBit(later - 1);
            for (int j = 0; j < signals.length; j++) {
                row[1 + j] = signals[j][earlier];
            }
            for (int j = 0; j < stateCount; j++) {
                row[1 + signals.length + j] = signals[j][later];
            }
            visitor.transition(row, following.get(earlier));
        });
    }

    @Override
    public Path source() {
        return table.header().file();
    }

    @Override
    public List<String> states() {
        return names().subList(0, stateCount);
    }

    @Override
    public List<String> inputs() {
        return names().subList(stateCount, columns.size());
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

    @Override
    public OptionalDouble period() {
        return time.stream().mapToDouble(TimeColumn::period).findFirst();
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        uneven.ifPresent(name -> warnings.add(
                name + " does not advance evenly, so it is not taken as the time and its jumps go unseen; see --time"));
        doubts.forEach((doubt, lines) -> warnings.add(doubt.message.formatted(lines(lines))));
        return warnings;
    }

    private static String lines(List<Integer> lines) {
        return "line " + lines.get(0) + (lines.size() > 1 ? " and " + (lines.size() - 1) + " more" : "");
    }
}
