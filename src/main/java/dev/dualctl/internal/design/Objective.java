package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The objective f = cost + Σ_j Tr(W_j A_j⁻¹), where A_j is the information at a term's end, and its derivatives.
 * It works with the roots W = R Rᵀ and A = L Lᵀ, so that rounding cannot give a term or its curvature the wrong sign.
 */
final class Objective {
    private final List<InformationModel> models;
    private final double[][] weightRoots;

    /** L⁻¹ for each term. */
    private final double[][] inverseRoots;

    /** L⁻¹ R for each term. */
    private final double[][] whitened;

    /** The point that the roots and the penalty belong to. Calls at one point share them. */
    private @Nullable Point factored;

    private double penalty;

    /** With a model and a W for each term. */
    Objective(List<InformationModel> models, List<Matrix> weights) {
        this.models = models;
        weightRoots =
                weights.stream().map(weight -> Symmetric.root(weight).toArray()).toArray(double[][]::new);
        inverseRoots = squares();
        whitened = squares();
    }

    static Objective of(DesignProblem problem) {
        return new Objective(
                Collections.nCopies(
                        problem.terms().size(),
                        new InformationModel(problem.priorInformation(), problem.sensitivities())),
                problem.terms().stream().map(DesignProblem.Term::weight).toList());
    }

    private double[][] squares() {
        return models.stream().map(model -> new double[model.prior.length]).toArray(double[][]::new);
    }

    /** f at a point: infinite where the information is singular or the moments overflow. */
    double at(Point point) {
        factored = point;
        penalty = 0;
        for (int j = 0; j < weightRoots.length; j++) {
            InformationModel model = models.get(j);
            int k = model.size;
            Kernels.add(model.prior, 1, model.gained(point.moments[j]), inverseRoots[j]);
            if (!Kernels.invertRoot(inverseRoots[j], k)) {
                return Double.POSITIVE_INFINITY;
            }
            Kernels.multiply(inverseRoots[j], weightRoots[j], whitened[j], k, k, k);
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
        double[][] duals = squares();
        for (int j = 0; j < duals.length; j++) {
            int k = models.get(j).size;
            Kernels.multiplyTransposed(inverseRoots[j], whitened[j], duals[j], k, k, k);
        }
        return new Tangent(models, duals, penalty);
    }

    /**
     * The Hessian of f in the directions that lead to some points from another, whose tangent is given:
     * 2 Σ_j ⟨Z_a, Z_b⟩, with Z = L⁻¹ ΔA Y.
     */
    double[][] curvature(Point from, Tangent tangent, Point[] to) {
        factor(from);
        double[][] hessian = new double[to.length][to.length];
        double[][] z = new double[to.length][];
        for (int j = 0; j < weightRoots.length; j++) {
            double[] ofFrom = to[0].factors == null ? null : between(j, from.moments[j], tangent);
            for (int a = 0; a < to.length; a++) {
                Matrix[] factors = to[a].factors;
                if (factors != null && ofFrom != null) {
                    z[a] = between(j, factors[j], tangent);
                    Kernels.add(z[a], -1, ofFrom, z[a]);
                } else {
                    double[] difference = new double[from.moments[j].length];
                    Kernels.add(to[a].moments[j], -1, from.moments[j], difference);
                    z[a] = between(j, difference, tangent);
                }
                for (int b = 0; b <= a; b++) {
                    hessian[a][b] += 2 * Kernels.dot(z[a], z[b]);
                    hessian[b][a] = hessian[a][b];
                }
            }
        }
        return hessian;
    }

    /** L⁻¹ ΔA Y, for what a moment adds to the information. */
    private double[] between(int term, double[] moment, Tangent tangent) {
        int k = models.get(term).size;
        double[] half = new double[k * k];
        double[] whole = new double[k * k];
        Kernels.multiply(models.get(term).gained(moment), tangent.dual(term), half, k, k, k);
        Kernels.multiply(inverseRoots[term], half, whole, k, k, k);
        return whole;
    }

    /** The same for ΔA = F Fᵀ, which is far quicker where F has few columns. */
    private double[] between(int term, Matrix factor, Tangent tangent) {
        int k = factor.rows();
        int rank = factor.columns();
        double[] f = factor.toArray();
        double[] left = new double[k * rank];
        double[] right = new double[rank * k];
        double[] whole = new double[k * k];
        Kernels.multiply(inverseRoots[term], f, left, k, k, rank);
        Kernels.multiplyTransposed(f, tangent.dual(term), right, rank, k, k);
        Kernels.multiply(left, right, whole, k, rank, k);
        return whole;
    }
}
