package dev.dualctl.internal.design;

import java.util.List;

/** The part of {@link FrankWolfe} that knows the feasible set: it minimises a tangent of the objective over that set. */
interface Oracle<C> {
    /**
     * What one call finds.
     *
     * @param atoms the best on the tangent comes first, and any others are worth mixing in too
     * @param bound nothing in the set has a lower objective
     */
    record Answer<C>(List<Atom<C>> atoms, double bound) {}

    /** At the tangent of this iterate, for a design that ends at a gap of {@code goal}. */
    Answer<C> minimise(ActiveSet<C> iterate, double goal);
}
