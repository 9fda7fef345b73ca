package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.strategy.UpdateSchedule;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Plans the next wave of a plant test. It is the best one to repeat until the horizon, and is played once. Each is longer than the one
 * before, since there is less to correct and slower effects are left to learn.
 *
 * @param reach for each input, the least and the most that this wave may take it to, whatever its limits
 */
public record TestPlanner(TestModel model, Settings settings, Matrix reach) {
    /** A wave lasts this share of the test so far, within the bounds below. */
    private static final double GROWTH = 0.4;

    private static final int MIN_PERIOD = 32;
    public static final int MAX_PERIOD = 1024;

    /**
     * One period of a test.
     *
     * @param probe with a column for each step of its period
     * @param signals what it does to the signals once it has settled, in the same form
     * @param gap how far the squared error at the horizon is at most from that of the best wave, as a share
     */
    public record Wave(Matrix probe, Matrix signals, TestProgress progress, double gap, int iterations) {}

    /**
     * The wave that begins at a step.
     *
     * @param trust the share of the room that supervision allows
     */
    public Wave next(long step, UpdateSchedule schedule, double trust, IntPredicate stop) {
        long age = step - schedule.epoch();
        long steps = Math.max(1, settings.horizon().orElseThrow() - step);
        List<TestModel.Loss> losses = model.losses();
        return plan(
                losses,
                period(age, steps, error(losses)),
                steps,
                trust,
                new Noise(settings.seed(), Noise.Stream.STRATEGY).at(step),
                stop);
    }

    /** One wave that fills the limits, and is repeated for all the steps. */
    public Wave whole(int period, long steps, IntPredicate stop) {
        return plan(model.losses(), period, steps, 1, new Noise(settings.seed(), Noise.Stream.STRATEGY), stop);
    }

    /** The last wave takes all that is left. One that should reach the wanted error ends then, since the squared error falls as 1 / t. */
    private int period(long age, long steps, double error) {
        double wanted = settings.strategy() instanceof Strategy.PlantTest test ? test.error() : 0;
        double usual = Math.max(
                MIN_PERIOD,
                Math.min(GROWTH * age, wanted > 0 ? age * (error * error / (wanted * wanted) - 1) : MAX_PERIOD));
        return (int) Math.max(MIN_PERIOD, Math.min(MAX_PERIOD, steps < 1.5 * usual ? steps : usual));
    }

    private static double error(List<TestModel.Loss> losses) {
        return Math.sqrt(
                losses.stream().mapToDouble(loss -> loss.weight().trace()).sum());
    }

    private Wave plan(
            List<TestModel.Loss> losses, int period, long steps, double share, Noise random, IntPredicate stop) {
        double error = error(losses);
        int m = settings.inputCount();
        if (error == 0) {
            return new Wave(
                    Matrix.zeros(m, period),
                    Matrix.zeros(model.rest().rows(), period),
                    new TestProgress(0, 0, 0),
                    0,
                    0);
        }
        Harmonics harmonics = new Harmonics(period);
        List<TestModel.Response> responses = IntStream.range(0, harmonics.count())
                .mapToObj(f -> model.at(harmonics.frequency(f)))
                .toList();
        Room room = Room.of(model, settings, reach, harmonics, responses);
        TestProblem problem = new TestProblem(harmonics, responses, losses, room.limits(), steps);
        Effort effort = new Effort(stop);
        LimitedSpectrum spectrum = LimitedSpectrum.of(problem, effort);
        Waveform.Result wave = Waveform.of(problem, spectrum, random, effort);
        List<ComplexMatrix> answers = IntStream.range(0, harmonics.count())
                .mapToObj(
                        f -> responses.get(f).signals().times(wave.amplitudes().get(f)))
                .toList();
        Matrix signals = inTime(harmonics, answers, room.shift()).times(share);
        int first = nearestToNow(signals, room.limits());

        return new Wave(
                from(first, inTime(harmonics, wave.amplitudes(), room.centre()).times(share))
                        .rounded(),
                from(first, signals),
                new TestProgress(error, Math.sqrt(wave.objective()), peakCost(signals)),
                Math.max(0, 1 - spectrum.bound() / wave.objective()),
                effort.iterations());
    }

    private static Matrix inTime(Harmonics harmonics, List<ComplexMatrix> amplitudes, Matrix mean) {
        double[][] waves = IntStream.range(0, mean.rows())
                .mapToObj(row -> harmonics.signal(amplitudes, row))
                .toArray(double[][]::new);
        return Matrix.of(mean.rows(), harmonics.period, (row, t) -> mean.get(row, 0) + waves[row][t]);
    }

    /** The wave begins where it is most like the plant's present state, so that the change from the last one needs no room. */
    private int nearestToNow(Matrix signals, List<Limit> limits) {
        Matrix now = model.now();
        Matrix rest = model.rest();
        return IntStream.range(0, signals.columns())
                .boxed()
                .min(Comparator.comparingDouble(t -> limits.stream()
                        .filter(limit -> !limit.isRate() && limit.signal() < now.rows())
                        .mapToDouble(limit -> {
                            int i = limit.signal();
                            // The inputs are known from the step before.
                            int at = Math.floorMod(i < settings.stateCount() ? t : t - 1, signals.columns());
                            double miss =
                                    (rest.get(i, 0) + signals.get(i, at) - now.get(i, 0)) / (limit.down() + limit.up());
                            return miss * miss;
                        })
                        .sum()))
                .orElseThrow();
    }

    private static Matrix from(int first, Matrix wave) {
        return Matrix.of(wave.rows(), wave.columns(), (row, t) -> wave.get(row, (first + t) % wave.columns()));
    }

    private double peakCost(Matrix signals) {
        int n = settings.stateCount();
        Matrix weight = settings.cost().weight();
        double[][] steps = signals.transpose().toRows();
        double peak = 0;
        for (int t = 0; t < steps.length; t++) {
            double cost = weight.form(steps[t], steps[t]);
            for (int j = 0; j < settings.inputCount(); j++) {
                double move =
                        settings.moveWeights().get(j, 0) * (steps[t][n + j] - steps[(t + 1) % steps.length][n + j]);
                cost += move * move;
            }
            peak = Math.max(peak, cost);
        }
        return peak;
    }
}
