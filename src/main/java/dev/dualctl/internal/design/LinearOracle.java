package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import java.util.Arrays;
import java.util.Optional;

/**
 * The linear minimisation oracle of Frank–Wolfe: minimises a tangent over the policies within a budget. For a multiplier
 * λ that is a Riccati sweep with stage weight ∇f + λ budgetWeight. What its gains leave of the budget goes to probes at
 * the steps where they are cheapest, which covers the degenerate case and also lets the search for λ stop early.
 */
final class LinearOracle {
    private static final int MAX_SWEEPS = 100;

    /** Atoms stay this share below the budget, so that rounding cannot take a mixture of them above it. */
    static final double MARGIN = 1e-12;

    /** The search's first step up is at most this share of the multiplier's expected size. */
    private static final double MAX_STRIDE = 0.1;

    /**
     * An atom within the budget.
     *
     * @param error no policy within the budget is lower on the tangent than the atom by more than this
     * @param unprobed the atom's gains without its probes, if it has probes and energy has a cost
     * @param sweeps the Riccati sweeps that it took
     */
    record Answer(Atom<Policy> atom, double multiplier, double error, Optional<Policy> unprobed, int sweeps) {}

    private final DesignProblem problem;
    private final RiccatiSweep sweep;
    private final MinimumEnergy base;
    private final double[] budgetWeight;
    private final double[][] gradients;
    private final double[][] stageWeights;
    private final Atom<Policy> minEnergy;
    private final double memory;

    private double[][] stateSums = {};

    /** Where the last search ended, and how far it went. They only save the next one some sweeps. */
    private double lastMultiplier;

    private double lastMove = Double.POSITIVE_INFINITY;
    private int sweeps;

    LinearOracle(DesignProblem problem, MinimumEnergy base) {
        this.base = base;
        this.problem = problem;
        sweep = new RiccatiSweep(problem);

        budgetWeight = problem.budgetWeight().toArray();
        gradients = new double[problem.terms().size() + 1][budgetWeight.length];
        stageWeights = new double[gradients.length][];
        Arrays.setAll(stageWeights, segment -> budgetWeight.clone());
        minEnergy = base.atom();
        memory = memory(
                problem.system().closedLoop(minEnergy.choice().segments().get(0).gain()));
    }

    /** How many steps a closed loop's second moments need to decay by a factor of e; infinite if they do not. */
    private static double memory(Matrix loop) {
        try {
            double radius = Linear.spectralRadius(loop);
            return 1 / Math.max(0, 1 - radius * radius);
        } catch (ArithmeticException unknown) {
            return Double.POSITIVE_INFINITY;
        }
    }

    /**
     * Returns the policy within the budget that is lowest on the tangent, to within the accuracy.
     *
     * @param point the iterate, which tells the size to expect of the multiplier
     * @param accuracy the error that is good enough
     * @param allowance the further error that holding settled gains may bring, and that the answer's error includes
     */
    Answer minimise(Tangent tangent, Point point, double budget, double accuracy, double allowance) {
        sweeps = 0;
        Kernels.copy(problem.costWeight().toArray(), gradients[gradients.length - 1]);
        for (int term = gradients.length - 2; term >= 0; term--) {
            Kernels.add(gradients[term + 1], -1, tangent.reward(term), gradients[term]);
        }
        stateSums = point.stateSums(
                problem.system().states(), problem.budgetWeight().rows());
        double limit = budget * (1 - MARGIN);
        double min = minEnergy.point().energy;
        double worth = Math.max(tangent.reward(point), point.cost);
        double scale = Math.max(lastMultiplier, (worth > 0 ? worth : tangent.height()) / budget);
        double stride = Math.max(Math.min(accuracy / (limit - min), scale), Math.min(lastMove, MAX_STRIDE * scale));
        MultiplierSearch search = new MultiplierSearch(limit - min, accuracy, stride);
        double multiplier = lastMultiplier > 0 || !problem.costWeight().isZero() ? lastMultiplier : scale;
        for (int tries = 0; tries < MAX_SWEEPS && !search.isExhausted(); tries++) {
            double energy = energyAt(multiplier, limit, allowance);
            if (!Double.isFinite(energy)) {
                multiplier = search.afterUnbounded(multiplier);
            } else if (energy <= limit && Math.min(multiplier, sweep.lowestPrice()) * (limit - energy) <= accuracy) {
                return answer(multiplier, energy, budget, accuracy, allowance);
            } else {
                multiplier = search.after(multiplier, energy - min, sweep.lowestPrice());
            }
        }
        return Double.isFinite(search.high())
                ? answer(search.high(), energyAt(search.high(), limit, allowance), budget, accuracy, allowance)
                : noAnswer();
    }

    /** b(λ), infinite if the cost has no minimum. */
    private double energyAt(double multiplier, double budget, double allowance) {
        sweeps++;
        for (int segment = 0; segment < gradients.length; segment++) {
            Kernels.add(gradients[segment], multiplier, budgetWeight, stageWeights[segment]);
        }
        double[] terminal = problem.terminalCost()
                .plus(multiplier, problem.terminalBudget())
                .toArray();
        Point min = minEnergy.point();
        double unavoidable = min.cost + multiplier * min.energy;
        double rest = (budget - min.energy) * (multiplier + (min.cost > 0 ? min.cost / min.energy : 0));
        GainSettling settling = GainSettling.within(allowance, memory, stateSums, unavoidable, rest);
        return sweep.run(stageWeights, terminal, settling) ? sweep.energy() : Double.POSITIVE_INFINITY;
    }

    /** The last sweep's gains, with the rest of the budget spent on probes if they pay. */
    private Answer answer(double multiplier, double energy, double budget, double accuracy, double allowance) {
        lastMove = Math.abs(multiplier - lastMultiplier);
        lastMultiplier = multiplier;
        double rest = budget * (1 - MARGIN) - energy;
        double price = Math.max(sweep.lowestPrice(), Math.min(accuracy / rest, multiplier));
        long until = price <= multiplier && rest > 0 ? problem.horizon() : 0;
        RiccatiSweep.Probed probed = sweep.probed(rest, until, price);
        Atom<Policy> atom = base.atomOf(probed.policy());
        // The forward pass is the more exact where gains are huge, so the probes are sized again if it disagrees.
        double miss = atom.point().energy - budget * (1 - MARGIN);
        if (until > 0 && (!isFeasible(atom) || -miss * multiplier > accuracy)) {
            probed = sweep.probed(Math.max(0, rest - miss - Math.abs(miss) / 16), until, price);
            atom = base.atomOf(probed.policy());
        }
        if (!isFeasible(atom)) {
            return noAnswer();
        }
        double error = probed.probeCost() + multiplier * (budget - atom.point().energy) + allowance;
        Optional<Policy> unprobed =
                until > 0 && !problem.costWeight().isZero() ? Optional.of(sweep.quiet()) : Optional.empty();
        return new Answer(atom, multiplier, sweep.settled() ? error : Double.POSITIVE_INFINITY, unprobed, sweeps);
    }

    private boolean isFeasible(Atom<Policy> atom) {
        return atom.point().energy <= problem.budget() * (1 - MARGIN / 2);
    }

    /** What is left when rounding defeats the search: an atom that is safe, and no bound. */
    private Answer noAnswer() {
        return new Answer(minEnergy, 0, Double.POSITIVE_INFINITY, Optional.empty(), sweeps);
    }
}
