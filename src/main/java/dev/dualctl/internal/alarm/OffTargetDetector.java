package dev.dualctl.internal.alarm;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.supervise.CostForecast;
import java.util.Arrays;

/**
 * Finds a setpoint that stays missed. It takes the error e = x − r in windows of a few settling times. A window misses
 * if eᵀQ e is on average far above what the model expects, or mostly a constant offset, which no stationary loop has,
 * or above 1 while an input is mostly at its limit, which the model knows nothing of.
 * The plant is off target after some such windows in a row, none of them better than the best before.
 */
final class OffTargetDetector {

    /** A window is this many settling times, within the bounds below, so that noise averages out in it. */
    private static final int SETTLING_TIMES = 5;

    private static final int MIN_WINDOW = 50;
    private static final int MAX_WINDOW = 2000;

    /** A model that is wrong may expect a very slow loop, so a window is at most this part of the run so far. */
    private static final int MIN_WINDOWS_A_RUN = 10;

    /** One or two missed windows may be a transient. */
    private static final int MISSED_WINDOWS = 3;

    /** Far above: three times the expected error. */
    private static final double EXCESS = 9;

    /** Mostly: the window's mean error has this share of the cost. */
    private static final double OFFSET_SHARE = 0.7;

    /** A window is better if it costs less than this share of the best, which even a very slow approach does. */
    private static final double PROGRESS = 0.998;

    /** An error is of no account if it costs less than 1, and less than this share of the largest there has been. */
    private static final double NEGLIGIBLE = 0.1;

    private final Matrix weight;
    private final double[] sum;

    /** The last error, its last difference, and its second difference. */
    private final double[] last;

    private final double[] slope;
    private final double[] bend;

    private double expectedCost = Double.POSITIVE_INFINITY;
    private double noiseCost;
    private double bendSum;
    private int window = MAX_WINDOW;
    private long age;
    private int steps;
    private int saturatedSteps;
    private double costSum;
    private double largestCost;
    private double bestCost = Double.POSITIVE_INFINITY;
    private double meanCost;
    private int missedWindows;
    private boolean offTarget;

    OffTargetDetector(Matrix weight) {
        this.weight = weight;
        sum = new double[weight.rows()];
        last = sum.clone();
        slope = sum.clone();
        bend = sum.clone();
    }

    void expect(CostForecast forecast) {
        expectedCost = forecast.stateCost();
        noiseCost = forecast.noiseCost();
        window = (int) Math.min(MAX_WINDOW, Math.max(MIN_WINDOW, SETTLING_TIMES * forecast.settlingSteps()));
    }

    /** The setpoint has moved by this cost. A large move starts the count again. */
    void setpointMoved(double cost) {
        if (cost > NEGLIGIBLE * NEGLIGIBLE * meanCost) {
            bestCost = Double.POSITIVE_INFINITY;
            missedWindows = 0;
        }
    }

    /** Takes in a step's error and its cost. Allocates nothing. */
    void observe(double[] error, double cost, boolean saturated) {
        saturatedSteps += saturated ? 1 : 0;
        Kernels.add(sum, 1, error, sum);
        costSum += cost;
        for (int i = 0; i < error.length; i++) {
            bend[i] = error[i] - last[i] - slope[i];
            slope[i] = error[i] - last[i];
            last[i] = error[i];
        }
        bendSum += weight.form(bend, bend);
        largestCost = Math.max(largestCost, cost);
        if (++steps < Math.min(window, Math.max(2 * MIN_WINDOW, ++age / MIN_WINDOWS_A_RUN))) {
            return;
        }
        meanCost = costSum / steps;
        double offsetCost = weight.form(sum, sum) / steps / steps;
        // A wrong model takes the plant's smooth swings for noise, but real noise would show in the second differences.
        double expected = bendSum < steps * noiseCost ? expectedCost * bendSum / (steps * noiseCost) : expectedCost;
        boolean misses = meanCost > Math.min(1, NEGLIGIBLE * largestCost)
                && (meanCost > EXCESS * expected
                        || offsetCost > OFFSET_SHARE * meanCost
                        || (2 * saturatedSteps > steps && meanCost > 1));
        missedWindows = misses && meanCost >= PROGRESS * bestCost ? missedWindows + 1 : 0;
        bestCost = misses ? Math.min(bestCost, meanCost) : Double.POSITIVE_INFINITY;
        offTarget = misses && (offTarget || missedWindows >= MISSED_WINDOWS);
        Arrays.fill(sum, 0);
        costSum = 0;
        bendSum = 0;
        steps = 0;
        saturatedSteps = 0;
    }

    boolean offTarget() {
        return offTarget;
    }

    /** The mean of eᵀQ e in the last window. */
    double meanCost() {
        return meanCost;
    }
}
