package dev.dualctl.internal.update;

import dev.dualctl.internal.actuate.Constraints;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.LinearLaw;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.estimate.OrderSelection;
import dev.dualctl.internal.estimate.SufficientStatistics;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.strategy.Plan;
import dev.dualctl.internal.strategy.PlanningContext;
import dev.dualctl.internal.strategy.SteadyStateTarget;
import dev.dualctl.internal.strategy.limits.ConstraintPlanner;
import dev.dualctl.internal.strategy.start.ModelFreeProbe;
import dev.dualctl.internal.strategy.test.StateTestModel;
import dev.dualctl.internal.strategy.test.TestPlanner;
import dev.dualctl.internal.supervise.Admission;
import dev.dualctl.internal.supervise.CostForecast;
import dev.dualctl.internal.supervise.PlausibleModels;
import dev.dualctl.internal.supervise.SupervisorStatus;
import dev.dualctl.internal.supervise.TrustRegion;
import dev.dualctl.internal.update.Design.Cause;
import dev.dualctl.internal.update.Design.Outcome;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One design for a plant whose state is measured. It holds the guards that every strategy shares: whatever goes wrong, the
 * result has sound feedback or leaves the last law in force.
 */
public final class StateDesignRequest implements DesignRequest {
    /** In real time a law must be safe for as long as this many designs take: the next ones will share its errors. */
    private static final int DESIGNS_AT_RISK = 10;

    private final ControllerSnapshot at;
    private final Settings settings;
    private final SufficientStatistics statistics;

    public StateDesignRequest(ControllerSnapshot at) {
        this.at = at;
        settings = at.schedule().settings();
        statistics = at.statistics();
    }

    @Override
    public Cause cause() {
        return at.cause();
    }

    @Override
    public long step() {
        return at.step();
    }

    @Override
    public Design solve(IntPredicate stop) {
        try {
            Design design = at.schedule().isStartingUp(step(), statistics.samples())
                    ? startUp()
                    : afterStartUp(statistics.estimate(), stop);
            return design.law().orElseThrow().isFinite() ? design : failed("the law is not finite");
        } catch (RuntimeException e) {
            return failed(e.toString());
        }
    }

    /** The start's probing ends on time, even if the first design is late. */
    private Design startUp() {
        Matrix target = settings.prior().isPresent()
                ? target(statistics.estimate())
                : at.lastLaw().target();
        if (settings.start().isEmpty()
                && settings.prior().isEmpty()
                && (!settings.signs().isZero() || settings.firstMove().isPresent())) {
            // Random probing would keep to neither.
            Plan open =
                    Plan.feedback(Matrix.zeros(settings.inputCount(), at.state().rows()));
            return design(Outcome.PLANNED, Optional.empty(), open, target, "")
                    .testing(IntStream.range(0, settings.inputCount()).boxed().toList(), Double.POSITIVE_INFINITY);
        }
        Policy policy = settings.start()
                .map(start -> {
                    Matrix gain = start.gain()
                            .padded(settings.inputCount(), at.state().rows());
                    return Policy.of(
                            new Policy.Segment(Math.max(1, start.steps()), gain, start.probe()),
                            Policy.Segment.quiet(1, gain));
                })
                .orElseGet(this::coldStart);
        return design(Outcome.PLANNED, Optional.empty(), Plan.of(policy), target, "");
    }

    /** One step to see how the plant moves by itself, and then probing to match. */
    private Policy coldStart() {
        if (statistics.samples() > 1) {
            // The state now moves because of the probe, so sizing the probe by the state would make both grow.
            return at.lastLaw().policy();
        }
        Matrix open = Matrix.zeros(settings.inputCount(), at.state().rows());
        Policy.Segment probing =
                new Policy.Segment(1, open, ModelFreeProbe.first(settings, statistics, miss(at.state())));
        return step() == 0 ? Policy.of(Policy.Segment.quiet(1, open), probing) : Policy.of(probing);
    }

    private Design afterStartUp(Estimate estimate, IntPredicate stop) {
        Optional<ControlLaw> proven = at.status().proven();
        if (at.status()
                .keepsProven(given ->
                        new PlausibleModels(estimate.withoutOffset(), settings, step()).refute(given.steadyGain()))) {
            return withheld(estimate, at.lastLaw());
        }
        Optional<OrderSelection.LongerModel> longer =
                settings.isSupervised() ? statistics.longerModel() : Optional.empty();
        SearchPlanner search = new SearchPlanner(at, estimate, longer);
        if (search.nothingAnswers() && (at.status().holds() || at.standsStill())) {
            // A model in which no input acts would give a gain and a target of chance, and they would drown the search.
            Optional<ControlLaw> kept =
                    proven.filter(law -> at.status().givenGain().isPresent() || !saturates(law));
            Matrix gain = at.status()
                    .givenGain()
                    .or(() -> kept.map(ControlLaw::steadyGain))
                    .orElse(Matrix.zeros(settings.inputCount(), at.state().rows()));
            Matrix aim = kept.map(ControlLaw::target).orElseGet(this::holdingInitialInput);
            return design(Outcome.PLANNED, Optional.of(estimate), Plan.feedback(gain), aim, "")
                    .testing(search.inputs(miss(at.state())), search.budget());
        }
        Matrix target = target(estimate);
        Matrix resting = SteadyStateTarget.at(target, at.setpoint());
        if (at.status().inTransit() && !TrustRegion.contains(estimate, resting)) {
            return withheld(estimate, at.status().given().orElseThrow());
        }
        return plan(estimate, longer, target, stop).testing(search.inputs(miss(resting)), search.budget());
    }

    private Design withheld(Estimate estimate, ControlLaw kept) {
        return design(Outcome.WITHHELD, Optional.of(estimate), Plan.feedback(kept.steadyGain()), kept.target(), "");
    }

    /** Whether a law's feedback alone puts an input at its limit now. */
    private boolean saturates(ControlLaw law) {
        Matrix resting = SteadyStateTarget.at(law.target(), at.setpoint());
        int size = at.state().rows();
        Matrix feedback = law.steadyGain().times(at.state().minus(resting.block(0, 0, size, 1)));
        return settings.limits()
                .saturates(resting.block(size, 0, feedback.rows(), 1)
                        .minus(feedback)
                        .toArray());
    }

    private Design plan(
            Estimate estimate, Optional<OrderSelection.LongerModel> longer, Matrix target, IntPredicate stop) {
        Matrix lastGain = at.lastLaw().steadyGain();
        Optional<Lqr> lqr = Lqr.solve(Models.stacked(estimate, settings), StackedState.cost(settings));
        if (lqr.isEmpty()) {
            Policy.Segment probing =
                    new Policy.Segment(1, lastGain, ModelFreeProbe.above(settings, estimate.noise(), miss(at.state())));
            return design(
                    Outcome.UNSTABILISABLE,
                    Optional.of(estimate),
                    Plan.of(Policy.of(probing)),
                    at.lastLaw().target(),
                    "");
        }
        Matrix deviation = at.state()
                .minus(SteadyStateTarget.at(target, at.setpoint())
                        .block(0, 0, at.state().rows(), 1));
        PlanningContext context =
                PlanningContext.of(step(), at.schedule(), estimate, lqr.get(), deviation, lastGain, at.allowance());
        try {
            // The first law is made on the loop's own thread, so it has no time for a plan.
            Strategy strategy = at.cause() == Cause.START ? new Strategy.CertaintyEquivalence() : settings.strategy();
            PlanningContext withHolds = withLateReplies(context);
            Plan plan = Planners.of(strategy).plan(withHolds, stop);
            Plan admitted = admitted(plan, withHolds, longer);
            Design design =
                    design(Outcome.PLANNED, Optional.of(estimate), admitted, trusted(target, estimate, admitted), "");
            return strategy instanceof Strategy.PlantTest
                            && !design.law().orElseThrow().constraints().isEmpty()
                    ? withWave(design, context, stop)
                    : design;
        } catch (RuntimeException e) {
            // The estimate's own regulator is better than a law made from an older one, if it is admitted.
            return design(
                    Outcome.FAILED,
                    Optional.of(estimate),
                    admitted(Plan.feedback(lqr.get().gain()), context, longer),
                    target,
                    e.toString());
        }
    }

    /** A plant test's wave is planned for the gain that was admitted. */
    private Design withWave(Design design, PlanningContext now, IntPredicate stop) {
        ControlLaw law = design.law().orElseThrow();

        return StateTestModel.of(now, law.steadyGain(), SteadyStateTarget.at(law.target(), at.setpoint()))
                .map(model -> design.with(new TestPlanner(model, settings, at.testReach())
                        .next(step(), at.schedule(), at.status().trust(), stop)))
                .orElse(design);
    }

    /** An identification's cost is its budget, and stays as it is. */
    private PlanningContext withLateReplies(PlanningContext now) {
        return settings.realTime() && settings.isSupervised() && at.cause() != Cause.START
                ? at.holdRisk().priced(now)
                : now;
    }

    private Plan admitted(Plan plan, PlanningContext now, Optional<OrderSelection.LongerModel> longer) {
        SupervisorStatus status = at.status();
        if (status.proven().isEmpty()) {
            return plan;
        }
        long tenure = Math.max(now.stepsToNextUpdate(), DESIGNS_AT_RISK * at.designDelay());
        return new Admission(now, status, at.hasAnswered()).admit(plan, longer, tenure);
    }

    /** A new target, as far as the data bears it out. */
    private Matrix trusted(Matrix target, Estimate estimate, Plan plan) {
        if (!estimate.affine() || at.status().proven().isEmpty()) {
            return target;
        }
        Matrix last = at.lastLaw().target();
        return last.plus(
                TrustRegion.shareOfMove(
                        estimate,
                        settings,
                        plan.policy().lastGain(),
                        SteadyStateTarget.at(last, at.setpoint()),
                        SteadyStateTarget.at(target, at.setpoint())),
                target.minus(last));
    }

    /** The measured part of a stacked state, less the setpoint; zero if there is no setpoint. */
    private Matrix miss(Matrix stacked) {
        int n = settings.stateCount();
        return statistics.affine() ? stacked.block(0, 0, n, 1).minus(at.setpoint()) : Matrix.zeros(n, 1);
    }

    private Matrix holdingInitialInput() {
        return StackedState.holding(settings, Matrix.column(settings.initialInput()));
    }

    private Matrix target(Estimate estimate) {
        if (!estimate.affine()) {
            return StackedState.holding(settings, Matrix.zeros(settings.inputCount(), 1));
        }
        try {
            return StackedState.atRest(settings)
                    .times(SteadyStateTarget.map(
                            SteadyStateTarget.model(estimate, settings, at.setpoint()), settings, at.setpoint()));
        } catch (ArithmeticException noEquilibrium) {
            return at.lastLaw().target();
        }
    }

    private Design design(Outcome outcome, Optional<Estimate> estimate, Plan plan, Matrix target, String remark) {
        ControlLaw law = new LinearLaw(step(), plan.policy(), target, plan.periodic());
        ControlLaw constrained = ConstraintPlanner.isNeeded(settings)
                ? law.with(estimate.flatMap(model -> constraints(model, law))
                        .orElseGet(() -> ConstraintPlanner.ofSetpoint(settings)))
                : law;
        return new Design(
                step(), at.cause(), outcome, estimate, Optional.of(constrained), plan.gap(), plan.iterations(), remark);
    }

    /** Only a model in which the inputs act, and which the law stabilises, can be planned with. A plant test has to show that they act. */
    private Optional<Constraints> constraints(Estimate estimate, ControlLaw law) {
        if (estimate.samples() < ConstraintPlanner.MIN_SAMPLES
                || !(at.hasAnswered()
                        || settings.prior().isPresent()
                        || settings.strategy() instanceof Strategy.PlantTest)
                || (law.steadyGain().isZero() && settings.trackedCount() > 0)) {
            return Optional.empty();
        }
        return CostForecast.of(estimate, law.steadyGain(), settings)
                .map(forecast -> ConstraintPlanner.of(estimate, law, forecast.inputPrice(), settings));
    }
}
