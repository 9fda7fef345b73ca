package dev.dualctl.internal.design;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Numbers;
import java.util.function.IntPredicate;

/**
 * How to solve a {@link DesignProblem}, and when to stop.
 *
 * @param tolerance the relative gap to reach: (objective − lower bound) / (objective − baseline)
 * @param stop asked with the count of iterations done; stopping at the same count again gives the same bits
 * @param baseline a part of the objective that no policy can avoid, and that would otherwise swamp the gap
 * @param policySteps how many of the policy's first steps to build
 */
public record DesignOptions(
        StepRule stepRule, double tolerance, int maxIterations, IntPredicate stop, double baseline, long policySteps) {

    /** How an iteration moves towards the oracle's new atom. */
    public enum StepRule {
        /** Re-optimises the weights of all atoms. */
        FULLY_CORRECTIVE,
        /** The paper's step of 2 / (i + 2). */
        OPEN_LOOP
    }

    public DesignOptions {
        if (!(tolerance >= 0 && tolerance < 1)) {
            throw new BadInputException(
                    "the tolerance must be at least 0 and below 1, found " + Numbers.brief(tolerance));
        }
        if (maxIterations < 0) {
            throw new BadInputException("the number of iterations must be at least 0, found " + maxIterations);
        }
    }

    /** Differences below this share of the objective are rounding. */
    static final double ROUNDING = 1e-11;

    public static final DesignOptions DEFAULTS =
            new DesignOptions(StepRule.FULLY_CORRECTIVE, 1e-6, 1000, iterations -> false, 0, Long.MAX_VALUE);

    public DesignOptions withStepRule(StepRule stepRule) {
        return new DesignOptions(stepRule, tolerance, maxIterations, stop, baseline, policySteps);
    }

    public DesignOptions withTolerance(double tolerance) {
        return new DesignOptions(stepRule, tolerance, maxIterations, stop, baseline, policySteps);
    }

    public DesignOptions withMaxIterations(int maxIterations) {
        return new DesignOptions(stepRule, tolerance, maxIterations, stop, baseline, policySteps);
    }

    public DesignOptions withStop(IntPredicate stop) {
        return new DesignOptions(stepRule, tolerance, maxIterations, stop, baseline, policySteps);
    }

    public DesignOptions withBaseline(double baseline) {
        return new DesignOptions(stepRule, tolerance, maxIterations, stop, baseline, policySteps);
    }

    public DesignOptions withPolicySteps(long policySteps) {
        return new DesignOptions(stepRule, tolerance, maxIterations, stop, baseline, policySteps);
    }

    /** The gap that is small enough, or that is all rounding. Rounding can also take an objective below zero. */
    double goal(double value) {
        return Math.max(tolerance * gapScale(value), ROUNDING * Math.abs(value));
    }

    /** The relative gap between an objective and a lower bound. */
    public double gap(double value, double bound) {
        return value > bound ? (value - bound) / gapScale(value) : 0;
    }

    /** What the gap is relative to: the objective less the baseline, unless that is lost in the objective's rounding. */
    private double gapScale(double value) {
        return Math.max(value - baseline, value * Math.min(1, ROUNDING / tolerance));
    }
}
