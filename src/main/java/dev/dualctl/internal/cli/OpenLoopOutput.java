package dev.dualctl.internal.cli;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.test.OpenLoopTest;
import dev.dualctl.internal.table.CsvWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A test signal for open loop, as text, as JSON and as CSV. */
final class OpenLoopOutput {
    /** What a CSV's column of an output has after its name. */
    static final String PREDICTED = " (predicted)";

    private record Range(String name, double least, double most) {}

    @SuppressWarnings("ArrayRecordComponent") // written out and never compared
    private record Fields(
            long steps,
            int period,
            double gap,
            int iterations,
            double share,
            List<Range> inputs,
            List<Range> outputs,
            double[][] signal) {}

    private final Settings settings;
    private final OpenLoopTest.Signal signal;

    OpenLoopOutput(Settings settings, OpenLoopTest.Signal signal) {
        this.settings = settings;
        this.signal = signal;
    }

    Object fields() {
        int n = settings.stateCount();
        return new Fields(
                signal.signals().columns(),
                signal.wave().probe().columns(),
                signal.wave().gap(),
                signal.wave().iterations(),
                signal.share(),
                ranges(settings.inputs(), n),
                ranges(settings.states(), 0),
                signal.signals()
                        .block(n, 0, settings.inputCount(), signal.signals().columns())
                        .transpose()
                        .toRows());
    }

    String text() {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("", "least", "most")));
        Stream.concat(ranges(settings.inputs(), settings.stateCount()).stream(), ranges(settings.states(), 0).stream())
                .forEach(range -> rows.add(List.of(range.name, brief(range.least, 4), brief(range.most, 4))));
        return "A signal of " + signal.signals().columns()
                + " steps, to be played from rest. By the model, it takes the plant this far:\n\n"
                + TextTable.of(rows)
                + "\nNo wave with the same margins leaves less than "
                + brief(Math.floor(100 * (1 - signal.wave().gap())), 3)
                + " % of its squared error.";
    }

    void writeCsv(Appendable out) {
        int n = settings.stateCount();
        CsvWriter csv = new CsvWriter(
                out,
                Stream.of(
                                Stream.of("t"),
                                settings.inputs().stream(),
                                settings.states().stream().map(name -> name + PREDICTED))
                        .flatMap(names -> names)
                        .toList());
        double[][] steps = signal.signals().transpose().toRows();
        for (int t = 0; t < steps.length; t++) {
            csv.integer(t)
                    .numbers(Arrays.copyOfRange(steps[t], n, steps[t].length))
                    .numbers(Arrays.copyOf(steps[t], n))
                    .endRow();
        }
    }

    private List<Range> ranges(List<String> names, int first) {
        double[][] signals = signal.signals().toRows();
        return IntStream.range(0, names.size())
                .mapToObj(i -> new Range(
                        names.get(i),
                        Arrays.stream(signals[first + i]).min().orElseThrow(),
                        Arrays.stream(signals[first + i]).max().orElseThrow()))
                .toList();
    }
}
