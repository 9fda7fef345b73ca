package dev.dualctl.internal.study;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.sim.Flaws;

/** The ranges from which each run's {@link Flaws} are drawn. */
public record FlawRanges(Range sensorNoise, Range lag, Range delay, Range deadZone, Range tails) {
    Flaws draw(long seed) {
        Noise random = new Noise(seed, Noise.Stream.FLAWS).at(-1);
        return new Flaws(
                sensorNoise.draw(random),
                lag.draw(random),
                delay.drawWhole(random),
                deadZone.draw(random),
                tails.drawWhole(random));
    }
}
