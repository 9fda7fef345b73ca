package dev.dualctl.internal.control;

/**
 * Tells whether the state is running away under a prior's regulator, before there is any cost to compare with. The state
 * grows from rest under any law, so the last step's cost is held against the largest in the first half of the steps.
 */
final class FirstSteps {
    /** The longest that a regulator goes untested: two settling times of the forecast's longest. */
    private static final int MAX_STEPS = (int) Forecast.HORIZON;

    /** A stable loop's cost rarely grows by this factor while its time doubles. */
    private static final double GROWTH = 30;

    /** A cost this many times what the prior promised needs to have grown by only as much. */
    private static final double SURPRISE = 9;

    private final double promised;

    /** The largest cost up to each step. */
    private final double[] peaks = new double[MAX_STEPS];

    private int steps;
    private boolean runsAway;

    /** @param promised the cost of a step by the prior; infinite if the noise is not known */
    FirstSteps(double promised) {
        this.promised = promised;
    }

    void add(double cost) {
        double earlier = steps == 0 ? Double.POSITIVE_INFINITY : peaks[(steps - 1) / 2];
        runsAway = cost > SURPRISE * Math.max(promised, earlier) || (earlier > 0 && cost > GROWTH * earlier);
        if (steps < MAX_STEPS) {
            peaks[steps] = Math.max(cost, steps == 0 ? 0 : peaks[steps - 1]);
            steps++;
        }
    }

    boolean runsAway() {
        return runsAway;
    }
}
