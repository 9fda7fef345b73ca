package dev.dualctl.internal.strategy.baseline;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.design.PolicyDesign;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.strategy.Plan;
import dev.dualctl.internal.strategy.PlanningContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The ways of exploring that {@code dual} is measured against, with their authors' constants. */
public final class Baselines {
    private static final int PERTURBATIONS = 30;
    private static final double PERTURBATION = 0.1;
    private static final int THOMPSON_DRAWS = 20;
    private static final double BONUS = 0.01;
    private static final double MAX_BONUS = 0.95;

    /** A decaying probe keeps one variance for 1/20 of the time so far, over which it would change by a few per cent. */
    private static final int SPANS = 20;

    private Baselines() {}

    /** White noise on top of some feedback. Feedback that still has the start's probe is left as it is. */
    public static Plan naive(PlanningContext now, Strategy.Naive naive, Plan feedback) {
        if (!feedback.policy().segments().get(0).probe().isZero()) {
            return feedback;
        }
        double variance = naive.scale() * now.noise().get(0, 0);
        return Plan.of(
                decayingProbe(now, feedback.policy().lastGain(), now.stepsToNextUpdate(), variance, naive.decay()));
    }

    /** A gain plus white noise of variance v / (t + 1)^decay. */
    static Policy decayingProbe(PlanningContext now, Matrix gain, long steps, double variance, double decay) {
        Matrix identity = Matrix.identity(now.system().inputs());
        List<Policy.Segment> segments = new ArrayList<>();
        for (long t = now.step(); t < now.step() + steps; ) {
            long span = Math.min(1 + t / SPANS, now.step() + steps - t);
            double middle = t + (span - 1) / 2.0;
            segments.add(new Policy.Segment(span, gain, identity.times(variance / StrictMath.pow(middle + 1, decay))));
            t += span;
        }
        return new Policy(segments);
    }

    /** The best, by the paper's objective, of the certainty-equivalent gain and of random changes until the next update. */
    public static Plan sampling(PlanningContext now) {
        DesignProblem problem = PaperPlanner.problem(now, 0);
        Noise random = now.random();
        Matrix gain = now.lqr().gain();
        Policy.Segment after = Policy.Segment.quiet(1, gain);
        Policy best = Policy.of(after);
        double bestValue = PolicyDesign.objective(problem, best);
        for (int i = 0; i < PERTURBATIONS; i++) {
            Matrix changed = gain.plus(PERTURBATION, Matrix.normal(random, gain.rows(), gain.columns()));
            if (Lyapunov.of(now.system().closedLoop(changed)).isPresent()) {
                Policy candidate = Policy.of(Policy.Segment.quiet(now.stepsToNextUpdate(), changed), after);
                double value = PolicyDesign.objective(problem, candidate);
                if (value < bestValue) {
                    bestValue = value;
                    best = candidate;
                }
            }
        }
        return Plan.of(best);
    }

    /** The regulator of a model drawn from the posterior, and drawn again if it cannot be stabilised. */
    public static Plan thompson(PlanningContext now) {
        Noise random = now.random();

        for (int i = 0; i < THOMPSON_DRAWS; i++) {
            Matrix error = now.plausibleError(random);
            Optional<Lqr> lqr = Lqr.solve(LinearSystem.of(now.system().theta().plus(error)), now.cost());
            if (lqr.isPresent()) {
                return Plan.feedback(lqr.get().gain());
            }
        }
        return Plan.feedback(now.lqr().gain());
    }

    /** The regulator for the stage cost less (g + g √‖Λ‖) Λ⁻¹; the old gain if that bonus nearly outweighs the cost. */
    public static Plan intrinsicReward(PlanningContext now) {
        double size = Symmetric.eigen(now.estimate().information()).largest();
        Matrix bonus = now.estimate().uncertainty().times(BONUS + BONUS * Math.sqrt(size));
        Matrix weight = now.cost().weight();
        if (Symmetric.eigen(bonus).largest()
                >= MAX_BONUS * Symmetric.eigen(weight).smallest()) {
            // With no old gain to keep, keeping it would leave the loop open.
            return Plan.feedback(now.lastGain().isZero() ? now.lqr().gain() : now.lastGain());
        }
        Cost cost = Cost.of(weight.minus(bonus), now.system().states());
        return Plan.feedback(Lqr.solve(now.system(), cost).orElse(now.lqr()).gain());
    }
}
