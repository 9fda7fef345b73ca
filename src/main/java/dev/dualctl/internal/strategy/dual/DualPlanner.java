package dev.dualctl.internal.strategy.dual;

import dev.dualctl.internal.design.DesignOptions;
import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.design.DesignProblem.Term;
import dev.dualctl.internal.design.DesignResult;
import dev.dualctl.internal.design.FrankWolfe;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Moments;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.lq.TaskHessian;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.strategy.Plan;
import dev.dualctl.internal.strategy.Planner;
import dev.dualctl.internal.strategy.PlanningContext;
import dev.dualctl.internal.strategy.baseline.PaperPlanner;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The default strategy. Its feedback is the {@link Ensemble}'s hedged gain. Its probing is what Frank–Wolfe finds worth
 * its price: the regret that it causes now, against what every later controller would lose without the information.
 */
public final class DualPlanner implements Planner {
    /**
     * A later controller loses ½ Tr(W Λ⁻¹) a step. Only half of that is counted, because each change of gain is itself
     * an experiment, whose information the plan does not see.
     */
    private static final double LOSS_SHARE = 0.25;

    /** The gap to reach, as a share of what the plan can influence. */
    private static final double TOLERANCE = 0.02;

    /** A bound on the time of a design, which the tolerance usually ends far sooner. */
    private static final int MAX_ITERATIONS = 30;

    /** A departure below this share of the input's power is rounding. */
    private static final double ROUNDING = 1e-9;

    /** Probing is spread over this many steps at least, so that the first results can temper the rest. */
    private static final int MIN_SPAN = 10;

    /** With hardly any data, the model is still allowed this long to settle. */
    private static final int MIN_SETTLING_STEPS = 10;

    @Override
    public Plan plan(PlanningContext now, IntPredicate stop) {
        return hedged(now, ensemble -> plan(now, ensemble, stop));
    }

    /** Its feedback without its probing. */
    public static Plan feedback(PlanningContext now) {
        return hedged(
                now,
                ensemble -> Plan.feedback(
                        ensemble.map(Ensemble::gain).orElse(now.lqr().gain())));
    }

    private static Plan hedged(PlanningContext now, Function<Optional<Ensemble>, Plan> planner) {
        if (!now.settings().uses(Ingredient.ENSEMBLE)) {
            return planner.apply(Optional.empty());
        }
        Optional<StartGain> start = StartGain.of(now);
        Optional<Ensemble> ensemble = Ensemble.of(now, start.map(StartGain::gain));
        if (start.isEmpty() || ensemble.isPresent()) {
            return planner.apply(ensemble);
        }
        // Hardly a plausible model agrees that the start gain works: either it does not, or too little is known yet.
        return start.get().prolonged(now).orElseGet(() -> planner.apply(Ensemble.of(now, Optional.empty())));
    }

    private static Plan plan(PlanningContext now, Optional<Ensemble> ensemble, IntPredicate stop) {
        Policy.Segment feedback = Policy.Segment.quiet(
                1, ensemble.map(Ensemble::gain).orElse(now.lqr().gain()));
        if (!now.settings().uses(Ingredient.PROBING) || now.stepsToNextUpdate() >= now.stepsToGo()) {
            return Plan.of(Policy.of(feedback));
        }
        PlanningContext centre =
                ensemble.flatMap(models -> now.with(models.mean(), now.cost())).orElse(now);
        List<Term> losses = now.futureLosses(hessian(centre).times(LOSS_SHARE));
        PlanningContext priced = ensemble.flatMap(models -> now.with(settling(models, now), models.regret()))
                .orElse(centre);

        long span = Math.max(MIN_SPAN, now.stepsToNextUpdate());
        DesignProblem problem = priced.problem(priced.lqr().costToGo(), losses, Double.POSITIVE_INFINITY);
        DesignResult result = FrankWolfe.solve(
                problem,
                DesignOptions.DEFAULTS
                        .withTolerance(TOLERANCE)
                        .withMaxIterations(MAX_ITERATIONS)
                        .withBaseline(
                                priced.lqr().costOver(problem.horizon(), problem.initialMoment(), problem.noise()))
                        .withPolicySteps(span)
                        .withStop(stop));
        Policy probing = now.settings().uses(Ingredient.EVEN_PROBING)
                ? Policy.of(new Policy.Segment(
                        span, feedback.gain(), gradual(evenProbe(problem, result.policy(), priced.lqr()), now)))
                : PaperPlanner.drawAtom(result, now);
        return Plan.of(probing.until(now.stepsToNextUpdate(), feedback), result.gap(), result.iterations());
    }

    private static Matrix hessian(PlanningContext at) {
        return at.settings().uses(Ingredient.TASK_HESSIAN)
                ? TaskHessian.partialTrace(at.system(), at.cost(), at.lqr(), at.noise())
                : PaperPlanner.surrogateHessian(at);
    }

    /**
     * The mean model, scaled down if its time constant under the hedged gain exceeds the number of samples. By then
     * the model will have been replaced, so its slower modes should not drive the plan.
     */
    private static LinearSystem settling(Ensemble models, PlanningContext now) {
        double radius = Linear.spectralRadius(models.mean().closedLoop(models.gain()));
        double max = 1 - 1.0 / (now.estimate().samples() + MIN_SETTLING_STEPS);
        return radius > max ? LinearSystem.of(models.mean().theta().times(max / radius)) : models.mean();
    }

    /**
     * The probe Θ, scaled so that its leverage Tr(Θ Λ⁻¹) is at most 1: one step of it must not outweigh all earlier
     * data.
     */
    private static Matrix gradual(Matrix probe, PlanningContext now) {
        int n = now.system().states();
        double leverage = probe.dot(now.estimate().uncertainty().block(n, n, probe.rows(), probe.rows()));
        return leverage > 1 ? probe.times(1 / leverage) : probe;
    }

    /**
     * The mean of (u + K x)(u + K x)ᵀ under a planned policy. White probing of that covariance costs and teaches as much
     * on average, whereas the plan's own changes of gain teach only as much as the state happens to move.
     */
    private static Matrix evenProbe(DesignProblem problem, Policy planned, Lqr quiet) {
        Moments moments = new Moments(problem.system(), problem.noise());
        moments.start(problem.initialMoment());
        for (Policy.Segment segment : planned.segments()) {
            moments.advance(
                    segment.steps(), segment.gain().toArray(), segment.probe().toArray());
        }
        Matrix departure = quiet.departure().sandwich(moments.total());
        int m = departure.rows();
        Matrix inputs =
                moments.total().block(quiet.gain().columns(), quiet.gain().columns(), m, m);
        boolean probes = IntStream.range(0, m).anyMatch(i -> departure.get(i, i) > ROUNDING * inputs.get(i, i));
        return probes ? departure.times(1.0 / planned.steps()) : Matrix.zeros(m, m);
    }
}
