package dev.dualctl.internal.cli;

import java.io.PrintWriter;

/** Shows how much of a known amount of work is done: redrawn in a terminal, and otherwise a line for each tenth. */
final class ProgressBar implements AutoCloseable {
    private static final int WIDTH = 40;

    private final PrintWriter err;
    private final long total;
    private final String unit;
    private final boolean terminal = Output.isTerminal();
    private long done;

    ProgressBar(PrintWriter err, long total, String unit) {
        this.unit = unit;
        this.err = err;
        this.total = total;
    }

    synchronized void advance() {
        advanceTo(done + 1);
    }

    synchronized void advanceTo(long amount) {
        int marks = terminal ? 1000 : 10;
        long before = done;
        done = Math.min(total, amount);
        if (before * marks / total != done * marks / total) {
            int filled = (int) (done * WIDTH / total);
            String bar = "[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + done + "/" + total + unit;
            err.print(terminal ? "\r" + bar : bar + System.lineSeparator());
            err.flush();
        }
    }

    @Override
    public synchronized void close() {
        if (terminal) {
            err.println();
            err.flush();
        }
    }
}
