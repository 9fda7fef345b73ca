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

    private final double[] difference;
    private final double[] scratch;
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

    /** Visits a point and returns f there: infinite where the information is singular or the moments overflow. */
    double visit(Point point) {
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

    /** The tangent that touches f at the point last visited. */
    Tangent tangent() {
        double[][] duals = new double[weightRoots.length][d * d];
        for (int j = 0; j < duals.length; j++) {
            Kernels.multiplyTransposed(inverseRoots[j], whitened[j], duals[j], d, d, d);
        }
        return new Tangent(d, prior, duals, penalty);
    }

    /**
     * The Hessian of f in the directions that lead to some points from the one last visited, whose tangent is given:
     * 2 Σ_j ⟨Z_a, Z_b⟩, with Z = L⁻¹ ΔΣ Y.
     */
    double[][] curvature(Point from, Tangent tangent, Point[] to) {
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
