package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.linalg.Triangular;
import java.util.ArrayList;
import java.util.List;

/**
 * {@link FrankWolfe} over the spectrum of a probe. An atom is a sinusoid of one frequency, with one complex amplitude v of the
 * inputs. It takes vᴴ C v of the budget, and the objective is
 *
 * <pre>price · Σ vᴴ C v + Σ_terms Tr(W (Λ + Σ Re(Γ v vᴴ Γᴴ))⁻¹),    Σ vᴴ C v ≤ budget,</pre>
 *
 * where Γ is the response of a term's regressors at the atom's frequency. The objective is convex, and the best new atom is an
 * eigenvector. Unlike a mixture of feedback policies, a sum of sinusoids can be applied as it is, so the gap is that of the
 * probe that runs.
 *
 * @param price what the objective is charged for each unit of the budget that is spent
 */
public record SpectrumDesign(List<Band> bands, List<Term> terms, double budget, double price) {
    /**
     * One frequency.
     *
     * @param weight C, as the real matrix on (Re v, Im v)
     * @param responses for each regression, the Γ of each equation that informs it
     */
    public record Band(Matrix weight, List<List<ComplexMatrix>> responses) {
        /** What takes a unit vector to an amplitude that takes 1 of the budget. */
        public Matrix scaling() {
            return Triangular.solveUpper(Symmetric.root(weight).transpose(), Matrix.identity(weight.rows()));
        }
    }

    /** The loss Tr(weight Λ⁻¹) of one regression, whose Λ is {@code information} without the probe. */
    public record Term(int regression, Matrix weight, Matrix information) {}

    /** One sinusoid of the probe. Its amplitude is (Re v, Im v), and its square counts for all steps together. */
    public record Sinusoid(int band, Matrix amplitude) {
        public Sinusoid times(double factor) {
            return new Sinusoid(band, amplitude.times(factor));
        }

        /** vᴴ C v, for C as the real matrix on (Re v, Im v). */
        public double in(Matrix weight) {
            return amplitude.dot(weight.times(amplitude));
        }
    }

    /** A probe. No probe within the budget has a lower objective than the bound. */
    public record Result(List<Sinusoid> sinusoids, double objective, double bound, int iterations) {}

    /** Improves on some sinusoids, of which there may be none. They are scaled into the budget first. */
    public Result solve(List<Sinusoid> first, DesignOptions options) {
        Objective objective = new Objective(
                terms.stream()
                        .map(term -> new InformationModel(term.information, List.of()))
                        .toList(),
                terms.stream().map(Term::weight).toList());
        SinusoidOracle oracle = new SinusoidOracle(this);
        ActiveSet<Sinusoid> iterate = start(objective, oracle, first);
        FrankWolfe.Progress progress = FrankWolfe.minimise(iterate, oracle, 0, options);
        List<Sinusoid> sinusoids = iterate.mixture((weight, atom) -> atom.times(Math.sqrt(weight))).stream()
                .filter(sinusoid -> !sinusoid.amplitude.isZero())
                .toList();
        return new Result(
                sinusoids, iterate.value(), Math.min(iterate.value(), progress.bound()), progress.iterations());
    }

    /** What a sinusoid takes of the budget. */
    public double spent(Sinusoid sinusoid) {
        return sinusoid.in(bands.get(sinusoid.band).weight);
    }

    private ActiveSet<Sinusoid> start(Objective objective, SinusoidOracle oracle, List<Sinusoid> first) {
        double total = Math.max(budget, first.stream().mapToDouble(this::spent).sum());
        List<Atom<Sinusoid>> atoms = new ArrayList<>();
        atoms.add(oracle.atomOf(new Sinusoid(0, Matrix.zeros(bands.get(0).weight.rows(), 1))));
        double[] shares = new double[first.size() + 1];
        shares[0] = 1;
        for (Sinusoid sinusoid : first) {
            shares[atoms.size()] = spent(sinusoid) / total;
            shares[0] = Math.max(0, shares[0] - shares[atoms.size()]);
            atoms.add(oracle.atomOf(sinusoid.times(Math.sqrt(budget / spent(sinusoid)))));
        }
        return new ActiveSet<>(objective, atoms, shares);
    }
}
