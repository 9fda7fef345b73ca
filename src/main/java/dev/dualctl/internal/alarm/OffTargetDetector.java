package dev.dualctl.internal.alarm;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.supervise.CostForecast;

/**
 * Finds a setpoint that stays missed. It takes the error e = x − r in windows of a few settling times. A window misses
 * if eᵀQ e is on average far above what the model expects, or mostly a constant offset, or above 1 while an input is
 * mostly at its limit, which the model knows nothing of. The plant is off target after some such windows with no progress.
 * If a setpoint ends with those, the count goes on under the next.
 */
final class OffTargetDetector implements Stateful {
    /** Far above: three times the expected error. */
    static final double EXCESS = 9;

    /** A window is this many settling times, within the bounds below, so that noise averages out in it. */
    private static final int SETTLING_TIMES = 5;

    private static final int MIN_WINDOW = 50;
    private static final int MAX_WINDOW = 2000;

    /** A model that is wrong may expect a very slow loop, so a window is at most this part of the run so far. */
    private static final int MIN_WINDOWS_A_RUN = 10;

    /** It is also at most this part of the time that the last setpoint stood. */
    private static final int MIN_WINDOWS_A_SETPOINT = 4;

    /** One or two missed windows may be a transient. */
    private static final int MISSED_WINDOWS = 3;

    /** An error is of no account if it costs less than 1, and less than this share of the largest there has been. */
    private static final double NEGLIGIBLE = 0.1;

    private final Matrix weight;
    private final ErrorWindow window;

    /** The last error, its last difference, and its second difference. */
    private final double[] last;

    private final double[] slope;
    private final double[] bend;

    private double expectedCost = Double.POSITIVE_INFINITY;
    private double noiseCost;
    private double bendSum;
    private long windowSteps = MAX_WINDOW;
    private long age;
    private long ageAtMove;
    private long setpointSteps = Long.MAX_VALUE;
    private double largestCost;
    private double meanCost;
    private int stalledEarlier;
    private boolean offTarget;

    OffTargetDetector(Matrix weight) {
        this.weight = weight;
        window = new ErrorWindow(weight);
        last = new double[weight.rows()];
        slope = last.clone();
        bend = last.clone();
    }

    void expect(CostForecast forecast) {
        expectedCost = forecast.stateCost();
        noiseCost = forecast.noiseCost();
        windowSteps = (long) Math.min(MAX_WINDOW, SETTLING_TIMES * forecast.settlingSteps());
    }

    /** The setpoint has moved by this cost. The errors after a large move are not compared with those before it. */
    void setpointMoved(double cost) {
        if (age > 0 && cost > NEGLIGIBLE * NEGLIGIBLE * meanCost) {
            setpointSteps = age - ageAtMove;
            ageAtMove = age;
        }
    }

    /** Takes in a step's error and its cost. Allocates nothing. */
    void observe(double[] error, double cost, boolean saturated) {
        window.add(error, cost, saturated);
        for (int i = 0; i < error.length; i++) {
            bend[i] = error[i] - last[i] - slope[i];
            slope[i] = error[i] - last[i];
            last[i] = error[i];
        }
        bendSum += weight.form(bend, bend);
        largestCost = Math.max(largestCost, cost);
        age++;
        long longest = Math.min(
                Math.max(2 * MIN_WINDOW, age / MIN_WINDOWS_A_RUN),
                Math.max(setpointSteps, age - ageAtMove) / MIN_WINDOWS_A_SETPOINT);
        if (window.steps() >= Math.max(MIN_WINDOW, Math.min(windowSteps, longest))) {
            closeWindow();
        }
    }

    private void closeWindow() {
        meanCost = window.meanCost();
        // A wrong model takes the plant's smooth swings for noise, but real noise would show in the second differences.
        double meanBend = bendSum / window.steps();
        double expected = meanBend < noiseCost ? expectedCost * meanBend / noiseCost : expectedCost;
        boolean misses = meanCost > Math.min(1, NEGLIGIBLE * largestCost)
                && (meanCost > EXCESS * expected
                        || window.isMostlyOffset()
                        || (window.isMostlySaturated() && meanCost > 1));
        boolean moved = ageAtMove > 0 && age - ageAtMove <= window.steps();
        if (!misses || moved) {
            stalledEarlier = misses && window.stalled() > 0 ? stalledEarlier + window.stalled() : 0;
        }
        window.close(misses && !moved);
        offTarget = misses && (offTarget || stalledEarlier + window.stalled() >= MISSED_WINDOWS);
        bendSum = 0;
    }

    boolean offTarget() {
        return offTarget;
    }

    @Override
    public void declare(Archive archive) {
        archive.part("window", window);
        archive.numbers("last", last);
        archive.numbers("slope", slope);
        expectedCost = archive.number("expectedCost", expectedCost);
        noiseCost = archive.number("noiseCost", noiseCost);
        bendSum = archive.number("bendSum", bendSum);
        windowSteps = archive.count("windowSteps", windowSteps);
        age = archive.count("age", age);
        ageAtMove = archive.count("ageAtMove", ageAtMove);
        setpointSteps = archive.count("setpointSteps", setpointSteps);
        largestCost = archive.number("largestCost", largestCost);
        meanCost = archive.number("meanCost", meanCost);
        stalledEarlier = archive.count("stalledEarlier", stalledEarlier);
        offTarget = archive.flag("offTarget", offTarget);
    }
}
