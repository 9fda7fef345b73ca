package dev.dualctl.internal.fit;

import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.table.Header;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The transitions in a run log, read in constant memory: those that the controller itself took as consecutive. */
public final class LogRecording implements Recording {
    private final LogRange range;
    private final List<String> names;
    private final List<Integer> columns;
    private final int stateCount;

    /** A run may still be going on, and every pass must see the same steps as the first. */
    private long entries = Long.MAX_VALUE;

    /** Chooses among the log's signals, numbered as the states and then the inputs. An empty choice means all. */
    public LogRecording(LogRange range, List<String> states, List<String> inputs) {
        this.range = range;
        try (LogReader log = range.read()) {
            Entry.Header logged = log.header();
            names = Stream.concat(logged.states().stream(), logged.inputs().stream())
                    .toList();
            Header header = new Header(range.folder(), names.size(), List.of(names));
            int n = logged.states().size();
            List<String> chosenStates = states.isEmpty() ? numbers(0, n) : states;
            columns = header.choose(chosenStates, inputs.isEmpty() ? numbers(n, names.size()) : inputs);
            stateCount = chosenStates.size();
        }
    }

    @Override
    public void forEach(Visitor visitor) {
        try (LogReader log = range.read()) {
            int n = log.header().states().size();
            double[] last = new double[names.size()];
            double[] now = new double[names.size()];
            double[] row = new double[1 + columns.size() + stateCount];
            row[0] = 1;
            boolean continues = false;
            boolean first = true;
            long read = 0;
            for (Entry entry; read < entries && (entry = log.next()) != null; read++) {
                if (entry instanceof Entry.Step step && step.usable()) {
                    System.arraycopy(step.sample.state, 0, now, 0, n);
                    System.arraycopy(step.action.input, 0, now, n, now.length - n);
                    if (step.sample.hasApplied) {
                        System.arraycopy(step.sample.applied, 0, last, n, now.length - n);
                    }
                    boolean paired = step.action.consecutive && !first;
                    if (paired) {
                        fill(row, last, now);
                        visitor.transition(row, continues);
                    }
                    continues = paired;
                    first = false;
                    System.arraycopy(now, 0, last, 0, now.length);
                }
            }
            entries = read;
        }
    }

    private static List<String> numbers(int first, int end) {
        return IntStream.rangeClosed(first + 1, end).mapToObj(Integer::toString).toList();
    }

    private void fill(double[] row, double[] last, double[] now) {
        for (int j = 0; j < columns.size(); j++) {
            row[1 + j] = last[columns.get(j)];
        }
        for (int j = 0; j < stateCount; j++) {
            row[1 + columns.size() + j] = now[columns.get(j)];
        }
    }

    @Override
    public Path source() {
        return range.folder();
    }

    @Override
    public List<String> states() {
        return columns.stream().limit(stateCount).map(names::get).toList();
    }

    @Override
    public List<String> inputs() {
        return columns.stream().skip(stateCount).map(names::get).toList();
    }

    @Override
    public OptionalDouble period() {
        return OptionalDouble.empty();
    }

    @Override
    public List<String> warnings() {
        return List.of();
    }
}
