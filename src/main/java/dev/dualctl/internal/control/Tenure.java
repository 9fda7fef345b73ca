package dev.dualctl.internal.control;

/** The mean cost of a step while one feedback has been in force. */
final class Tenure {
    /** The means are over at most about this many steps. */
    private static final double MEMORY = 1000;

    /** A short tenure may cost this many times less than the law does on average. */
    private static final double MAX_LUCK = 3;

    private double steps;
    private double meanDifference;
    private double meanCost;

    void add(double temporalDifference, double stageCost) {
        steps = Math.min(MEMORY, steps + 1);
        meanDifference += (temporalDifference - meanDifference) / steps;
        meanCost += (stageCost - meanCost) / steps;
    }

    void restart() {
        steps = 0;
    }

    double steps() {
        return steps;
    }

    double meanStageCost() {
        return meanCost;
    }

    /**
     * The mean temporal difference leaves out probing and transients. But it is noisy, and only as good as the model, so
     * it is kept above what the model promises, and within reach of what was really spent. Zero is no promise.
     */
    double cost(double promised) {
        return promised == 0
                ? meanCost
                : Math.max(Math.min(meanCost, meanDifference), Math.min(MAX_LUCK * meanCost, promised));
    }
}
