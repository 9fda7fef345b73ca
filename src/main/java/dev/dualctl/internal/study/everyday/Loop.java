package dev.dualctl.internal.study.everyday;

import java.util.List;
import java.util.stream.Stream;

/**
 * A valve, a dead time, two lags and a sensor. Times are in steps, the input is in per cent, and the output is in tolerances.
 *
 * @param rest the input at which the output rests at zero
 * @param effort the input's tolerance
 * @param levels the setpoints, of which the first is zero
 */
record Loop(
        double slowLag,
        double fastLag,
        int delay,
        double gain,
        double rest,
        double effort,
        Sensor sensor,
        Wander load,
        List<Double> levels) {
    static final double MAX_INPUT = 100;
    private static final int LEVELS = 8;

    /**
     * @param noise the standard deviation of a reading
     * @param resolution the step that a reading is rounded to, or 0
     */
    record Sensor(double noise, double resolution) {
        double reading(double value, double standardNormal) {
            double noisy = value + noise * standardNormal;
            return resolution == 0 ? noisy : resolution * Math.rint(noisy / resolution);
        }
    }

    /** A load at the input, which is white noise through a lag. */
    record Wander(double deviation, double lag) {
        double next(double load, double standardNormal) {
            double pole = pole(lag);
            return pole * load + deviation * Math.sqrt(1 - pole * pole) * standardNormal;
        }
    }

    static Loop random(Draws draws) {
        double slowLag = draws.logBetween(8, 150);
        return new Loop(
                slowLag,
                Math.min(25, slowLag * draws.logBetween(0.03, 0.35)),
                draws.whole(0, Math.min(14, 3 + 0.4 * slowLag)),
                draws.sign() * draws.logBetween(0.4, 2.5),
                draws.between(35, 60),
                draws.logBetween(5, 25),
                new Sensor(draws.logBetween(0.03, 0.2), draws.oneOf(0, 0.1, 0.3)),
                new Wander(draws.logBetween(0.5, 2), draws.logBetween(100, 300)),
                Stream.iterate(0.0, level -> draws.sign() * draws.between(2, 6))
                        .limit(LEVELS)
                        .toList());
    }

    /** This loop as one whose two lags are its whole state: with no dead time, and a tenth of the sensor's noise. */
    Loop withExactState() {
        return new Loop(slowLag, fastLag, 0, gain, rest, effort, new Sensor(sensor.noise / 10, 0), load, levels);
    }

    static double pole(double lag) {
        return StrictMath.exp(-1 / lag);
    }

    static double withinLimits(double input) {
        return Math.max(0, Math.min(MAX_INPUT, input));
    }
}
