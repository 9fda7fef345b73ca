package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The modes of modulus 1 that a cost cannot see, such as the angle of a motor whose speed is controlled. Holding them costs
 * something and gains nothing, so the best regulator leaves them to drift, and is that of the system without them.
 *
 * @param states the indices of the states that move with them
 */
public record DriftingModes(List<Integer> states, Lqr regulator) {
    /** Rounding scatters a repeated eigenvalue this far, but leaves the mean of its copies where it was. */
    private static final double SCATTER = 1e-4;

    private static final double NEGLIGIBLE = 1e-9;

    /** Nothing if there are none, or the rest cannot be stabilised. */
    public static Optional<DriftingModes> of(LinearSystem system, Cost cost) {
        // With u = v − R⁻¹Nᵀx the cost has no cross term.
        Matrix direct = Symmetric.solve(cost.r(), cost.cross().transpose());
        Matrix a = system.closedLoop(direct);
        Matrix q = cost.underGain(direct);
        // What the cost cannot see is the complement of what Q reaches in the transposed system.
        List<Matrix> seen = Subspaces.reachable(new LinearSystem(a.transpose(), q));
        Optional<Matrix> unseen = Subspaces.complement(seen, a.rows());
        if (unseen.isEmpty()) {
            return Optional.empty();
        }
        Matrix free = unseen.get().transpose().times(a).times(unseen.get());
        List<Complex> values = List.of(Linear.eigenvalues(free));
        Predicate<Complex> drifts = value -> isOnTheCircle(value) || isOnTheCircle(meanNear(value, values));
        if (values.stream().noneMatch(drifts)) {
            return Optional.empty();
        }
        List<Matrix> drifting = Subspaces.span(unseen.get().times(Subspaces.without(free, drifts.negate())));
        List<Integer> states = IntStream.range(0, a.rows())
                .filter(i -> drifting.stream().anyMatch(direction -> Math.abs(direction.get(i, 0)) > NEGLIGIBLE))
                .boxed()
                .toList();
        Optional<Matrix> rest = Subspaces.complement(drifting, a.rows());
        if (rest.isEmpty()) {
            return Optional.of(new DriftingModes(states, new Lqr(Matrix.zeros(a.rows(), a.rows()), direct)));
        }
        Matrix t = rest.get();
        LinearSystem reduced =
                new LinearSystem(t.transpose().times(a).times(t), t.transpose().times(system.b()));
        return Lqr.solve(reduced, new Cost(t.transpose().sandwich(q), cost.r()))
                .map(lqr -> new DriftingModes(
                        states,
                        new Lqr(
                                t.sandwich(lqr.costToGo()),
                                direct.plus(lqr.gain().times(t.transpose())))));
    }

    private static boolean isOnTheCircle(Complex value) {
        return Math.abs(value.abs() - 1) <= NEGLIGIBLE;
    }

    private static Complex meanNear(Complex value, List<Complex> all) {
        List<Complex> near = all.stream()
                .filter(other -> other.subtract(value).abs() < SCATTER)
                .toList();
        return near.stream().reduce(Complex.ZERO, Complex::add).divide(near.size());
    }
}
