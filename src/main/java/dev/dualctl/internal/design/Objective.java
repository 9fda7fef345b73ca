package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Symmetric;

/**
 * The objective f = cost + Σ_j Tr(W_j A_j⁻¹), with A_j = Λ + Σ_j, and its derivatives at the point last visited.
 * It works with the roots W = R Rᵀ and A = L Lᵀ, so that rounding cannot give a term or its curvature the wrong sign.
 */
final class Objective {
    private final int d;
    private final double[] prior;
    private final double[][] weightRoots;

    /** L⁻¹ for each term. */
    private final double[][] inverseRoots;

    /** L⁻¹ R for each term. */
    private final double[][] whitened;

    /** Y = A⁻¹ R for each term. */
    private final double[][] duals;

    /** Y Yᵀ = A⁻¹ W A⁻¹ for each term: what more information is worth, which is minus the gradient. */
    private final double[][] rewards;

    private final double[] zeros;
    private final double[] difference;
    private final double[] scratch;

    Objective(DesignProblem problem) {
        d = problem.priorInformation().rows();
        prior = problem.priorInformation().toArray();
        weightRoots = problem.terms().stream()
                .map(term -> Symmetric.root(term.weight()).toArray())
                .toArray(double[][]::new);
        inverseRoots = new double[weightRoots.length][d * d];
        whitened = new double[weightRoots.length][d * d];
        duals = new double[weightRoots.length][d * d];
        rewards = new double[weightRoots.length][d * d];
        zeros = new double[d * d];
        difference = new double[d * d];
        scratch = new double[d * d];
    }

    /** Visits a point and returns f there: infinite where the information is singular or the moments overflow. */
    double visit(Point point) {
        double penalty = 0;
        for (int j = 0; j < weightRoots.length; j++) {
            Kernels.add(prior, 1, point.moments[j], inverseRoots[j]);
            if (!Kernels.invertRoot(inverseRoots[j], d)) {
                return Double.POSITIVE_INFINITY;
            }
            Kernels.multiply(inverseRoots[j], weightRoots[j], whitened[j], d, d, d);
            penalty += Kernels.dot(whitened[j], whitened[j]);
        }
        return Double.isNaN(point.cost + penalty) ? Double.POSITIVE_INFINITY : point.cost + penalty;
    }

    /** Computes the derivatives at the point last visited, for the methods below. */
    void differentiate() {
        for (int j = 0; j < weightRoots.length; j++) {
            Kernels.multiplyTransposed(inverseRoots[j], whitened[j], duals[j], d, d, d);
            Kernels.addSymmetric(zeros, duals[j], duals[j], rewards[j], d, d);
        }
    }

    double[] reward(int term) {
        return rewards[term];
    }

    /** Σ_j Tr(reward_j Σ_j), so that ⟨∇f, point⟩ is the point's cost less this. */
    double reward(Point point) {
        double sum = 0;
        for (int j = 0; j < rewards.length; j++) {
            sum += Kernels.dot(rewards[j], point.moments[j]);
        }
        return sum;
    }

    /** Σ_j Tr(reward_j Λ). */
    double priorReward() {
        double sum = 0;
        for (double[] reward : rewards) {
            sum += Kernels.dot(reward, prior);
        }
        return sum;
    }

    /** ⟨∇f, to − from⟩. */
    double slope(Point from, Point to) {
        double sum = to.cost - from.cost;
        for (int j = 0; j < rewards.length; j++) {
            Kernels.add(to.moments[j], -1, from.moments[j], difference);
            sum -= Kernels.dot(rewards[j], difference);
        }
        return sum;
    }

    /** The Hessian of f in the directions that lead from one point to some others: 2 Σ_j ⟨Z_a, Z_b⟩, Z = L⁻¹ ΔΣ Y. */
    double[][] curvature(Point from, Point[] to) {
        double[][] hessian = new double[to.length][to.length];
        double[][] z = new double[to.length][d * d];
        for (int j = 0; j < duals.length; j++) {
            for (int a = 0; a < to.length; a++) {
                Kernels.add(to[a].moments[j], -1, from.moments[j], difference);
                Kernels.multiply(difference, duals[j], scratch, d, d, d);
                Kernels.multiply(inverseRoots[j], scratch, z[a], d, d, d);
                for (int b = 0; b <= a; b++) {
                    hessian[a][b] += 2 * Kernels.dot(z[a], z[b]);
                    hessian[b][a] = hessian[a][b];
                }
            }
        }
        return hessian;
    }
}
