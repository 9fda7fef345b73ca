package dev.dualctl.internal.study.everyday;

import java.util.List;

/** What happened at each step of a run. */
record Trace(List<Step> steps) {
    private static final int FINAL_STEPS = 100;

    /**
     * The first loop's signals, and two figures of the whole plant.
     *
     * @param output the true one
     * @param valve where the input really went
     * @param cost on the true outputs, and about the inputs that truly hold the setpoints
     */
    record Step(
            double setpoint,
            double output,
            double reading,
            double input,
            double valve,
            double load,
            double largestError,
            double cost) {}

    double costFrom(int first) {
        return steps.stream().skip(first).mapToDouble(Step::cost).sum();
    }

    /** The mean size of the error over the last steps, in tolerances. */
    double finalError() {
        return steps.stream()
                .skip(steps.size() - FINAL_STEPS)
                .mapToDouble(Step::largestError)
                .average()
                .orElseThrow();
    }
}
