package dev.dualctl.internal.control;

import dev.dualctl.internal.linalg.Matrix;
import java.util.Set;

/** How the controller explores, with the parameters of that choice. Each has a {@link Planner} of its own. */
public sealed interface Strategy {
    /** Whether a departure from the paper applies. The baselines share those that are guards, not exploration. */
    default boolean uses(Departure departure) {
        return true;
    }

    /**
     * {@code dual}: probes as much as the probing repays.
     *
     * @param without departures from the paper to switch off; for studies that measure what each is worth
     */
    record Dual(Set<Departure> without) implements Strategy {
        public Dual {
            without = Set.copyOf(without);
        }

        public Dual() {
            this(Set.of());
        }

        @Override
        public boolean uses(Departure departure) {
            return !without.contains(departure);
        }
    }

    /** {@code paper}: section V-D as written. It needs a horizon. */
    record Paper() implements Strategy {
        @Override
        public boolean uses(Departure departure) {
            return false;
        }
    }

    /** {@code certainty-equivalence}: the LQR of the estimate, with no probing. */
    record CertaintyEquivalence() implements Strategy {}

    /** {@code naive}: certainty equivalence plus white noise of variance scale · Σw[0][0] / (t + 1)^decay. */
    record Naive(double scale, double decay) implements Strategy {
        public Naive() {
            this(0.1, 0.5);
        }
    }

    /** {@code sampling}: the best of some random changes to the certainty-equivalent gain. */
    record Sampling() implements Strategy {}

    /** {@code thompson}: the LQR of a model drawn from the posterior. */
    record Thompson() implements Strategy {}

    /** {@code intrinsic-reward}: the LQR of the estimate with a bonus for uncertainty in the stage cost. */
    record IntrinsicReward() implements Strategy {}

    /**
     * {@code identify}: episodes that minimise Tr(weight Λ⁻¹), each for {@code budget} of the stage cost, which serves
     * as the energy.
     */
    record Identify(Excitation excitation, int episode, double budget, Matrix weight) implements Strategy {}

    /** How an identification episode spends its budget. */
    enum Excitation {
        OPTIMAL,
        CERTAINTY_EQUIVALENCE,
        WHITE_NOISE,
        PERIODIC
    }

    /** A way in which {@code dual} differs from the paper. */
    enum Departure {
        TASK_HESSIAN,
        TRIGGER,
        CAUTION,
        MARKOV_POLICY,
        CONSISTENCY_CHECK
    }
}
