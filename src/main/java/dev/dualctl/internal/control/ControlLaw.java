package dev.dualctl.internal.control;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;

/**
 * All that the actuator needs from a design. With the state s (history included) and the setpoint r, at k steps after
 * the origin,
 *
 * <pre>(s̄, ū) = target · (r, 1),     u = ū − K_k (s − s̄) + η_k + v_(k mod p).</pre>
 *
 * @param origin the step at which the policy begins
 * @param policy K and the covariance of η; its last run holds for ever
 * @param target maps (r, 1) to the steady state and input that hold the setpoint
 * @param periodic the p columns v of a periodic input; p may be 0
 */
public record ControlLaw(long origin, Policy policy, Matrix target, Matrix periodic) {
    /** The gain that holds once the plan has run out, and whenever probing is suspended. */
    public Matrix steadyGain() {
        return policy.lastGain();
    }

    ControlLaw from(long step) {
        return new ControlLaw(step, policy, target, periodic);
    }

    ControlLaw feedbackOnly() {
        return new ControlLaw(
                origin, Policy.of(Policy.Run.quiet(1, steadyGain())), target, Matrix.zeros(periodic.rows(), 0));
    }

    /** Whether it adds a {@link SearchSignal}, which is the only periodic input outside an identification. */
    boolean searches() {
        return periodic.columns() > 0;
    }

    boolean hasFeedbackOf(ControlLaw other) {
        return steadyGain().equals(other.steadyGain()) && target.equals(other.target);
    }

    boolean isFinite() {
        return target.isFinite()
                && periodic.isFinite()
                && policy.runs().stream()
                        .allMatch(run -> run.gain().isFinite() && run.probe().isFinite());
    }
}
