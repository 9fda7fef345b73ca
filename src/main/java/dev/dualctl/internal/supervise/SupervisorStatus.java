package dev.dualctl.internal.supervise;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.linalg.Matrix;
import java.util.Optional;

/**
 * What the {@link Supervisor} tells a design.
 *
 * @param proven the feedback of the best law so far
 * @param givenGain the start gain, or the prior's regulator
 * @param provenCost what a step costs under the proven law; infinite if that is not known yet
 * @param setbacks how often since it was proved the cost has risen with no new law to blame, as when the plant changes
 * @param growsUntested whether it is a prior's regulator in its first steps, and the state is growing
 * @param trust how far a new law may go from the proven one, from 0 to 1
 */
public record SupervisorStatus(
        Optional<ControlLaw> proven,
        Optional<Matrix> givenGain,
        double provenCost,
        int setbacks,
        boolean growsUntested,
        double trust) {

    /** A load or more noise raises the cost once. It rises again and again only if the loop is unstable. */
    static final int MAX_SETBACKS = 2;

    public boolean holds() {
        return setbacks == 0;
    }

    boolean keepsFailing() {
        return setbacks > MAX_SETBACKS;
    }
}
