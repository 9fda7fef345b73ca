package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Symmetric;
import org.jspecify.annotations.Nullable;

/**
 * The objective f = cost + Σ_j Tr(W_j A_j⁻¹), with A_j = Λ + Σ_j, and its derivatives.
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

    private final double[] difference;
    private final double[] scratch;

    /** The point that the roots and the penalty belong to. Calls at one point share them. */
    private @Nullable Point factored;

    private double penalty;

    Objective(DesignProblem problem) {
        d = problem.priorInformation().rows();
        prior = problem.priorInformation().toArray();
        weightRoots = problem.terms().stream()
                .map(term -> Symmetric.root(term.weight()).toArray())
                .toArray(double[][]::new);
        inverseRoots = new double[weightRoots.length][d * d];
        whitened = new double[weightRoots.length][d * d];
        difference = new double[d * d];
        scratch = new double[d * d];
    }

    /** f at a point: infinite where the information is singular or the moments overflow. */
    double at(Point point) {
        factored = point;
        penalty = 0;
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

    private void factor(Point point) {
        if (point != factored) {
            at(point);
        }
    }

    /** The tangent that touches f at a point. */
    Tangent tangent(Point point) {
        factor(point);
        double[][] duals = new double[weightRoots.length][d * d];
        for (int j = 0; j < duals.length; j++) {
            Kernels.multiplyTransposed(inverseRoots[j], whitened[j], duals[j], d, d, d);
        }
        return new Tangent(d, prior, duals, penalty);
    }

    /**
     * The Hessian of f in the directions that lead to some points from another, whose tangent is given:
     * 2 Σ_j ⟨Z_a, Z_b⟩, with Z = L⁻¹ ΔΣ Y.
     */
    double[][] curvature(Point from, Tangent tangent, Point[] to) {
        factor(from);
        double[][] hessian = new double[to.length][to.length];
        double[][] z = new double[to.length][d * d];
        for (int j = 0; j < weightRoots.length; j++) {
            for (int a = 0; a < to.length; a++) {
                Kernels.add(to[a].moments[j], -1, from.moments[j], difference);
                Kernels.multiply(difference, tangent.dual(j), scratch, d, d, d);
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
