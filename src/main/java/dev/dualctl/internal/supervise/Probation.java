package dev.dualctl.internal.supervise;

import dev.dualctl.internal.actuate.ControlLaw;

/**
 * Tests the law in force against one proven law, by a CUSUM of
 *
 * <pre>δ − γ c − (1 − γ) κ · benchmark,</pre>
 *
 * with the {@link PerformanceMonitor}'s temporal difference δ and the stage cost c. Both have the mean cost of the law
 * in force, so the sum drifts up if that exceeds the proven law's by the hysteresis κ. The share γ of c is the slack for
 * a model that is only roughly right, in a transient that is far larger than the noise.
 */
final class Probation {
    /** γ. */
    private static final double MODEL_ERROR = 0.5;

    /** κ for a benchmark that is known exactly. */
    private static final double HYSTERESIS = 1.3;

    /** κ grows by this many standard errors of the benchmark, which are about √(τ / steps) for a settling time τ. */
    private static final double STANDARD_ERRORS = 4;

    /**
     * The sum must rise past a threshold (a rung) at this many separate steps, since one disturbance or bad reading
     * spoils two.
     */
    private static final int RUNGS = 3;

    /** A rung is this many times (1 + τ) benchmarks high, which the sum's own fluctuation rarely is. */
    private static final double RUNG = 3;

    /**
     * It is also at least this share of the sum, so that noise during the recovery from one large disturbance does not
     * count.
     */
    private static final double RELATIVE_RUNG = 0.25;

    /** A climb is over when the next rung takes this many times 1 + τ steps. */
    private static final double PATIENCE = 12;

    /** A climb is the doing of the law in force if its departures from a law like it come to this share of the cost. */
    private static final double OWN_DOING = 0.25;

    private final ControlLaw proven;
    private final boolean isAlike;
    private final double blame;
    private double provenCost = Double.POSITIVE_INFINITY;
    private double provenSteps = 1;
    private boolean refuted;
    private double departure;

    private double sum;
    private double lastRung;
    private int rungs;
    private long stepsSinceRung;
    private long climbSteps;
    private double climbCost;
    private double climbDepartures;

    /**
     * @param blame the share of a climb's cost that departures from the proven law must come to, to be its cause
     * @param isAlike whether the proven law was learnt, as those that it is held against are
     */
    Probation(ControlLaw proven, double blame, boolean isAlike) {
        this.isAlike = isAlike;
        this.blame = blame;
        this.proven = proven;
    }

    ControlLaw proven() {
        return proven;
    }

    /** What a step costs under the proven law; infinite until that has been measured. */
    double provenCost() {
        return provenCost;
    }

    /** That cost has been measured as a mean over some steps. */
    void measured(double cost, double steps) {
        provenCost = cost;
        provenSteps = steps;
        refuted = false;
    }

    /** The proven law has failed while it was itself in force. It is no fallback until it is measured again. */
    void refute() {
        refuted = true;
    }

    boolean isRefuted() {
        return refuted;
    }

    /** Notes what the last answer's departure from the proven law costs. */
    void departed(double cost) {
        departure = cost;
    }

    /**
     * Takes in what came of that answer, and returns whether the law in force has failed.
     *
     * @param excusedCost the benchmark, if it is more than the proven law's cost
     */
    boolean fails(double temporalDifference, PerformanceMonitor performance, double excusedCost) {
        double settling = performance.settlingSteps();
        double benchmark = Math.max(provenCost, excusedCost);
        double hysteresis = HYSTERESIS + STANDARD_ERRORS * Math.sqrt(settling / provenSteps);
        sum += temporalDifference - MODEL_ERROR * performance.stageCost() - (1 - MODEL_ERROR) * hysteresis * benchmark;
        climbCost += performance.stageCost();
        climbDepartures += departure;
        climbSteps++;
        // One disturbance could climb all the rungs, but then two laws that are alike would not act far apart.
        boolean isNew = rungs == 0
                || stepsSinceRung >= performance.aftermathSteps()
                || (isAlike && climbDepartures > OWN_DOING * climbCost);
        if (isNew && sum > lastRung + Math.max(RUNG * (1 + settling) * benchmark, RELATIVE_RUNG * lastRung)) {
            lastRung = sum;
            rungs++;
            stepsSinceRung = 0;
        } else if (rungs > 0 ? ++stepsSinceRung > PATIENCE * (1 + settling) : !(sum > 0)) {
            restart();
        }
        sum = Math.max(0, sum);
        // A poor model can make δ large, but not the stage cost.
        return rungs >= RUNGS && climbCost > climbSteps * benchmark;
    }

    /** Whether the law in force is one rung from failing. */
    boolean inDoubt() {
        return rungs >= RUNGS - 1;
    }

    /** Whether the proven law would have acted differently enough to have done better. */
    boolean lawIsToBlame() {
        return climbDepartures > blame * climbCost;
    }

    void restart() {
        sum = 0;
        lastRung = 0;
        rungs = 0;
        climbSteps = 0;
        climbCost = 0;
        climbDepartures = 0;
    }
}
