package dev.dualctl.internal.study;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.InputHold;
import java.util.Arrays;
import java.util.Optional;

/**
 * The controller that a run is given, left as it is: the start gain, or else the prior's regulator. It does not probe,
 * and it meets the same noise and the same late replies as the run.
 */
final class FixedController {
    private final Matrix gain;
    private final ScoredPlant plant;
    private final InputHold hold;
    private final double[] input;

    private FixedController(Scenario scenario, Matrix gain) {
        this.gain = gain;
        plant = new ScoredPlant(scenario, scenario.settings().seed());
        hold = new InputHold(
                scenario.lateness(), gain.rows(), scenario.settings().seed());
        input = new double[gain.rows()];
    }

    /** Nothing for a cold start. */
    static Optional<FixedController> of(Scenario scenario) {
        Settings settings = scenario.settings();
        return settings.start()
                .map(Settings.Start::gain)
                .or(() -> settings.prior()
                        .flatMap(prior -> Lqr.solve(prior.system(), settings.cost()))
                        .map(Lqr::gain))
                .map(gain -> new FixedController(scenario, gain));
    }

    /** The cost of the first {@code steps} steps, which must not be fewer than at the last call. */
    double costOf(long steps) {
        while (plant.steps() < steps) {
            Arrays.fill(input, 0);
            gain.addProduct(-1, plant.state(), input);
            plant.step(hold.apply(input));
        }
        return Double.isNaN(plant.cost()) ? Double.POSITIVE_INFINITY : plant.cost();
    }
}
