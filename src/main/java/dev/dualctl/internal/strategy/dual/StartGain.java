package dev.dualctl.internal.strategy.dual;

import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.strategy.Plan;
import dev.dualctl.internal.strategy.PlanningContext;
import java.util.Optional;

/** The user's start gain, which is known to work and so says something about the plant, with its probing. */
record StartGain(Matrix gain, Matrix probe) {
    /** The gain has failed once the state has grown by e to this power over the data. */
    private static final double REFUTING_GROWTH = 3;

    /** An estimate is taken at its word once it has this many samples for each unknown in a row of θ. */
    private static final int RAW_SAMPLES = 10;

    /** Nothing if there is no such gain, or the plant has changed since it was known to work. */
    static Optional<StartGain> of(PlanningContext now) {
        return now.settings()
                .start()
                .filter(start -> !start.gain().isZero() && !now.schedule().plantChanged())
                .filter(start -> now.settings().uses(Ingredient.TRUSTED_START))
                .map(start -> new StartGain(
                        start.gain().padded(start.gain().rows(), now.system().states()), start.probe()));
    }

    /** More of the start-up, unless that would teach nothing or the gain is seen to fail. */
    Optional<Plan> prolonged(PlanningContext now) {
        return probe.isZero() || fails(now)
                ? Optional.empty()
                : Optional.of(Plan.of(Policy.of(
                        new Policy.Segment(now.stepsToNextUpdate(), gain, probe), Policy.Segment.quiet(1, gain))));
    }

    /**
     * An estimate from few samples often shows growth where there is none, so at first the state must show it
     * too: growing by g a step for N steps, its square is about 2 g N times its mean square.
     */
    private boolean fails(PlanningContext now) {
        int n = now.system().states();
        double samples = (double) now.estimate().samples();
        double byModel = (Linear.spectralRadius(now.system().closedLoop(gain)) - 1) * samples;
        double sumOfSquares = now.cost().q().dot(now.estimate().information().block(0, 0, n, n));
        boolean hasGrown = !(now.cost().ofState(now.state()) * samples < 2 * REFUTING_GROWTH * sumOfSquares);
        boolean modelIsRaw = now.lastGain().equals(gain)
                && samples < RAW_SAMPLES * now.estimate().root().rows();
        // A known structure may leave its unknowns wide open.
        if (now.settings().prior().isPresent() && now.settings().structure().isEmpty()) {
            return byModel > 0;
        }
        return byModel > REFUTING_GROWTH && (hasGrown || !modelIsRaw);
    }
}
