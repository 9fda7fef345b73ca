package dev.dualctl.internal.supervise;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.supervise.Supervisor.State;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * What the {@link Supervisor} tells a design.
 *
 * @param proven the feedback of the best law so far
 * @param given the start gain, the PID or the prior's regulator
 * @param provenCost what a step costs under the proven law; infinite if that is not known yet
 * @param trust how far a new law may go from the proven one, above 0 and at most 1
 * @param inTransit whether the given law is a prior's regulator that can be trusted, and would still be on its way to a new setpoint
 */
public record SupervisorStatus(
        State state,
        Optional<ControlLaw> proven,
        Optional<ControlLaw> given,
        double provenCost,
        double trust,
        boolean inTransit) {

    public Optional<Matrix> givenGain() {
        return given.map(ControlLaw::steadyGain);
    }

    /** Whether nothing suggests that the plant has changed since a law was proven. */
    public boolean holds() {
        return state.holds();
    }

    /** Whether the proven law must stay. A prior's regulator under which the cost grows need not, if the estimate refutes it. */
    public boolean keepsProven(Predicate<ControlLaw> isRefuted) {
        return state == State.GROWING ? !isRefuted.test(proven.orElseThrow()) : state.dwells();
    }
}
