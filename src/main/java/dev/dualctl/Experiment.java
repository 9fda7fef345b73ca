package dev.dualctl;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.config.PosedProblem;
import dev.dualctl.internal.design.DesignOptions;
import dev.dualctl.internal.design.DesignResult;
import dev.dualctl.internal.lq.Policy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The most informative experiment on a known plant x⁺ = A x + B u + w within an energy budget, as {@code dualctl
 * design} finds it. With z = (x, u) and Σ<sub>τ</sub> the expected sum of z zᵀ over the first τ steps, it minimises
 * Tr(costWeight Σ<sub>H</sub>) + Σ<sub>j</sub> Tr(weight<sub>j</sub> (priorInformation + Σ<sub>until j</sub>)⁻¹).
 *
 * <pre>{@code
 * Experiment experiment = Experiment.on(a, b, 100).noise(noise).term(100, weight).design(50);
 * // At step t, apply u = −experiment.gain(t) x + white noise of covariance experiment.probeCovariance(t).
 * }</pre>
 *
 * <p>Matrices are arrays of rows, and are copied on the way in and out. An instance is immutable.
 */
public final class Experiment {
    private final DesignResult result;
    private final long horizon;
    private final NavigableMap<Long, Policy.Segment> segmentsByStart = new TreeMap<>();

    private Experiment(DesignResult result) {
        this.result = result;
        long start = 0;
        for (Policy.Segment segment : result.policy().segments()) {
            segmentsByStart.put(start, segment);
            start += segment.steps();
        }
        horizon = start;
    }

    /**
     * Begins to pose a problem.
     *
     * @param a A, n × n
     * @param b B, n × m
     * @param horizon H, the number of steps
     * @return the problem, which needs at least one {@linkplain Problem#term term}
     */
    public static Problem on(double[][] a, double[][] b, long horizon) {
        return new Problem(a, b, horizon);
    }

    /** {@return what the policy achieves} */
    public double objective() {
        return result.objective();
    }

    /** {@return a value that no policy within the budget can beat} It shows whether the tolerance was reached. */
    public double lowerBound() {
        return result.lowerBound();
    }

    /** {@return the energy that the policy is expected to spend} */
    public double budgetUsed() {
        return result.budgetUsed();
    }

    /** {@return the objective at the start and after each iteration} */
    public double[] history() {
        return result.history().stream().mapToDouble(Double::doubleValue).toArray();
    }

    /**
     * {@return K, m × n, for u = −K x + probe}
     *
     * @param step from 0 to H − 1
     */
    public double[][] gain(long step) {
        return segmentAt(step).gain().toRows();
    }

    /**
     * {@return the covariance, m × m, of a probe that has zero mean and is drawn anew at each step}
     *
     * @param step from 0 to H − 1
     */
    public double[][] probeCovariance(long step) {
        return segmentAt(step).probe().toRows();
    }

    private Policy.Segment segmentAt(long step) {
        return segmentsByStart.floorEntry(Objects.checkIndex(step, horizon)).getValue();
    }

    /** A problem that is being posed. Each method sets the key of its name in a problem file, and returns this. */
    public static final class Problem {
        private final Map<String, double[][]> keys = new LinkedHashMap<>();
        private final List<Map.Entry<Long, double[][]>> terms = new ArrayList<>();
        private DesignOptions options = DesignOptions.DEFAULTS;

        private Problem(double[][] a, double[][] b, long horizon) {
            set("A", a).set("B", b).set("horizon", new double[][] {{(double) horizon}});
        }

        /**
         * Adds a price on what is still unknown after some steps.
         *
         * @param until from 1 to H
         * @param weight on z, positive semidefinite
         * @return this
         */
        public Problem term(long until, double[][] weight) {
            terms.add(Map.entry(until, copy(weight)));
            return this;
        }

        /**
         * Sets the covariance of w.
         *
         * @param covariance n × n; zero by default
         * @return this
         */
        public Problem noise(double[][] covariance) {
            return set("noise", covariance);
        }

        /**
         * Sets the first state.
         *
         * @param state zero by default
         * @return this
         */
        public Problem x0(double... state) {
            return set("x0", new double[][] {state});
        }

        /**
         * Sets what is known already.
         *
         * @param information the sum of z zᵀ over earlier data; zero by default
         * @return this
         */
        public Problem priorInformation(double[][] information) {
            return set("priorInformation", information);
        }

        /**
         * Adds the cost of running the plant to the objective.
         *
         * @param weight on z; zero by default
         * @return this
         */
        public Problem costWeight(double[][] weight) {
            return set("costWeight", weight);
        }

        /**
         * Sets what counts as energy.
         *
         * @param weight on z, with weight on every input; the identity by default
         * @return this
         */
        public Problem budgetWeight(double[][] weight) {
            return set("budgetWeight", weight);
        }

        /**
         * Sets how close to the best the experiment must be shown to be.
         *
         * @param gap (objective − lower bound) / objective; 1e-6 by default
         * @return this
         * @throws IllegalArgumentException unless it is between 0 and 1
         */
        public Problem tolerance(double gap) {
            options = options.withTolerance(gap);
            return this;
        }

        /**
         * Solves the problem. If the thread is interrupted, it returns the best experiment so far, which keeps the
         * budget too, and leaves the interrupt status set.
         *
         * @param budget the most that Tr(budgetWeight Σ<sub>H</sub>) may be
         * @return the experiment
         * @throws IllegalArgumentException that names the key, if a matrix has the wrong shape or sign, or the budget
         *     is below the least that any policy spends
         */
        public Experiment design(double budget) {
            set("budget", new double[][] {{budget}});
            DesignOptions interruptible =
                    options.withStop(done -> Thread.currentThread().isInterrupted());
            try {
                return new Experiment(PosedProblem.of(keys, terms).solve(interruptible));
            } catch (BadInputException refusal) {
                throw new IllegalArgumentException(refusal.getMessage(), refusal);
            }
        }

        private Problem set(String key, double[][] matrix) {
            keys.put(key, copy(matrix));
            return this;
        }

        private static double[][] copy(double[][] matrix) {
            return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
        }
    }
}
