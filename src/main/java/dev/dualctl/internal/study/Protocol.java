package dev.dualctl.internal.study;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.SettingsBuilder;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.sim.Flaws;
import dev.dualctl.internal.sim.Lateness;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * How each run of a study is set up.
 *
 * @param steps the steps that count, after any start-up
 * @param noiseGiven whether the controller is told the plant's noise covariance
 * @param x0Variance the variance of a normal draw that is added to each entry of x₀
 * @param unitSpread each signal's unit is changed by a factor between this and its inverse
 */
public record Protocol(
        long steps,
        Optional<StartUp> startUp,
        Optional<PriorRecipe> prior,
        boolean noiseGiven,
        double x0Variance,
        double unitSpread,
        Lateness lateness) {

    /** Steps under the plant's start gain. The probe's variance is Σw[0][0] unless it is given. */
    public record StartUp(long steps, OptionalDouble probe) {}

    Protocol withSteps(long other) {
        return new Protocol(other, startUp, prior, noiseGiven, x0Variance, unitSpread, lateness);
    }

    /** {@code seed} is that of the noise and the probing, {@code drawSeed} that of the prior, x₀ and the units. */
    Scenario stage(StudyPlant rig, Flaws flaws, Strategy strategy, Set<Ingredient> without, long seed, long drawSeed) {
        Noise random = new Noise(drawSeed, Noise.Stream.SCENARIO);
        long startUpSteps = startUp.map(StartUp::steps).orElse(0L);
        SettingsBuilder settings = Settings.builder(names("x", rig.states()), names("u", rig.inputs()), rig.cost())
                .strategy(strategy)
                .without(without)
                .seed(seed)
                .realTime(!lateness.equals(Lateness.NONE))
                .horizon(startUpSteps + steps);
        if (noiseGiven) {
            settings.noise(rig.model().noise());
        }
        if (!rig.model().offset().isZero()) {
            settings.setpoint(Matrix.zeros(rig.states(), 1));
        }
        startUp.ifPresent(start -> {
            double variance = start.probe().orElse(rig.model().noise().get(0, 0));
            settings.start(new Settings.Start(
                    rig.startGain(),
                    start.steps(),
                    Matrix.identity(rig.inputs()).times(variance)));
        });
        prior.ifPresent(recipe -> settings.prior(recipe.draw(rig, random.at(0))));
        Matrix x0 = rig.x0().plus(Math.sqrt(x0Variance), Matrix.normal(random.at(1), rig.states(), 1));
        Scenario scenario =
                new Scenario(rig.model(), flaws, lateness, x0, settings.build().withHistoryFromData());
        return unitSpread == 1 ? scenario : scenario.inUnits(units(random.at(2), rig.states() + rig.inputs()));
    }

    private double[] units(Noise random, int signals) {
        return IntStream.range(0, signals)
                .mapToDouble(i -> StrictMath.pow(unitSpread, 2 * random.uniform() - 1))
                .toArray();
    }

    private static List<String> names(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(i -> prefix + i).toList();
    }
}
