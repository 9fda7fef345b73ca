package dev.dualctl.internal.update;

import dev.dualctl.internal.update.Design.Cause;
import dev.dualctl.internal.update.Design.Outcome;
import java.util.Optional;
import java.util.function.IntPredicate;

/** One design, which any thread can make. */
public interface DesignRequest {
    /** The step at which it was made. */
    long step();

    Cause cause();

    /**
     * Makes the design, and never throws.
     *
     * @param stop asked with the number of iterations done; true cuts the design short, and it is still feasible
     */
    Design solve(IntPredicate stop);

    /** The design that stands for one that threw or hung. */
    default Design failed(String reason) {
        return new Design(step(), cause(), Outcome.FAILED, Optional.empty(), Optional.empty(), 0, 0, reason);
    }

    /** The logged answer to this request, with the errors of its predictor, which a log may leave out. If they cannot be had, it has no predictor. */
    default Design withErrors(Design logged) {
        return logged.withPredictor(Optional.empty());
    }
}
