package dev.dualctl.internal.design;

import dev.dualctl.internal.design.DesignOptions.StepRule;
import dev.dualctl.internal.design.DesignResult.Ending;
import java.util.ArrayList;
import java.util.List;

/**
 * The loop of every design. Each iteration linearises the objective at a mixture of atoms, asks an {@link Oracle} for the atom that is
 * best under that gradient, tightens the lower bound, and moves the mixture. The result is a function of the arguments alone, with
 * the same bits on every JVM.
 */
final class FrankWolfe {
    /** The share of the present gap that the weights may leave unexplored. */
    static final double WEIGHT_SLACK = 0.1;

    /** Fully corrective steps have stalled when this many in a row leave the gap as it was. */
    private static final int PATIENCE = 10;

    /** @param history the objective at the start and after each iteration */
    record Progress(Ending ending, double bound, List<Double> history) {
        int iterations() {
            return history.size() - 1;
        }
    }

    private FrankWolfe() {}

    /** Moves the iterate until the gap is closed, or the options say to stop. */
    static <C> Progress minimise(ActiveSet<C> iterate, Oracle<C> oracle, double firstBound, DesignOptions options) {
        boolean corrective = options.stepRule() == StepRule.FULLY_CORRECTIVE;
        Ending closed = options.tolerance() < DesignOptions.ROUNDING ? Ending.STALLED : Ending.CONVERGED;
        List<Double> history = new ArrayList<>();
        double bound = firstBound;
        double narrowest = Double.POSITIVE_INFINITY;
        int idle = 0;
        for (int done = 0; ; done++) {
            double value = iterate.value();
            double goal = options.goal(value);
            history.add(value);
            if (value - bound <= goal) {
                return new Progress(closed, bound, history);
            }
            Oracle.Answer<C> answer = oracle.minimise(iterate, goal);
            bound = answer.bound() > bound ? answer.bound() : bound;
            double gap = value - bound;
            idle = gap < narrowest - DesignOptions.ROUNDING * value ? 0 : idle + 1;
            narrowest = Math.min(narrowest, gap);
            if (gap <= goal) {
                return new Progress(closed, bound, history);
            } else if (done >= options.maxIterations()) {
                return new Progress(Ending.ITERATION_LIMIT, bound, history);
            } else if (corrective && idle >= PATIENCE) {
                return new Progress(Ending.STALLED, bound, history);
            } else if (options.stop().test(done)) {
                return new Progress(Ending.STOPPED, bound, history);
            } else if (corrective) {
                answer.atoms().forEach(iterate::add);
                iterate.correct(WEIGHT_SLACK * gap);
            } else {
                iterate.step(answer.atoms().get(0), 2.0 / (done + 2));
            }
        }
    }
}
