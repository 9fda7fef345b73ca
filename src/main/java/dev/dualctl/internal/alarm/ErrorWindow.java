package dev.dualctl.internal.alarm;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import java.util.Arrays;

/** The error e = x − r over some steps, and how many such windows in a row have been no better than the best before. */
final class ErrorWindow implements Stateful {
    /** The error is mostly an offset if its mean has this share of the cost, as in no stationary loop. */
    private static final double OFFSET_SHARE = 0.7;

    /** A window is better if it costs less than this share of the best, which even a very slow approach does. */
    private static final double PROGRESS = 0.998;

    private final Matrix weight;
    private final double[] sum;

    private int steps;
    private int saturatedSteps;
    private double costSum;
    private double bestCost = Double.POSITIVE_INFINITY;
    private int stalled;

    ErrorWindow(Matrix weight) {
        this.weight = weight;
        sum = new double[weight.rows()];
    }

    /** Takes in a step's error and its cost eᵀQ e. Allocates nothing. */
    void add(double[] error, double cost, boolean saturated) {
        Kernels.add(sum, 1, error, sum);
        costSum += cost;
        saturatedSteps += saturated ? 1 : 0;
        steps++;
    }

    int steps() {
        return steps;
    }

    double meanCost() {
        return costSum / steps;
    }

    boolean isMostlyOffset() {
        return weight.form(sum, sum) / steps > OFFSET_SHARE * costSum;
    }

    /** The cost of the difference between its mean error and that of another window of as many steps. */
    double costOfOffsetFrom(ErrorWindow other) {
        return (weight.form(sum, sum) - 2 * weight.form(sum, other.sum) + weight.form(other.sum, other.sum))
                / steps
                / steps;
    }

    boolean isMostlySaturated() {
        return 2 * saturatedSteps > steps;
    }

    /** Begins the next window. One that is not to be compared with it ends the row. */
    void close(boolean compares) {
        stalled = compares && meanCost() >= PROGRESS * bestCost ? stalled + 1 : 0;
        bestCost = compares ? Math.min(bestCost, meanCost()) : Double.POSITIVE_INFINITY;
        Arrays.fill(sum, 0);
        costSum = 0;
        steps = 0;
        saturatedSteps = 0;
    }

    /** How many windows in a row have shown no progress. */
    int stalled() {
        return stalled;
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("sum", sum);
        steps = archive.count("steps", steps);
        saturatedSteps = archive.count("saturatedSteps", saturatedSteps);
        costSum = archive.number("costSum", costSum);
        bestCost = archive.number("bestCost", bestCost);
        stalled = archive.count("stalled", stalled);
    }
}
