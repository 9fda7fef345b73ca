package dev.dualctl.internal.study.everyday;

import static dev.dualctl.internal.study.everyday.Conditions.SETPOINT_PERIOD;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.study.everyday.Conditions.Start;
import dev.dualctl.internal.study.everyday.Fault.Span;
import java.util.List;

/** What happens to a loop in everyday use. docs/studies.md describes each. */
public enum Situation {
    CALM,
    FROM_COLD,
    DRIFTING,
    BEYOND,
    AWAY_FROM_SAFE,
    OUTAGE,
    SEIZED,
    STICKY,
    SLOW_VALVE,
    ERROR_VALUE,
    EARLY_ERROR_VALUE,
    SPIKES,
    FROZEN,
    ANALYSER,
    NOISY,
    FORGETTING,
    CURVED,
    NEW_GAIN,
    DAILY,
    LOAD_STEP,
    OVERLOAD,
    MOVING_SETPOINT,
    RAMPS;

    /** The situation that the fixed controller is tuned on. Whoever tunes it knows the equipment, but foresees no accident. */
    Situation knownBeforehand() {
        return switch (this) {
            case SLOW_VALVE, ANALYSER, NOISY, CURVED, NEW_GAIN -> this;
            default -> CALM;
        };
    }

    /** For one run. The plant's seed decides the times and the sizes. */
    Conditions conditions(EverydayPlant plant) {
        Draws draws = new Draws(new Noise(plant.seed(), Noise.Stream.FLAWS));
        Conditions run = new Conditions(plant);
        Loop loop = plant.first();
        int onset = draws.whole(480, 650);
        // Most faults that begin here last through the setpoint's move at step 800.
        int lateOnset = onset + 130;
        switch (this) {
            case CALM -> {}
            case FROM_COLD -> run.start = Start.switchedOn(0);
            case DRIFTING -> run.start = Start.switchedOn(draws.between(0.8, 1));
            case BEYOND -> run.start = Start.switchedOn(draws.between(1.2, 1.7));
            case AWAY_FROM_SAFE -> run.start = new Start(1, 1, 0);
            case OUTAGE -> run.valve = Fault.replaced(Span.of(onset, draws.whole(20, 140)), 0);
            case SEIZED -> run.valve = Fault.frozen(Span.of(lateOnset, draws.whole(100, 300)));
            case STICKY -> run.valve = Fault.sticky(loop.rest(), draws.between(1, 4));
            case SLOW_VALVE -> run.valve = Fault.rateLimited(loop.rest(), draws.between(1, 3));
            case ERROR_VALUE -> run.reading = errorValue(Span.of(onset, draws.whole(3, 30)), draws);
            case EARLY_ERROR_VALUE -> run.reading = errorValue(Span.of(5, draws.whole(1, 4)), draws);
            case SPIKES -> run.reading = spikes(draws);
            case FROZEN -> run.reading = Fault.frozen(Span.of(lateOnset, draws.whole(100, 300)));
            case ANALYSER ->
                run.reading = Fault.renewedEvery(draws.whole(2, Math.max(3, Math.min(10, loop.slowLag() / 3))));
            case NOISY -> run.sensors = usual -> new Loop.Sensor(5 * usual.noise(), usual.resolution());
            case FORGETTING -> longQuietRun(run);
            case CURVED -> curve(run, plant, draws);
            case NEW_GAIN -> run.characteristic = new Characteristic(0, draws.oneOf(0.4, 2.5), onset);
            case DAILY -> run.load = cycle(draws);
            case LOAD_STEP -> run.load = Fault.shifted(new Span(onset, run.steps), draws.sign() * draws.between(5, 15));
            case OVERLOAD -> run.load = overload(Span.of(onset, draws.whole(50, 150)), loop, draws);
            case MOVING_SETPOINT -> moveOften(run, plant);
            case RAMPS -> run.setpoints = ramps(run.setpoints, draws.whole(100, 250));
        }
        return run;
    }

    private static Fault errorValue(Span span, Draws draws) {
        return Fault.replaced(span, draws.oneOf(-500, 800));
    }

    private static Fault spikes(Draws draws) {
        return (t, reading) -> draws.between(0, 1) < 0.01 ? reading + draws.sign() * draws.between(10, 30) : reading;
    }

    /** For several memories of the estimator, the reading seldom leaves its one coarse value. */
    private static void longQuietRun(Conditions run) {
        run.steps = 8000;
        run.forgetting = 0.999;
        run.sensors = usual -> new Loop.Sensor(usual.noise() / 5, 0.5);
        run.load = (t, load) -> load / 20;
    }

    /** The setpoints take the first valve 20 % to either side of its rest, where its gains are 4 to 9 times apart. */
    private static void curve(Conditions run, EverydayPlant plant, Draws draws) {
        Characteristic curve = new Characteristic(StrictMath.log(draws.between(4, 9)) / 40, 1, 0);
        double side = draws.sign();
        List<Double> positions = List.of(0.0, -20 * side, 20 * side, -10 * side);
        run.characteristic = curve;
        run.setpoints = (t, i) -> plant.gains().get(i, 0) * curve.effect(t, positions.get(t / SETPOINT_PERIOD));
    }

    private static Fault cycle(Draws draws) {
        double size = draws.between(8, 20);
        double period = draws.between(250, 500);
        double phase = draws.between(0, 1);
        return (t, load) -> load + size * StrictMath.sin(2 * Math.PI * (t / period + phase));
    }

    /** A load that the input falls 5 to 20 % short of making up for, at the second setpoint. */
    private static Fault overload(Span span, Loop loop, Draws draws) {
        double holding = loop.rest() + loop.levels().get(1) / loop.gain();
        double shortfall = draws.between(5, 20);
        return Fault.shifted(span, holding - draws.oneOf(-shortfall, Loop.MAX_INPUT + shortfall));
    }

    private static void moveOften(Conditions run, EverydayPlant plant) {
        int period = SETPOINT_PERIOD / 2;
        run.steps = period * plant.first().levels().size();
        run.setpoints = (t, i) -> plant.loops().get(i).levels().get(t / period);
    }

    private static Conditions.Setpoints ramps(Conditions.Setpoints stepped, int length) {
        return (t, i) -> {
            double from = stepped.at(Math.max(0, t - SETPOINT_PERIOD), i);
            return from + (stepped.at(t, i) - from) * Math.min(1, (double) (t % SETPOINT_PERIOD) / length);
        };
    }
}
