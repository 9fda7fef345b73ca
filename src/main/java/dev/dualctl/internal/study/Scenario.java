package dev.dualctl.internal.study;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.SettingsBuilder;
import dev.dualctl.internal.sim.Flaws;
import dev.dualctl.internal.sim.Lateness;
import java.util.Arrays;

/** One run before it starts: the true plant, and what the controller is told. */
record Scenario(LinearModel plant, Flaws flaws, Lateness lateness, Matrix x0, Settings settings) {
    /** The same run with each entry of z = (x, u) multiplied by a factor. Costs keep their values. */
    Scenario inUnits(double[] factors) {
        int n = settings.stateCount();
        int m = settings.inputCount();
        Matrix toNew = Matrix.diagonal(factors);
        Matrix toOld =
                Matrix.diagonal(Arrays.stream(factors).map(factor -> 1 / factor).toArray());
        Matrix states = toNew.block(0, 0, n, n);
        Matrix inputs = toNew.block(n, n, m, m);

        Cost cost = Cost.of(toOld.sandwich(settings.cost().weight()), n);
        SettingsBuilder scaled = settings.toBuilder().cost(cost);
        settings.noise().ifPresent(noise -> scaled.noise(states.sandwich(noise)));
        settings.start()
                .ifPresent(start -> scaled.start(new Settings.Start(
                        inputs.times(start.gain()).times(toOld.block(0, 0, n, n)),
                        start.steps(),
                        inputs.sandwich(start.probe()))));
        settings.prior()
                .ifPresent(prior -> scaled.prior(new Settings.Prior(
                        LinearSystem.of(states.times(prior.system().theta()).times(toOld)),
                        prior.offset().map(states::times),
                        toNew.sandwich(prior.information()),
                        prior.structure()
                                .map(known -> known.mapped(
                                        theta -> states.times(theta).times(toOld))))));
        LinearModel model = new LinearModel(
                LinearSystem.of(states.times(plant.system().theta()).times(toOld)),
                states.times(plant.offset()),
                states.sandwich(plant.noise()));
        return new Scenario(model, flaws, lateness, states.times(x0), scaled.build());
    }
}
