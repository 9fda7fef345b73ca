package dev.dualctl.internal.analysis;

import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.table.CsvWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Writes the steps of a log as CSV, one row each. docs/log.md lists the columns. */
public final class Export implements Consumer<Entry> {
    private final CsvWriter csv;
    private final boolean allFrames;
    private final boolean manual;
    private final LogReader log;

    /** With {@code allFrames}, refused and superseded frames get rows too, and a last column says why.
     * With {@code manual}, a column marks the rows under manual control, and with several inputs so does one for each.
     */
    public Export(LogReader log, boolean allFrames, boolean manual, Appendable out) {
        this.log = log;
        Entry.Header header = log.header();
        this.manual = manual;
        this.allFrames = allFrames;
        List<String> columns = new ArrayList<>(List.of("t"));
        columns.addAll(header.states());
        columns.addAll(header.inputs());
        List<String> rest = new ArrayList<>(List.of("step", "seconds", "cost", "consecutive", "designs"));
        header.inputs().forEach(input -> rest.add(input + ".probe"));
        header.inputs().forEach(input -> rest.add(input + ".applied"));
        header.states().forEach(state -> rest.add(state + ".setpoint"));
        if (manual) {
            rest.add("manual");
            header.inputs().stream()
                    .filter(input -> header.inputs().size() > 1)
                    .forEach(input -> rest.add(input + ".manual"));
        }
        if (allFrames) {
            rest.add("error");
        }
        rest.forEach(name -> columns.add(unlike(columns, name)));
        csv = new CsvWriter(out, columns);
    }

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Step step && (allFrames || step.usable())) {
            csv.integer(step.sample.t);
            numbersIf(step.sample.error == null, step.sample.state);
            csv.numbers(step.action.input)
                    .integer(step.action.step)
                    .number(step.nanos / 1e9)
                    .number(step.action.cost)
                    .integer(step.action.consecutive ? 1 : 0)
                    .integer(log.designs())
                    .numbers(step.action.probe);
            numbersIf(step.sample.hasApplied, step.sample.applied);
            csv.numbers(step.action.setpoint);
            if (manual) {
                csv.integer(step.sample.manual ? 1 : 0);
                for (int j = 0; j < step.action.input.length && step.action.input.length > 1; j++) {
                    csv.integer(step.sample.isManual(j) ? 1 : 0);
                }
            }
            if (allFrames) {
                csv.text(step.action.error == null ? "" : step.action.error);
            }
            csv.endRow();
        }
    }

    private void numbersIf(boolean present, double[] values) {
        for (double value : values) {
            csv.number(present ? value : Double.NaN);
        }
    }

    /** A signal may be called {@code cost}; our own column of that name is then renamed. */
    private static String unlike(List<String> taken, String name) {
        return taken.contains(name) ? unlike(taken, name + "_") : name;
    }
}
