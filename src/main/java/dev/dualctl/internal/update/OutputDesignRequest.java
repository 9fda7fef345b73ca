package dev.dualctl.internal.update;

import dev.dualctl.internal.actuate.Constraints;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.estimate.arx.ArxData;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.strategy.Plan;
import dev.dualctl.internal.strategy.UpdateSchedule;
import dev.dualctl.internal.strategy.limits.ConstraintPlanner;
import dev.dualctl.internal.strategy.output.CautiousRegulator;
import dev.dualctl.internal.strategy.output.LoadObserver;
import dev.dualctl.internal.strategy.output.Outlook;
import dev.dualctl.internal.strategy.output.OutputTestModel;
import dev.dualctl.internal.strategy.output.ProbePlanner;
import dev.dualctl.internal.strategy.test.TestModel;
import dev.dualctl.internal.strategy.test.TestPlanner;
import dev.dualctl.internal.supervise.ImpulseResponses;
import dev.dualctl.internal.supervise.SupervisorStatus;
import dev.dualctl.internal.update.Design.Cause;
import dev.dualctl.internal.update.Design.Outcome;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One design for a plant whose state is not measured. Inputs that have answered get the cautious regulator and its probe,
 * and the others go on with the step test.
 *
 * @param increments ξ, as a column
 * @param setpoint the r in it
 */
public record OutputDesignRequest(
        long step,
        Cause cause,
        UpdateSchedule schedule,
        ArxData data,
        Matrix increments,
        Matrix setpoint,
        SupervisorStatus status,
        OutputStart start,
        Outlook outlook)
        implements DesignRequest {
    /** The factor on the regulator's charge for errors. It doubles with each reversion. */
    private static final double CAUTION = 2;

    /**
     * A first model can credit one input's effect to another, or to a disturbance, and its errors leave that choice out. So caution is higher until
     * there are this many samples for each of those beyond the first.
     */
    private static final double SAMPLES_PER_DRIVER = 24;

    /** The regulator looks this many times as far ahead as there is data, within the bounds below. */
    private static final double HORIZON_SHARE = 4;

    private static final int MIN_HORIZON = 100;
    private static final int MAX_HORIZON = 1000;

    /** A long horizon is suspect if it makes the first steps after an innovation this many times dearer. */
    private static final double MAX_EARLY_COST = 2;

    /** A probe is spread over this many steps at least, so that the first results can temper the rest. */
    private static final int MIN_SPAN = 150;

    /** The share of an input's rate that a probe may take. */
    private static final double RATE_SHARE = 0.5;

    @Override
    public Design solve(IntPredicate stop) {
        try {
            Design design = step < schedule.startUpSteps() && settings().start().isPresent()
                    ? design(
                            Outcome.PLANNED,
                            Optional.empty(),
                            start.probing(settings().start().get()).with(setpointLimits()),
                            0,
                            0)
                    : afterStartUp(data.estimate().rounded(), stop);
            return design.law().orElseThrow().isFinite() ? design : failed("the law is not finite");
        } catch (RuntimeException e) {
            return failed(e.toString());
        }
    }

    @Override
    public Design withErrors(Design logged) {
        return logged.withPredictor(logged.predictor().flatMap(data::withErrors));
    }

    private Constraints setpointLimits() {
        return ConstraintPlanner.isNeeded(settings()) ? ConstraintPlanner.ofSetpoint(settings()) : Constraints.NONE;
    }

    private Design afterStartUp(ArxEstimate estimate, IntPredicate stop) {
        if (status.keepsProven(law ->
                ImpulseResponses.forecast(estimate, law, settings().cost()).isEmpty())) {
            return design(
                    Outcome.WITHHELD,
                    Optional.of(estimate),
                    status.proven().get().from(step),
                    0,
                    0);
        }
        if (start.inherited().isPresent() && !estimate.isProved()) {
            return design(
                            Outcome.WITHHELD,
                            Optional.of(estimate),
                            start.inherited().get().from(step),
                            0,
                            0)
                    .testing(List.of(), Double.POSITIVE_INFINITY);
        }
        ControlLaw given = start.given();
        // The given law may need all its inputs to hold the plant.
        boolean keepsGiven =
                !given.steadyGain().isZero() && !unanswered(estimate).isEmpty();
        if (IntStream.range(0, layout().inputs()).noneMatch(input -> start.trusts(estimate, input)) || keepsGiven) {
            return design(
                    Outcome.PLANNED,
                    Optional.of(estimate),
                    law(Plan.of(given.policy()), given.target(), estimate),
                    0,
                    0);
        }
        int horizon = data.prior().isPresent()
                ? MAX_HORIZON
                : (int) Math.max(MIN_HORIZON, Math.min(MAX_HORIZON, HORIZON_SHARE * estimate.samples()));
        ArxEstimate withLoads = LoadObserver.expecting(estimate, walks());
        CautiousRegulator farSighted = regulator(withLoads, horizon);
        Optional<CautiousRegulator> nearSighted = nearSighted(withLoads, farSighted);
        CautiousRegulator regulator = nearSighted.orElse(farSighted).rounded();
        Plan plan = probing(estimate, regulator, stop);
        IncrementalLaw law = law(plan, regulator.holding(), estimate);

        // A plan for the limits would try to steer the mode that such a law leaves alone.
        ControlLaw planned = isKnown(estimate) && nearSighted.isEmpty() && ConstraintPlanner.isNeeded(settings())
                ? law.with(ConstraintPlanner.of(estimate, withLoads, law, regulator.inputPrice(), settings()))
                : law;
        Design design = design(Outcome.PLANNED, Optional.of(estimate), planned, plan.gap(), plan.iterations());
        return settings().strategy() instanceof Strategy.PlantTest
                        && !planned.constraints().isEmpty()
                ? design.with(wave(estimate, law, stop))
                : design;
    }

    /** Whether the limits can be planned for. A plan would use inputs that have not answered. */
    private boolean isKnown(ArxEstimate estimate) {
        return unanswered(estimate).isEmpty() && estimate.samples() >= ConstraintPlanner.MIN_SAMPLES;
    }

    /** Of the inputs that may be moved. */
    private List<Integer> unanswered(ArxEstimate estimate) {
        return IntStream.range(0, layout().inputs())
                .filter(input -> !start.trusts(estimate, input)
                        && !settings().allocation().isHeld(input))
                .boxed()
                .toList();
    }

    private TestPlanner.Wave wave(ArxEstimate estimate, IncrementalLaw law, IntPredicate stop) {
        boolean isUnstable = !settings().startsCold()
                && ImpulseResponses.forecast(estimate, start.open(), settings().cost())
                        .isEmpty();
        TestModel model = new OutputTestModel(
                estimate, settings(), law.steadyGain().plus(law.target()), increments, setpoint, isUnstable);
        double[] safe = settings().limits().safe();
        Matrix reach = Matrix.of(
                safe.length,
                2,
                (j, end) -> Math.max(
                        safe[j] + law.reach().get(j, 0),
                        Math.min(
                                safe[j] + law.reach().get(j, 1),
                                start.testReach().get(j, end))));
        return new TestPlanner(model, settings(), reach).next(step, schedule, status.trust(), stop);
    }

    /**
     * An estimate without a prior may have a slow pole which a zero nearly cancels, by chance or because a load swings.
     * With a long horizon, the regulator pays any price to steer such a mode, and its gain
     * becomes huge. This gives one with a short horizon in that case, which leaves the mode alone.
     */
    private Optional<CautiousRegulator> nearSighted(ArxEstimate estimate, CautiousRegulator farSighted) {
        if (caution() == 0 || settings().outputPrior().isPresent()) {
            return Optional.empty();
        }
        int deadTime = estimate.equations().stream()
                .flatMap(one -> one.structure().delays().stream())
                .reduce(0, Math::max);
        return Optional.of(regulator(estimate, deadTime + CautiousRegulator.PRICE_HORIZON))
                .filter(near -> earlyCost(estimate, farSighted) > MAX_EARLY_COST * earlyCost(estimate, near));
    }

    private double earlyCost(ArxEstimate estimate, CautiousRegulator regulator) {
        return ImpulseResponses.earlyCost(
                estimate, unprobed(regulator), settings().cost());
    }

    private IncrementalLaw unprobed(CautiousRegulator regulator) {
        return new IncrementalLaw(
                step, Policy.of(Policy.Segment.quiet(1, regulator.gain())), regulator.holding(), Matrix.column());
    }

    private CautiousRegulator regulator(ArxEstimate estimate, int horizon) {
        return CautiousRegulator.of(
                estimate,
                settings().cost(),
                settings().moveWeights(),
                caution(),
                horizon,
                input ->
                        start.trusts(estimate, input) || settings().allocation().isHeld(input),
                settings().allocation());
    }

    private IncrementalLaw law(Plan plan, Matrix holding, ArxEstimate estimate) {
        return new IncrementalLaw(
                step, plan.policy(), holding, withinRates(plan.periodic()), start.reach(estimate), setpointLimits());
    }

    /** The data has shown the loads so far. One more of the usual size is expected in as long again. */
    private Matrix walks() {
        return outlook.load()
                .times(1.0
                        / Math.sqrt(outlook.stepsBetween() + data.information().rows()));
    }

    private double caution() {
        Strategy strategy = settings().strategy();
        boolean hedges = strategy instanceof Strategy.Naive naive
                ? naive.hedged()
                : !(strategy instanceof Strategy.CertaintyEquivalence);
        double shortage = Math.max(1, SAMPLES_PER_DRIVER * (layout().drivers() - 1) / (1 + data.samples()));
        return hedges && settings().uses(Ingredient.ENSEMBLE) ? CAUTION * shortage * shortage / status.trust() : 0;
    }

    private Plan probing(ArxEstimate estimate, CautiousRegulator regulator, IntPredicate stop) {
        Policy.Segment quiet = Policy.Segment.quiet(1, regulator.gain());
        long toNextUpdate = schedule.next(step) - step;
        if (settings().strategy() instanceof Strategy.Naive naive) {
            double variance =
                    naive.scale() * estimate.equations().get(0).noise() / StrictMath.pow(step + 1.0, naive.decay());
            Matrix probe = Matrix.identity(layout().inputs()).times(variance);
            return Plan.of(Policy.of(new Policy.Segment(toNextUpdate, regulator.gain(), probe), quiet));
        }
        // The first law is made on the loop's own thread, so it has no time for a plan.
        if (!(settings().strategy() instanceof Strategy.Dual
                        || (settings().strategy() instanceof Strategy.PlantTest && !isKnown(estimate)))
                || !settings().uses(Ingredient.PROBING)
                || cause == Cause.START
                || toNextUpdate >= outlook.steps()) {
            return Plan.of(Policy.of(quiet));
        }
        return new ProbePlanner(
                        estimate, regulator, settings().cost(), settings().moveWeights())
                .plan(
                        withMissOutOfReach(regulator),
                        Math.max(MIN_SPAN, toNextUpdate),
                        step,
                        new Noise(settings().seed(), Noise.Stream.STRATEGY),
                        stop);
    }

    /**
     * A setpoint that the model takes to be out of reach is a move that is still to be made. Its size makes probing worth
     * while at a limit, where a wrong steady gain would otherwise never be found out.
     */
    private Outlook withMissOutOfReach(CautiousRegulator regulator) {
        double[] holding = new double[layout().inputs()];
        unprobed(regulator).hold(increments.toArray(), settings().limits().safe(), holding);
        if (!settings().limits().saturates(holding)) {
            return outlook;
        }
        return new Outlook(
                outlook.steps(),
                outlook.setpointMove().plus(error().times(error().transpose())),
                outlook.load(),
                outlook.stepsBetween());
    }

    /** A probe that took an input's whole rate would leave the feedback none. */
    private Matrix withinRates(Matrix probe) {
        double share = 1;
        for (int j = 0; j < probe.rows(); j++) {
            for (int t = 1; t < probe.columns(); t++) {
                share = Math.min(
                        share,
                        RATE_SHARE
                                * settings().limits().inputRate().get(j, 0)
                                / Math.abs(probe.get(j, t) - probe.get(j, t - 1)));
            }
        }
        return probe.times(share);
    }

    private Matrix error() {
        return increments.block(layout().output(0), 0, layout().outputs(), 1);
    }

    private Design design(Outcome outcome, Optional<ArxEstimate> estimate, ControlLaw law, double gap, int iterations) {
        List<Integer> unanswered = estimate.map(this::unanswered).orElse(List.of());
        return new Design(
                step,
                cause,
                outcome,
                Optional.empty(),
                estimate,
                Optional.of(law),
                gap,
                iterations,
                "",
                unanswered,
                Double.POSITIVE_INFINITY,
                Optional.empty());
    }

    private Settings settings() {
        return schedule.settings();
    }

    private IncrementLayout layout() {
        return IncrementLayout.of(settings());
    }
}
