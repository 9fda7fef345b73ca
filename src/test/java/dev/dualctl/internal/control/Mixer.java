package dev.dualctl.internal.control;

import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** First-order lags behind a matrix of gains, x⁺ = x + 0.15 (G u + load − x), under a controller that is told what was applied. */
final class Mixer {
    private static final double NOISE = 0.02;

    final Bench bench;
    final double[] x;
    final double[] load;
    final double[] setpoint;

    /** Where someone else holds each input, or NaN. */
    final double[] manual;

    /** The most that gets through of each input. */
    final double[] clamp;

    final List<double[]> outputs = new ArrayList<>();
    final List<double[]> applied = new ArrayList<>();
    final List<String> refusals = new ArrayList<>();
    Consumer<Sample> edit = sample -> {};

    private final Matrix gains;
    private final Random random;

    /** It begins at rest. */
    Mixer(String gains, Bench bench) {
        this.bench = bench;
        this.gains = matrix(gains);
        random = new Random(bench.settings.seed());
        double[] input = bench.settings.initialInput();
        x = this.gains.times(Matrix.column(input)).toArray();
        load = new double[x.length];
        setpoint = IntStream.range(0, x.length)
                .mapToDouble(i -> bench.settings.tracks(i)
                        ? bench.settings.setpoint().orElseThrow().get(i, 0)
                        : Double.NaN)
                .toArray();
        manual = DoubleStream.generate(() -> Double.NaN).limit(input.length).toArray();
        clamp = DoubleStream.generate(() -> Double.POSITIVE_INFINITY)
                .limit(input.length)
                .toArray();
    }

    Mixer run(int steps, double... next) {
        System.arraycopy(next, 0, setpoint, 0, next.length);
        for (int k = 0; k < steps; k++) {
            Sample sample = bench.sample(
                    outputs.size(),
                    Arrays.stream(x)
                            .map(value -> value + NOISE * random.nextGaussian())
                            .toArray());
            sample.hasSetpoint = true;
            System.arraycopy(setpoint, 0, sample.setpoint, 0, x.length);
            sample.hasApplied = !applied.isEmpty();
            Arrays.setAll(sample.applied, j -> sample.hasApplied ? last(j) : 0);
            sample.setManual(IntStream.range(0, manual.length)
                    .filter(j -> !Double.isNaN(manual[j]))
                    .mapToLong(j -> 1L << j)
                    .sum());
            edit.accept(sample);
            Action action = bench.controller.step(sample);
            if (action.error != null) {
                refusals.add(action.error);
            }
            double[] input = IntStream.range(0, manual.length)
                    .mapToDouble(j -> Double.isNaN(manual[j]) ? Math.min(clamp[j], action.input[j]) : manual[j])
                    .toArray();
            outputs.add(x.clone());
            applied.add(input);
            Matrix drive = gains.times(Matrix.column(input));
            Arrays.setAll(x, i -> x[i] + 0.15 * (drive.get(i, 0) + load[i] - x[i]));
        }
        return this;
    }

    double last(int input) {
        return applied.get(applied.size() - 1)[input];
    }

    /** Over the last steps. */
    DoubleSummaryStatistics output(int index, int steps) {
        return outputs.stream()
                .skip(outputs.size() - steps)
                .mapToDouble(row -> row[index])
                .summaryStatistics();
    }

    DoubleSummaryStatistics input(int index, int steps) {
        return applied.stream()
                .skip(applied.size() - steps)
                .mapToDouble(row -> row[index])
                .summaryStatistics();
    }

    void assertHolds(int index, double value, double tolerance, int steps) {
        assertThat(output(index, steps).getMin())
                .as("least of output %d", index)
                .isGreaterThan(value - tolerance);
        assertThat(output(index, steps).getMax()).as("most of output %d", index).isLessThan(value + tolerance);
    }

    List<String> messages(String kind) {
        return bench.notices.stream()
                .filter(notice -> notice.kind().equals(kind))
                .map(Notice::message)
                .toList();
    }
}
