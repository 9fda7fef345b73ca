package dev.dualctl.internal.supervise;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;

/** The mean cost of a step while one feedback has been in force. */
final class RunningCost implements Stateful {
    /** The means are over at most about this many steps. */
    static final double MEMORY = 1000;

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

    /** Converts its means to another cost. */
    void scale(double factor) {
        meanDifference *= factor;
        meanCost *= factor;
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
     * The cost of a step under this feedback. The mean temporal difference leaves out probing and transients, but it is
     * noisy. So it is clipped: to at most the mean stage cost, and to at least what the model predicts, as far as luck
     * can explain that. With no prediction, which is a zero, it is the mean stage cost.
     */
    double cost(double promised) {
        return promised == 0
                ? meanCost
                : Math.max(Math.min(meanCost, meanDifference), Math.min(MAX_LUCK * meanCost, promised));
    }

    @Override
    public void declare(Archive archive) {
        steps = archive.number("steps", steps);
        meanDifference = archive.number("meanDifference", meanDifference);
        meanCost = archive.number("meanCost", meanCost);
    }
}
