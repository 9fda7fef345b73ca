package dev.dualctl.internal.design;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Moments;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.lq.Policy.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The policy that spends the least energy. Every design starts from it, and falls back on it. */
final class MinimumEnergy {
    /** Far enough above rounding that a gain keeps only 1e-4 of what it had off the first state. */
    private static final double SUPPORT_RIDGE = 1e-12;

    private final DesignProblem problem;
    private final RiccatiSweep sweep;
    private final Moments moments;
    private final Atom<Policy> atom;

    /** X₀ X₀⁺, which keeps of a gain only what acts on the first state. */
    private final Matrix firstSupport;

    /** Refuses a problem in which no policy has a finite energy. */
    MinimumEnergy(DesignProblem problem) {
        this.problem = problem;
        sweep = new RiccatiSweep(problem);
        moments = new Moments(problem.system(), problem.noise());
        double[][] weights = new double[problem.terms().size() + 1][];
        Arrays.fill(weights, problem.budgetWeight().toArray());
        if (!sweep.run(weights, problem.terminalBudget().toArray(), GainSettling.exact())
                || !Double.isFinite(sweep.energy())) {
            throw new BadInputException("no policy has a finite least energy: budgetWeight must weigh every input,"
                    + " and the states that no input reaches must not overflow within the horizon");
        }
        Policy quiet = sweep.quiet();
        atom = new Atom<>(quiet, Point.of(problem, quiet, moments));
        firstSupport = new StateRegression(problem, atom.point(), SUPPORT_RIDGE)
                .gain(problem.initialMoment(), problem.initialMoment());
    }

    Atom<Policy> atom() {
        return atom;
    }

    /** That policy with white probes that spend {@code energy} before a term's end. */
    Atom<Policy> dithered(double energy, long until) {
        return atomOf(sweep.probed(energy, until, Double.POSITIVE_INFINITY).policy());
    }

    /**
     * Any policy as an atom. In the degenerate case the first gain is huge in directions that the first state does not
     * have. It does nothing there but amplify rounding, so it gives way to the minimum-energy gain.
     */
    Atom<Policy> atomOf(Policy policy) {
        List<Segment> segments = new ArrayList<>(policy.segments());
        Segment first = segments.get(0);
        if (first.steps() == 1) {
            Matrix base = atom.choice().segments().get(0).gain();
            segments.set(0, new Segment(1, base.plus(first.gain().minus(base).times(firstSupport)), first.probe()));
        }
        Policy tamed = new Policy(segments);
        return new Atom<>(tamed, Point.of(problem, tamed, moments));
    }
}
