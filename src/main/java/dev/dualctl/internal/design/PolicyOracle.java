package dev.dualctl.internal.design;

import dev.dualctl.internal.lq.Policy;
import java.util.List;
import java.util.stream.Stream;

/** The oracle over feedback policies. It chooses the tangent and the accuracy for the {@link LinearOracle}, and keeps the best bound. */
final class PolicyOracle implements Oracle<Policy> {
    /** The share of the present gap that the oracle may leave unexplored. */
    private static final double SLACK = 0.25;

    /** The share of the tolerance that is set aside for the steady-state shortcut. */
    private static final double SHORTCUT_SHARE = 0.05;

    private final MinimumEnergy base;
    private final LinearOracle linear;
    private final DualBound dualBound;
    private final boolean exact;
    private int sweeps;

    /** @param exact whether to minimise the iterate's own tangent exactly, which only the paper's steps need */
    PolicyOracle(DesignProblem problem, MinimumEnergy base, DualBound dualBound, boolean exact) {
        this.base = base;
        this.dualBound = dualBound;
        this.exact = exact;
        linear = new LinearOracle(problem, base);
    }

    @Override
    public Answer<Policy> minimise(ActiveSet<Policy> iterate, double goal) {
        double value = iterate.value();
        double allowance = SHORTCUT_SHARE * goal;
        double accuracy = exact ? allowance : SLACK * (value - dualBound.bound());
        Tangent tangent = exact ? iterate.tangent() : dualBound.steadied(iterate.tangent());
        double budget = dualBound.usefulBudget(value);
        LinearOracle.Answer answer = linear.minimise(tangent, iterate.point(), budget, accuracy, allowance);
        sweeps += answer.sweeps();
        dualBound.improve(tangent, budget, answer);
        // Where energy has a cost, the best design may want the new gains with less probing than the budget allows.
        List<Atom<Policy>> atoms = Stream.concat(
                        Stream.of(answer.atom()), answer.unprobed().filter(unused -> !exact).map(base::atomOf).stream())
                .toList();
        return new Answer<>(atoms, dualBound.bound());
    }

    /** How many Riccati recursions it has run. */
    int sweeps() {
        return sweeps;
    }
}
