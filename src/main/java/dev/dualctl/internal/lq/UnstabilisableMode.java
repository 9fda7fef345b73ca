package dev.dualctl.internal.lq;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Why a pair (A, B) cannot be stabilised: a combination of states that no input reaches and that does not decay.
 *
 * @param states the indices of the states in any such combination
 * @param growth the largest modulus among its eigenvalues
 */
public record UnstabilisableMode(List<Integer> states, double growth) {
    /** Repeated eigenvalues on the unit circle are computed only this well. */
    private static final double MIN_LASTING = 1 - 1e-7;

    /** The fault, or nothing if the pair is stabilisable. */
    public static Optional<UnstabilisableMode> of(LinearSystem given) {
        LinearSystem system = withoutUnits(given);
        int n = system.states();
        Optional<Matrix> unreached = Subspaces.complement(Subspaces.reachable(system), n);
        if (unreached.isEmpty()) {
            return Optional.empty();
        }
        // With W the complement of what is reached, y = Wᵀx obeys y⁺ = WᵀA W y whatever the input.
        Matrix w = unreached.get();
        Matrix free = w.transpose().times(system.a()).times(w);
        double growth = Linear.spectralRadius(free);
        if (growth < MIN_LASTING) {
            return Optional.empty();
        }
        Matrix lasting =
                Subspaces.without(free, value -> value.abs() < MIN_LASTING).times(w.transpose());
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
}
