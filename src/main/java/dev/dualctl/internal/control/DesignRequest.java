package dev.dualctl.internal.control;

import dev.dualctl.internal.control.Design.Cause;
import dev.dualctl.internal.control.Design.Outcome;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Evidence;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Policy;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * All that one design needs, copied from the controller so that any thread can solve it. Here stand the guards that
 * every strategy shares: whatever goes wrong, the result has sound feedback or leaves the last law in force.
 */
public final class DesignRequest {
    private final long step;
    private final Cause cause;
    private final Schedule schedule;
    private final Settings settings;
    private final Evidence evidence;
    private final Matrix state;
    private final Matrix setpoint;
    private final ControlLaw lastLaw;
    private final double allowance;

    DesignRequest(
            long step,
            Cause cause,
            Schedule schedule,
            Evidence evidence,
            Matrix state,
            Matrix setpoint,
            ControlLaw lastLaw,
            double allowance) {
        this.step = step;
        this.cause = cause;
        this.schedule = schedule;
        this.settings = schedule.settings();
        this.evidence = evidence;
        this.state = state;
        this.setpoint = setpoint;
        this.lastLaw = lastLaw;
        this.allowance = allowance;
    }

    /** The step at which it was made. */
    public long step() {
        return step;
    }

    /**
     * Makes the design, and never throws.
     *
     * @param stop asked with the number of iterations done; true cuts the design short, and it is still feasible
     */
    public Design solve(IntPredicate stop) {
        try {
            Design design =
                    schedule.isStartingUp(step, evidence.samples()) ? startUp() : plan(evidence.estimate(), stop);
            return design.law().orElseThrow().isFinite() ? design : failed("the law is not finite");
        } catch (RuntimeException e) {
            return failed(e.toString());
        }
    }

    /** The design that stands for one that threw or hung. */
    public Design failed(String reason) {
        return new Design(step, cause, Outcome.FAILED, Optional.empty(), Optional.empty(), 0, 0, reason);
    }

    private Design startUp() {
        int m = settings.inputCount();
        Matrix target = settings.prior().isPresent() ? target(evidence.estimate()) : lastLaw.target();
        Policy policy = settings.start()
                .map(start -> Policy.of(new Policy.Run(1, start.gain().padded(m, state.rows()), start.probe())))
                .orElseGet(this::coldStart);
        return design(Outcome.PLANNED, Optional.empty(), Plan.of(policy), target, "");
    }

    /** One step to see how the plant moves by itself, and then probing to match. */
    private Policy coldStart() {
        if (evidence.samples() > 1) {
            // The plant has begun to answer the probe, which must not feed on that.
            return lastLaw.policy();
        }
        Matrix open = Matrix.zeros(settings.inputCount(), state.rows());
        Policy.Run probing = new Policy.Run(1, open, BlindProbe.first(settings, evidence, missNow()));
        return step == 0 ? Policy.of(Policy.Run.quiet(1, open), probing) : Policy.of(probing);
    }

    private Design plan(Estimate estimate, IntPredicate stop) {
        Optional<Lqr> lqr = Lqr.solve(Models.stacked(estimate, settings), Models.stackedCost(settings));
        if (lqr.isEmpty()) {
            Policy.Run probing =
                    new Policy.Run(1, lastLaw.steadyGain(), BlindProbe.above(settings, estimate.noise(), missNow()));
            return design(
                    Outcome.UNSTABILISABLE, Optional.of(estimate), Plan.of(Policy.of(probing)), lastLaw.target(), "");
        }
        Matrix target = target(estimate);
        Matrix resting = Targets.at(target, setpoint);
        Matrix deviation = state.minus(resting.block(0, 0, state.rows(), 1));
        Situation situation =
                Situation.of(step, schedule, estimate, lqr.get(), deviation, lastLaw.steadyGain(), allowance);
        try {
            // The first law is made on the loop's own thread, so it has no time for a plan.
            Strategy strategy = cause == Cause.START ? new Strategy.CertaintyEquivalence() : settings.strategy();
            Plan plan = Planner.of(strategy).plan(situation, stop);
            if (estimate.affine()) {
                plan = plan.plusProbe(BlindProbe.ofUntriedInputs(settings, estimate, miss(resting)));
            }
            return design(Outcome.PLANNED, Optional.of(estimate), plan, target, "");
        } catch (RuntimeException e) {
            // The estimate's own regulator is better than a law made from an older one.
            return design(
                    Outcome.FAILED,
                    Optional.of(estimate),
                    Plan.feedback(lqr.get().gain()),
                    target,
                    e.toString());
        }
    }

    private Matrix missNow() {
        return evidence.affine() ? miss(state) : Matrix.zeros(setpoint.rows(), 1);
    }

    /** The measured part of a stacked state, less the setpoint. */
    private Matrix miss(Matrix stacked) {
        return stacked.block(0, 0, setpoint.rows(), 1).minus(setpoint);
    }

    private Matrix target(Estimate estimate) {
        if (!estimate.affine()) {
            return Models.holding(settings, Matrix.zeros(settings.inputCount(), 1));
        }
        try {
            return Models.atRest(settings)
                    .times(Targets.map(Targets.model(estimate, settings, setpoint), settings, setpoint));
        } catch (ArithmeticException noEquilibrium) {
            return lastLaw.target();
        }
    }

    private Design design(Outcome outcome, Optional<Estimate> estimate, Plan plan, Matrix target, String remark) {
        ControlLaw law = new ControlLaw(step, plan.policy(), target, plan.periodic());
        return new Design(step, cause, outcome, estimate, Optional.of(law), plan.gap(), plan.iterations(), remark);
    }
}
