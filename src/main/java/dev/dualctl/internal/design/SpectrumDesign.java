package dev.dualctl.internal.design;

import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Frank–Wolfe over the spectrum of a probe. An atom is a sinusoid of one frequency, in one complex direction v of the
 * inputs. With x_a spent on each atom, the objective is
 *
 * <pre>Σ x_a + Σ_terms Tr(W (Λ + Σ x_a Re(Γ v vᴴ Γᴴ))⁻¹),    Σ x_a ≤ budget,</pre>
 *
 * where Γ is the response of a term's regressors at the atom's frequency, to a probe that costs 1. The objective is convex,
 * and the best new atom is an eigenvector. Unlike a mixture of feedback policies, a sum of sinusoids can be applied as it
 * is, so the gap is that of the probe that runs.
 */
public final class SpectrumDesign {
    /** The gap to reach, as a share of the objective. */
    private static final double TOLERANCE = 0.05;

    private static final int MAX_ITERATIONS = 20;

    /** Rounds of Titterington's multiplicative update of the weights, after each new atom. */
    private static final int CORRECTIONS = 1;

    /** The loss Tr(weight Λ⁻¹) of one regression, whose Λ is {@code information} without the probe. */
    public record Term(int regression, Matrix weight, Matrix information) {}

    /** One sinusoid of the probe. Its direction is (Re v, Im v), of length 1. */
    public record Sinusoid(int frequency, Matrix direction, double cost) {}

    /** A probe. The gap is how far from the best its objective is at most, as a share of it. */
    public record Result(List<Sinusoid> sinusoids, double gap, int iterations) {}

    private final List<Term> terms;

    /** Γ, by frequency and regression, as the real matrices that give Re Γ v and Im Γ v. */
    private final List<List<ComplexMatrix>> responses = new ArrayList<>();

    private final double budget;
    private final List<Sinusoid> active = new ArrayList<>();

    /** For each regression: Σ Λ⁻¹ W Λ⁻¹ over its terms, which is minus the gradient, and the first term's Λ⁻¹. */
    private final Matrix[] gradients;

    private final Matrix[] uncertainties;
    private double objective;

    /** @param responses Γ, by frequency and regression */
    public SpectrumDesign(List<List<ComplexMatrix>> responses, List<Term> terms, double budget) {
        this.terms = terms;
        this.budget = budget;
        for (List<ComplexMatrix> frequency : responses) {
            this.responses.add(frequency.stream()
                    .map(gamma -> new ComplexMatrix(
                            gamma.real().beside(gamma.imaginary().times(-1)),
                            gamma.imaginary().beside(gamma.real())))
                    .toList());
        }
        gradients = new Matrix[responses.get(0).size()];
        uncertainties = new Matrix[gradients.length];
    }

    /** Asks {@code stop} with the number of iterations done; true cuts the design short. */
    public Result solve(IntPredicate stop) {
        linearise();
        for (int done = 0; ; done++) {
            Sinusoid best = bestAtom();
            double saving = form(gradients, best);
            // No optimum spends more than the present objective, so that bounds the step to the best atom.
            double gap = Math.min(budget, objective) * Math.max(0, saving - 1);
            for (Sinusoid atom : active) {
                gap += atom.cost * (1 - form(gradients, atom));
            }
            if (!(gap > TOLERANCE * objective) || done >= MAX_ITERATIONS || stop.test(done)) {
                return new Result(List.copyOf(active), gap > 0 ? gap / objective : 0, done);
            }
            if (saving > 1) {
                // x + c / (1 + x ℓ), with the slope 1 − saving at zero and the leverage ℓ, is least here.
                double cost = (Math.sqrt(saving) - 1) / form(uncertainties, best);
                active.add(new Sinusoid(best.frequency, best.direction, Math.min(cost, budget / 2)));
                linearise();
            }
            for (int round = 0; round < CORRECTIONS; round++) {
                active.replaceAll(atom -> withCost(atom, atom.cost * Math.sqrt(form(gradients, atom))));
                linearise();
            }
        }
    }

    /** Scales the weights into the budget, and finds the objective and its gradient there. */
    private void linearise() {
        double spent = active.stream().mapToDouble(Sinusoid::cost).sum();
        if (spent > budget) {
            active.replaceAll(atom -> withCost(atom, atom.cost * budget / spent));
        }
        objective = Math.min(spent, budget);
        for (int regression = 0; regression < gradients.length; regression++) {
            int size = responses.get(0).get(regression).rows();
            Matrix columns = Matrix.zeros(size, 0);
            for (Sinusoid atom : active) {
                columns = columns.beside(excited(atom, regression).times(Math.sqrt(atom.cost)));
            }
            Matrix gained = columns.times(columns.transpose());
            gradients[regression] = Matrix.zeros(size, size);
            boolean first = true;
            for (Term term : terms) {
                if (term.regression == regression) {
                    Matrix uncertainty = Symmetric.inverse(term.information.plus(gained));
                    objective += term.weight.dot(uncertainty);
                    gradients[regression] = gradients[regression].plus(
                            uncertainty.times(term.weight).times(uncertainty));
                    uncertainties[regression] = first ? uncertainty : uncertainties[regression];
                    first = false;
                }
            }
        }
    }

    /** The linear minimisation oracle. Each eigenvalue is there twice, so half the trace bounds the largest. */
    private Sinusoid bestAtom() {
        List<Matrix> savings = new ArrayList<>();
        for (List<ComplexMatrix> frequency : responses) {
            int size = frequency.get(0).columns();
            Matrix saving = Matrix.zeros(size, size);
            for (int regression = 0; regression < gradients.length; regression++) {
                ComplexMatrix gamma = frequency.get(regression);
                saving = saving.plus(gamma.real().transpose().sandwich(gradients[regression]))
                        .plus(gamma.imaginary().transpose().sandwich(gradients[regression]));
            }
            savings.add(saving);
        }
        Sinusoid best = null;
        double largest = Double.NEGATIVE_INFINITY;
        for (int frequency : IntStream.range(0, savings.size())
                .boxed()
                .sorted(Comparator.comparingDouble(f -> -savings.get(f).trace()))
                .toList()) {
            Matrix saving = savings.get(frequency);
            if (best == null || saving.trace() / 2 > largest) {
                Symmetric.Eigen eigen = Symmetric.eigen(saving);
                if (best == null || eigen.largest() > largest) {
                    largest = eigen.largest();
                    best = new Sinusoid(frequency, eigen.vectors().block(0, 0, saving.rows(), 1), 0);
                }
            }
        }
        return requireNonNull(best);
    }

    /** Σ Tr(M Re(Γ v vᴴ Γᴴ)) over the regressions. */
    private double form(Matrix[] matrices, Sinusoid atom) {
        double sum = 0;
        for (int regression = 0; regression < matrices.length; regression++) {
            Matrix excited = excited(atom, regression);
            sum += excited.dot(matrices[regression].times(excited));
        }
        return Math.max(0, sum);
    }

    /** [Re Γ v, Im Γ v]. */
    private Matrix excited(Sinusoid atom, int regression) {
        ComplexMatrix gamma = responses.get(atom.frequency).get(regression);
        return gamma.real().times(atom.direction).beside(gamma.imaginary().times(atom.direction));
    }

    private static Sinusoid withCost(Sinusoid atom, double cost) {
        return new Sinusoid(atom.frequency, atom.direction, cost);
    }
}
