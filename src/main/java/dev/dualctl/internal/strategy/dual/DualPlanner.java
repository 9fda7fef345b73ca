package dev.dualctl.internal.strategy.dual;

import dev.dualctl.internal.design.DesignOptions;
import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.design.DesignProblem.Term;
import dev.dualctl.internal.design.DesignResult;
import dev.dualctl.internal.design.PolicyDesign;
import dev.dualctl.internal.design.StationaryPolicy;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.strategy.Plan;
import dev.dualctl.internal.strategy.Planner;
import dev.dualctl.internal.strategy.PlanningContext;
import dev.dualctl.internal.strategy.Unknowns;
import dev.dualctl.internal.strategy.baseline.PaperPlanner;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;

/**
 * The default strategy. Its gain and its probe are what Frank–Wolfe finds best: the regret that they cause now on the {@link Ensemble}'s
 * models, against what every later controller would lose without the information.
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
        Unknowns unknowns = Unknowns.of(now);
        if (unknowns.count() == 0) {
            return Plan.of(Policy.of(feedback));
        }
        List<Term> losses = now.futureLosses(hessian(centre, unknowns).times(LOSS_SHARE));
        PlanningContext priced = ensemble.flatMap(models -> now.with(settling(models, now), models.regret()))
                .orElse(centre);

        long span = Math.max(MIN_SPAN, now.stepsToNextUpdate());
        DesignProblem problem = priced.problem(priced.lqr().costToGo(), losses, Double.POSITIVE_INFINITY)
                .onParameters(unknowns.information(), unknowns.sensitivities());
        DesignOptions options = DesignOptions.DEFAULTS
                .withTolerance(TOLERANCE)
                .withMaxIterations(MAX_ITERATIONS)
                .withBaseline(priced.lqr().costOver(problem.horizon(), problem.initialMoment(), problem.noise()))
                .withPolicySteps(span)
                .withStop(stop);
        DesignResult result = PolicyDesign.solve(problem, options);
        long steps = now.stepsToNextUpdate();
        if (!now.settings().uses(Ingredient.EVEN_PROBING)) {
            return Plan.of(
                    PaperPlanner.drawAtom(result, now).until(steps, feedback), result.gap(), result.iterations());
        }
        Policy.Segment even =
                StationaryPolicy.of(problem, result.policy(), priced.lqr().gain());
        return Plan.of(
                Policy.of(
                        new Policy.Segment(steps, even.gain(), gradual(even.probe(), now)),
                        Policy.Segment.quiet(1, even.gain())),
                running -> options.gap(
                        PolicyDesign.objective(problem, running.segments().get(0), result.mixture()),
                        result.lowerBound()),
                result.iterations());
    }

    private static Matrix hessian(PlanningContext at, Unknowns unknowns) {
        return at.settings().uses(Ingredient.TASK_HESSIAN)
                ? unknowns.taskHessian(at)
                : Matrix.identity(unknowns.count()).times(at.noise().trace());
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
}
