package dev.dualctl.internal.design;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.design.DesignProblem.Term;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.CostToGo;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.lq.Policy.Segment;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * The first iterate: the minimum-energy policy with about the best white probing. Its gradient has the right size, where
 * that of the policy with no probing may be too large by many orders. It also probes evenly, and a design with a loose
 * tolerance stays close to it.
 */
final class Dither {
    /** The share of the tolerance that may go to spreading the probes over time. */
    private static final double DELAY = 0.5;

    /** A probe goes on informing for this many times the steps over which probes are spread. */
    private static final int AFTERMATH = 4;

    private final DesignProblem problem;
    private final Objective objective;
    private final MinimumEnergy base;
    private final long steps;

    Dither(DesignProblem problem, Objective objective, MinimumEnergy base, double tolerance) {
        this.problem = problem;
        this.objective = objective;
        this.base = base;
        steps = spread(problem, tolerance);
    }

    /** Finds the amount of probing, and then its directions, to within an accuracy in the objective. */
    ActiveSet<Policy> start(DualBound dualBound, DoubleUnaryOperator accuracyAt) {
        Atom<Policy> quiet = base.atom();
        double min = quiet.point().energy;
        double known = objective.at(quiet.point());
        if (known == Double.POSITIVE_INFINITY) {
            known = objective.at(base.dithered(Math.min(problem.budget() - min, min + 1), steps)
                    .point());
        }
        double room = dualBound.usefulBudget(known) * (1 - 2 * LinearOracle.MARGIN) - min;
        Atom<Policy> even = base.dithered(Math.max(0, 0.999 * room), steps);
        double share = roughShare(quiet.point(), even.point(), accuracyAt);
        ActiveSet<Policy> activeSet = new ActiveSet<>(objective, quiet);
        activeSet.step(even, share);
        activeSet.correct(accuracyAt.applyAsDouble(activeSet.value()));
        if (problem.system().inputs() > 1 && activeSet.point().energy > min) {
            aimed(even.choice(), activeSet.tangent())
                    .filter(aimed -> aimed.point().energy <= even.point().energy)
                    .ifPresent(activeSet::add);
            activeSet.correct(accuracyAt.applyAsDouble(activeSet.value()));
        }
        return activeSet;
    }

    /** The best share of the probing policy to within a factor of 4. It can be 1e-6, too far for Newton's method. */
    private double roughShare(Point quiet, Point probing, DoubleUnaryOperator accuracyAt) {
        double value = objective.at(probing);
        if (value == Double.POSITIVE_INFINITY) {
            throw new BadInputException("no policy gathers information in every direction before the first term ends,"
                    + " so the objective is infinite: give a positive definite priorInformation");
        }
        double share = 1;
        for (; share > Double.MIN_NORMAL; share /= 4) {
            double lower = objective.at(quiet.towards(probing, share / 4));
            if (!(lower < value - accuracyAt.applyAsDouble(value))) {
                break;
            }
            value = lower;
        }
        return share;
    }

    /** Information is worth 1 / energy², so each direction's probing is scaled by the root of what it is worth. */
    private Optional<Atom<Policy>> aimed(Policy even, Tangent tangent) {
        Segment first = even.segments().get(0);
        Matrix root = Symmetric.root(first.probe());
        Matrix whitened = root.transpose().sandwich(probeWorth(first.gain(), tangent));
        if (!Double.isFinite(whitened.norm()) || !(whitened.trace() > 0)) {
            return Optional.empty();
        }
        Symmetric.Eigen worth = Symmetric.eigen(whitened);
        Matrix factors = Matrix.diagonal(Arrays.stream(worth.values().toArray())
                .map(value -> Math.sqrt(Math.max(0, value / worth.largest())))
                .toArray());
        Matrix probe = root.times(worth.vectors()).sandwich(factors);
        Policy policy = new Policy(even.segments().stream()
                .map(segment ->
                        segment.probe().isZero() ? segment : new Segment(segment.steps(), segment.gain(), probe))
                .toList());
        return Optional.of(new Atom<>(policy, Point.of(problem, policy)));
    }

    /** V such that a probe Θ under this gain earns about Tr(VΘ) from the terms that end after the probing. */
    private Matrix probeWorth(Matrix gain, Tangent tangent) {
        int n = gain.columns();
        int m = gain.rows();
        double[] reward = new double[(n + m) * (n + m)];
        for (int j = 0; j < problem.terms().size(); j++) {
            Kernels.add(reward, problem.terms().get(j).until() >= steps ? 1 : 0, tangent.reward(j), reward);
        }
        CostToGo earnings =
                new CostToGo(problem.system(), problem.noise(), Cost.of(Matrix.copyOf(n + m, n + m, reward, 0), n));
        double[] worth = new double[m * m];
        earnings.start(new double[n * n]);
        earnings.retreat(Math.min(problem.horizon(), AFTERMATH * steps), gain.toArray(), worth);
        return Matrix.copyOf(m, m, worth, 0);
    }

    /**
     * The latest term's end up to which probes can be spread. A term that ends sooner sees only a part of them, and its
     * gradient grows as the square of that shortfall.
     */
    private static long spread(DesignProblem problem, double tolerance) {
        List<Term> terms = problem.terms();
        double allowed = DELAY
                * tolerance
                * terms.stream().mapToDouble(term -> term.weight().trace()).sum();
        long steps = problem.horizon();
        double weight = 0;
        double weightPerSquare = 0;
        for (Term term : terms) {
            double square = (double) term.until() * (double) term.until();
            if (square * weightPerSquare - weight > allowed) {
                break;
            }
            steps = term.until();
            weight += term.weight().trace();
            weightPerSquare += term.weight().trace() / square;
        }
        return steps;
    }
}
