package dev.dualctl.internal.settings;

import dev.dualctl.internal.linalg.Matrix;

/** How the controller explores, with the parameters of that choice. Each has a {@code Planner} of its own. */
public sealed interface Strategy {
    /** Whether it can control a plant whose state is not measured. */
    default boolean suitsOutputs() {
        return this instanceof Dual
                || this instanceof CertaintyEquivalence
                || this instanceof Naive
                || this instanceof PlantTest;
    }

    /** {@code dual}: probes as much as the probing repays. */
    record Dual() implements Strategy {}

    /** {@code paper}: section V-D as written. It needs a horizon. */
    record Paper() implements Strategy {}

    /** {@code certainty-equivalence}: the LQR of the estimate, with no probing. */
    record CertaintyEquivalence() implements Strategy {}

    /**
     * {@code naive}: certainty equivalence plus white noise of variance scale · Σw[0][0] / (t + 1)^decay.
     *
     * @param hedged whether it has the feedback of {@code dual} instead, so that only the probing differs
     */
    record Naive(double scale, double decay, boolean hedged) implements Strategy {
        /** The constants of the paper's authors. */
        public Naive() {
            this(0.1, 0.5, false);
        }
    }

    /** {@code sampling}: the best of some random changes to the certainty-equivalent gain. */
    record Sampling() implements Strategy {}

    /** {@code thompson}: the LQR of a model drawn from the posterior. */
    record Thompson() implements Strategy {}

    /** {@code intrinsic-reward}: the LQR of the estimate with a bonus for uncertainty in the stage cost. */
    record IntrinsicReward() implements Strategy {}

    /**
     * {@code identify} with a budget: episodes that minimise Tr(weight Λ⁻¹), each for {@code budget} of the stage cost, which serves
     * as the energy.
     *
     * @param reset whether the plant is put back to rest before each episode, as in the paper. An episode then ends with
     *     one more sample, which is not metered, and what it leaves behind costs nothing.
     */
    record Identify(Excitation excitation, int episode, double budget, Matrix weight, boolean reset)
            implements Strategy {
        /** The samples of an episode. */
        public int samples() {
            return reset ? episode + 1 : episode;
        }
    }

    /**
     * {@code identify} without a budget: a test up to the horizon, with the feedback of {@code dual} and a wave that fills the limits.
     *
     * @param error the model's relative error at which the run ends; 0 for none
     */
    record PlantTest(double error) implements Strategy {}

    /** How an identification episode spends its budget. */
    enum Excitation {
        OPTIMAL,
        CERTAINTY_EQUIVALENCE,
        WHITE_NOISE,
        PERIODIC
    }
}
