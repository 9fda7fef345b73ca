package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Moments;
import dev.dualctl.internal.lq.Policy;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** All that the objective and the budget see of a policy or a spectrum. It is linear in mixtures. */
final class Point {
    /** Σ_until for each term, by rows. */
    final double[][] moments;

    /** Σ_H, by rows. */
    final double[] total;

    /** The objective's linear part. */
    final double cost;

    /** What counts against the budget. */
    final double energy;

    /** For each term an F with F Fᵀ = Σ_until, where one of few columns is known. */
    final Matrix @Nullable [] factors;

    private Point(double[][] moments, double[] total, double cost, double energy) {
        this(moments, total, cost, energy, null);
    }

    private Point(double[][] moments, double[] total, double cost, double energy, Matrix @Nullable [] factors) {
        this.factors = factors;
        this.moments = moments;
        this.total = total;
        this.cost = cost;
        this.energy = energy;
    }

    /** The point of a policy, whose last segment goes on to the horizon if it ends before. */
    static Point of(DesignProblem problem, Policy policy) {
        return of(problem, policy, new Moments(problem.system(), problem.noise()));
    }

    /** The same, in a workspace that has served before. */
    static Point of(DesignProblem problem, Policy policy, Moments moments) {
        moments.start(problem.initialMoment());
        SegmentCursor cursor = new SegmentCursor(policy);
        double[][] totals = new double[problem.terms().size()][];
        for (int j = 0; j < totals.length; j++) {
            cursor.advanceTo(problem.terms().get(j).until(), moments);
            totals[j] = moments.total().toArray();
        }
        cursor.advanceTo(problem.horizon(), moments);
        Matrix total = moments.total();
        Matrix last = moments.state();
        return new Point(
                totals,
                total.toArray(),
                problem.costWeight().dot(total) + problem.terminalCost().dot(last),
                problem.budgetWeight().dot(total) + problem.terminalBudget().dot(last));
    }

    /** The point whose moments have these factors. */
    static Point ofFactors(Matrix[] factors, double cost, double energy) {
        double[][] moments = new double[factors.length][];
        Arrays.setAll(moments, j -> factors[j].times(factors[j].transpose()).toArray());
        return new Point(moments, new double[0], cost, energy, factors);
    }

    /** The mixture of some points, with weights that sum to one. */
    static Point mix(double[] weights, Point... points) {
        double[] total = new double[points[0].total.length];
        double[][] moments = new double[points[0].moments.length][];
        Arrays.setAll(moments, j -> new double[points[0].moments[j].length]);
        double cost = 0;
        double energy = 0;
        for (int i = 0; i < points.length; i++) {
            if (weights[i] > 0) {
                for (int j = 0; j < moments.length; j++) {
                    Kernels.add(moments[j], weights[i], points[i].moments[j], moments[j]);
                }
                Kernels.add(total, weights[i], points[i].total, total);
                cost += weights[i] * points[i].cost;
                energy += weights[i] * points[i].energy;
            }
        }
        return new Point(moments, total, cost, energy);
    }

    /** The sum of X over each segment: up to each term's end, and then up to the horizon. */
    double[][] stateSums(int n, int d) {
        double[][] sums = new double[moments.length + 1][n * n];
        for (int j = 0; j < sums.length; j++) {
            double[] end = j < moments.length ? moments[j] : total;
            for (int i = 0; i < n * n; i++) {
                int at = i / n * d + i % n;
                sums[j][i] = end[at] - (j == 0 ? 0 : moments[j - 1][at]);
            }
        }
        return sums;
    }

    /** The point that lies this share of the way to another. */
    Point towards(Point other, double share) {
        return mix(new double[] {1 - share, share}, this, other);
    }
}
