package dev.dualctl.internal.lq;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Why a pair (A, B) cannot be stabilised: a combination of states that no input reaches and that does not decay.
 *
 * @param states the indices of the states in any such combination
 * @param growth the largest modulus among its eigenvalues
 */
public record UnstabilisableMode(List<Integer> states, double growth) {
    /** A direction that is this small beside the ones it was computed from is rounding. */
    private static final double NEGLIGIBLE = 1e-9;

    /** Repeated eigenvalues on the unit circle are computed only this well. */
    private static final double MIN_LASTING = 1 - 1e-7;

    /** The fault, or nothing if the pair is stabilisable. */
    public static Optional<UnstabilisableMode> of(LinearSystem given) {
        LinearSystem system = withoutUnits(given);
        int n = system.states();
        List<Matrix> basis = reachableBasis(system);
        int reached = basis.size();
        for (int i = 0; i < n; i++) {
            extend(basis, Matrix.identity(n).block(0, i, n, 1));
        }
        if (basis.size() == reached) {
            return Optional.empty();
        }
        // With W the complement of what is reached, y = Wᵀx obeys y⁺ = WᵀA W y whatever the input.
        Matrix w = basis.stream().skip(reached).reduce(Matrix::beside).orElseThrow();
        Matrix free = w.transpose().times(system.a()).times(w);
        double growth = Linear.spectralRadius(free);
        if (growth < MIN_LASTING) {
            return Optional.empty();
        }
        Matrix lasting = withoutDecayingModes(free).times(w.transpose());
        return Optional.of(new UnstabilisableMode(
                IntStream.range(0, n)
                        .filter(i -> lasting.block(0, i, lasting.rows(), 1).norm() > 1e-7 * lasting.norm())
                        .boxed()
                        .toList(),
                growth));
    }

    /** The fault in words, given the states' names. */
    public String describe(List<String> names) {
        return "(A, B) is not stabilisable: no input reaches a mode of modulus " + Numbers.brief(growth)
                + (states.size() == 1 ? " in state " : " in states ")
                + String.join(", ", states.stream().map(names::get).toList());
    }

    /** Measures each state by the most that the inputs could move it, if no two paths cancelled. */
    private static LinearSystem withoutUnits(LinearSystem system) {
        int n = system.states();
        int m = system.inputs();
        double radius = Math.max(1, Linear.spectralRadius(system.a()));
        Matrix a = Matrix.of(n, n, (i, j) -> Math.abs(system.a().get(i, j)) / radius);
        Matrix path = Matrix.of(n, 1, (i, j) -> system.b().block(i, 0, 1, m).norm());
        double[] unit = new double[n];
        for (int k = 0; k < n; k++, path = a.times(path)) {
            for (int i = 0; i < n; i++) {
                unit[i] = Math.max(unit[i], path.get(i, 0));
            }
        }
        Matrix units = Matrix.of(n, 1, (i, j) -> unit[i] > 0 ? unit[i] : 1);
        return new LinearSystem(
                Matrix.of(n, n, (i, j) -> system.a().get(i, j) * units.get(j, 0) / units.get(i, 0)),
                Matrix.of(n, m, (i, j) -> system.b().get(i, j) / units.get(i, 0)));
    }

    /** An orthonormal basis of the span of B, AB, A²B, … */
    private static List<Matrix> reachableBasis(LinearSystem system) {
        List<Matrix> basis = new ArrayList<>();
        Deque<Matrix> candidates = new ArrayDeque<>();
        for (int j = 0; j < system.inputs(); j++) {
            candidates.add(system.b().block(0, j, system.states(), 1));
        }
        while (!candidates.isEmpty()) {
            extend(basis, candidates.remove())
                    .ifPresent(added -> candidates.add(system.a().times(added)));
        }
        return basis;
    }

    /** Adds the part of a vector that the basis lacks, by Gram–Schmidt done twice. */
    private static Optional<Matrix> extend(List<Matrix> basis, Matrix vector) {
        Matrix rest = vector;
        for (int pass = 0; pass < 2; pass++) {
            for (Matrix known : basis) {
                rest = rest.plus(-known.dot(rest), known);
            }
        }
        if (!(rest.norm() > NEGLIGIBLE * vector.norm())) {
            return Optional.empty();
        }
        Matrix added = rest.times(1 / rest.norm());
        basis.add(added);
        return Optional.of(added);
    }

    /** ∏ (F − λI) over the decaying eigenvalues λ, which maps their modes to zero and keeps the others. */
    private static Matrix withoutDecayingModes(Matrix f) {
        Matrix identity = Matrix.identity(f.rows());
        Matrix product = identity;
        for (Complex value : Linear.eigenvalues(f)) {
            if (value.abs() < MIN_LASTING && value.getImaginary() >= 0) {
                Matrix shifted = f.plus(-value.getReal(), identity);
                double square = value.getImaginary() * value.getImaginary();
                product = product.times(
                        square == 0 ? shifted : shifted.times(shifted).plus(square, identity));
            }
        }
        return product;
    }
}
