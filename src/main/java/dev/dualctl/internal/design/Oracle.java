package dev.dualctl.internal.design;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.lq.Moments;
import dev.dualctl.internal.lq.Policy;
import java.util.Arrays;

/**
 * Minimises ⟨∇f, Σ⟩ over the policies within a budget. For a multiplier λ that is a Riccati sweep with stage weight
 * ∇f + λ budgetWeight. What its gains leave of the budget goes to probes at the steps where they are cheapest, which
 * covers the degenerate case and also lets the search for λ stop early.
 */
final class Oracle {
    private static final int MOST_SWEEPS = 100;

    /** Atoms stay this share below the budget, so that rounding cannot take a mixture of them above it. */
    private static final double MARGIN = 1e-12;

    private static final double FINEST_PRECISION = 1e-9;

    /**
     * An atom within the budget.
     *
     * @param error no policy within the budget has a ⟨∇f, Σ⟩ lower than the atom's by more than this
     */
    record Answer(Atom atom, double multiplier, double error) {}

    private final DesignProblem problem;
    private final Sweep sweep;
    private final Moments moments;
    private final double[] budgetWeight;
    private final double[][] gradients;
    private final double[][] stageWeights;
    private final Atom leastEnergy;
    private final double memory;
    private double lastMultiplier;
    private int sweeps;

    Oracle(DesignProblem problem) {
        this.problem = problem;
        sweep = new Sweep(problem);
        moments = new Moments(problem.system(), problem.noise());
        budgetWeight = problem.budgetWeight().toArray();
        gradients = new double[problem.terms().size() + 1][budgetWeight.length];
        stageWeights = new double[gradients.length][];
        Arrays.setAll(stageWeights, segment -> budgetWeight.clone());
        if (!sweep.run(stageWeights, problem.terminalBudget().toArray(), FINEST_PRECISION, 1)
                || !Double.isFinite(sweep.energy())) {
            throw new BadInputException("no policy has a finite least energy: budgetWeight must weigh every input,"
                    + " and the states that no input reaches must not overflow within the horizon");
        }
        leastEnergy = atom(sweep.quiet());
        double radius = Linear.spectralRadius(
                problem.system().closedLoop(leastEnergy.policy().runs().get(0).gain()));
        memory = 1 / Math.max(0, 1 - radius * radius);
    }

    /** The minimum-energy policy. */
    Atom leastEnergy() {
        return leastEnergy;
    }

    /** That policy with white probes that spend {@code energy} before a term's end. Only before {@link #minimise}. */
    Atom dithered(double energy, long until) {
        return atom(sweep.probed(energy, until, Double.POSITIVE_INFINITY).policy());
    }

    int sweeps() {
        return sweeps;
    }

    /**
     * @param objective differentiated at {@code point}
     * @param accuracy the error that is good enough
     * @param allowance the further error that holding settled gains may bring, and that the answer's error includes
     */
    Answer minimise(Objective objective, Point point, double budget, double accuracy, double allowance) {
        Kernels.copy(problem.costWeight().toArray(), gradients[gradients.length - 1]);
        for (int term = gradients.length - 2; term >= 0; term--) {
            Kernels.add(gradients[term + 1], -1, objective.reward(term), gradients[term]);
        }
        double limit = budget * (1 - MARGIN);
        double least = leastEnergy.point().energy;
        double scale = Math.max(Math.max(lastMultiplier, objective.reward(point) / budget), point.cost / budget);
        MultiplierSearch search = new MultiplierSearch(limit - least, accuracy, scale);
        double multiplier = lastMultiplier > 0 || !problem.costWeight().isZero() ? lastMultiplier : scale;
        for (int tries = 0; tries < MOST_SWEEPS && !search.isExhausted(); tries++) {
            double energy = energyAt(multiplier, limit, allowance);
            if (!Double.isFinite(energy)) {
                multiplier = search.afterUnbounded(multiplier);
            } else if (energy <= limit && Math.min(multiplier, sweep.lowestPrice()) * (limit - energy) <= accuracy) {
                return answer(multiplier, energy, budget, accuracy, allowance);
            } else {
                multiplier = search.after(multiplier, energy - least, sweep.lowestPrice());
            }
        }
        return Double.isFinite(search.high())
                ? answer(search.high(), energyAt(search.high(), limit, allowance), budget, accuracy, allowance)
                : new Answer(leastEnergy, 0, Double.POSITIVE_INFINITY);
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
        // An error ε in the cost-to-go costs ε² of what cannot be avoided, and misprices the rest by ε.
        Point least = leastEnergy.point();
        double unavoidable = least.cost + multiplier * least.energy;
        double room = (budget - least.energy) * (multiplier + (least.cost > 0 ? least.cost / least.energy : 0));
        double precision = Math.min(Math.sqrt(0.1 * allowance / unavoidable), allowance / room);
        precision = precision > FINEST_PRECISION ? Math.min(precision, 1e-3) : FINEST_PRECISION;
        return sweep.run(stageWeights, terminal, precision, memory) ? sweep.energy() : Double.POSITIVE_INFINITY;
    }

    /** The last sweep's gains, with the rest of the budget spent on probes if they pay. */
    private Answer answer(double multiplier, double energy, double budget, double accuracy, double allowance) {
        lastMultiplier = multiplier;
        double rest = budget * (1 - MARGIN) - energy;
        double price = Math.max(sweep.lowestPrice(), Math.min(accuracy / rest, multiplier));
        long until = price <= multiplier && rest > 0 ? problem.horizon() : 0;
        Sweep.Probed probed = sweep.probed(rest, until, price);
        Atom atom = atom(probed.policy());
        double overshoot = atom.point().energy - problem.budget() * (1 - MARGIN / 2);
        if (overshoot > 0 && until > 0) {
            probed = sweep.probed(Math.max(0, rest - 4 * overshoot), until, price);
            atom = atom(probed.policy());
        }
        if (!(atom.point().energy <= problem.budget() * (1 - MARGIN / 2))) {
            return new Answer(leastEnergy, 0, Double.POSITIVE_INFINITY);
        }
        double error = probed.probeCost() + multiplier * (budget - atom.point().energy) + allowance;
        return new Answer(atom, multiplier, sweep.settled() ? error : Double.POSITIVE_INFINITY);
    }

    private Atom atom(Policy policy) {
        return new Atom(policy, Point.of(problem, policy, moments));
    }
}
