package dev.dualctl.internal.study.everyday;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.linalg.Matrix;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TuningTest {
    private final Tuning tuning = new Tuning();

    /** A periodic load never lets the error settle, so there it is held against what no feedback would leave. */
    @ParameterizedTest
    @EnumSource(Family.class)
    void theFixedControllerEndsNearItsSetpointInEverySituation(Family family) {
        for (long seed = 1; seed <= 3; seed++) {
            EverydayPlant plant = EverydayPlant.random(family, seed);
            double[] rest = plant.loops().stream().mapToDouble(Loop::rest).toArray();
            for (Situation situation : Situation.values()) {
                Trace run = tuning.best(plant, situation).run(plant, situation);
                if (situation == Situation.DAILY) {
                    assertThat(run.costFrom(0))
                            .isLessThan(Simulation.run(plant, situation, (t, y, r) -> rest)
                                    .costFrom(0));
                } else {
                    assertThat(run.finalError())
                            .as("%s, seed %d", situation, seed)
                            .isLessThan(2);
                }
            }
        }
    }

    @Test
    void simcHalvesTheFastLagAndCapsTheIntegralTime() {
        // The effective lag is 42, and the effective dead time 5 + 2 + 0.5.
        Loop loop = new Loop(40, 4, 5, -2, 50, 10, new Loop.Sensor(0, 0), new Loop.Wander(0, 1), List.of());
        assertThat(Tuning.simc(loop, 1).kp().get(0, 0)).isCloseTo(-1.4, within(1e-12));
        assertThat(Tuning.simc(loop, 1).ki().get(0, 0)).isCloseTo(-1.4 / 42, within(1e-12));

        Loop slow = new Loop(148, 4, 5, 2, 50, 10, loop.sensor(), loop.load(), List.of());
        assertThat(Tuning.simc(slow, 1).ki().get(0, 0)).isCloseTo(5.0 / 60, within(1e-12));
    }

    @Test
    void theSumDoesNotWindUpAtALimit() {
        EverydayPlant plant = EverydayPlant.random(Family.SINGLE, 1);
        Feedback pi =
                new PiGains(Matrix.column(1), Matrix.column(0.5)).controller(plant, Conditions.Start.switchedOn(0));
        for (int t = 0; t < 1000; t++) {
            pi.inputs(t, new double[] {0}, new double[] {40});
        }
        assertThat(pi.inputs(1000, new double[] {40}, new double[] {40})).containsExactly(60);
    }

    @Test
    void feedbackOnTheInnerStateMakesTheFixedControllerNoWeakerThanAPi() {
        double logRatio = 0;
        for (long seed = 1; seed <= 10; seed++) {
            EverydayPlant plant = EverydayPlant.random(Family.STATES, seed);
            EverydayPlant outputOnly = new EverydayPlant(Family.SINGLE, seed, plant.loops(), plant.gains());
            logRatio += Math.log(calmCost(plant) / calmCost(outputOnly));
        }
        assertThat(logRatio).isNegative();
    }

    private double calmCost(EverydayPlant plant) {
        return tuning.best(plant, Situation.CALM).run(plant, Situation.CALM).costFrom(0);
    }
}
