package dev.dualctl.internal.fit;

import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.table.Header;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the transitions in a run's log: those that the controller itself took as consecutive. */
public final class LogRecording implements Consumer<Entry> {
    private final List<Integer> columns;
    private final int states;
    private final Samples samples;
    private final double[] chosen;

    /** The last step's signals, kept until the next step has said which input was really applied. */
    private final double[] last;

    private long lastStep = -1;
    private boolean lastFollows;

    private LogRecording(List<Integer> columns, int states, int signals) {
        this.columns = columns;
        this.states = states;
        samples = new Samples(columns.size());
        chosen = new double[columns.size()];
        last = new double[signals];
    }

    /** Reads a log to its end. Its signals are numbered as the states and then the inputs, and an empty choice means all. */
    public static Recording read(Path folder, LogReader log, List<String> states, List<String> inputs) {
        List<String> names = Stream.concat(log.header().states().stream(), log.header().inputs().stream())
                .toList();
        int n = log.header().states().size();
        List<String> measured = states.isEmpty() ? numbers(0, n) : states;
        List<Integer> columns = new Header(folder, names.size(), List.of(names))
                .choose(measured, inputs.isEmpty() ? numbers(n, names.size()) : inputs);
        LogRecording reader = new LogRecording(columns, n, names.size());
        log.forEach(reader);
        reader.addLast();
        List<String> chosen = columns.stream().map(names::get).toList();
        return new Recording(
                new Recording.Origin(
                        folder,
                        "step",
                        chosen.subList(0, measured.size()),
                        chosen.subList(measured.size(), chosen.size()),
                        OptionalDouble.empty(),
                        List.of()),
                reader.samples);
    }

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Step step && step.usable()) {
            if (step.sample.hasApplied) {
                System.arraycopy(step.sample.applied, 0, last, states, last.length - states);
            }
            addLast();
            boolean followsData = lastStep >= 0 && isWhole();
            for (int i = 0; i < states; i++) {
                // What stood in for a reading is no data.
                last[i] = Double.isNaN(step.action.guidance.standIns[i]) ? step.sample.state[i] : Double.NaN;
            }
            System.arraycopy(step.action.input, 0, last, states, last.length - states);
            lastStep = step.action.step;
            lastFollows = step.action.consecutive && followsData;
        }
    }

    private boolean isWhole() {
        return columns.stream().noneMatch(column -> Double.isNaN(last[column]));
    }

    private void addLast() {
        if (lastStep >= 0 && isWhole()) {
            Arrays.setAll(chosen, j -> last[columns.get(j)]);
            samples.add(chosen, lastStep, lastFollows);
        }
    }

    private static List<String> numbers(int first, int end) {
        return IntStream.rangeClosed(first + 1, end).mapToObj(Integer::toString).toList();
    }
}
