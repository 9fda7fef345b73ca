package dev.dualctl.internal.fit;

import dev.dualctl.internal.linalg.Kernels;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells whether a signal differs from a combination of the others only by the rounding of a file. Rounding hides that an input
 * was computed from the states, since it looks like a little probing.
 */
final class Rounding {
    private static final int MAX_SAMPLES = 4_096;

    /** With fewer levels than this, the steps between them are real moves. */
    private static final int MIN_LEVELS = 6;

    /** Rounding errs by half a step at most. The fitted combination is a little off too. */
    private static final double MAX_ERROR = 0.75;

    private final Recording recording;

    /** For each regressor, the step between its levels, or 0. */
    private final double[] steps;

    Rounding(Recording recording, long transitions) {
        this.recording = recording;
        steps = new double[1 + recording.names().size()];
        List<DoubleStream.Builder> values =
                Stream.generate(DoubleStream::builder).limit(steps.length).toList();
        long stride = (transitions / MAX_SAMPLES) | 1;
        long[] count = {0};
        recording.forEach((row, continues) -> {
            for (int j = count[0]++ % stride == 0 ? 1 : steps.length; j < steps.length; j++) {
                values.get(j).add(row[j]);
            }
        });
        Arrays.setAll(
                steps,
                j -> step(values.get(j)
                        .build()
                        .boxed()
                        .distinct()
                        .sorted(Comparator.comparingDouble(Math::abs))
                        .toList()));
    }

    /** It is taken among the larger half of the levels, since a fixed number of digits rounds those most. */
    private static double step(List<Double> bySize) {
        if (bySize.size() < MIN_LEVELS) {
            return 0;
        }
        double[] levels = bySize.stream()
                .skip(Math.min(bySize.size() / 2, bySize.size() - MIN_LEVELS))
                .mapToDouble(level -> level)
                .sorted()
                .toArray();
        return IntStream.range(1, levels.length)
                .mapToDouble(i -> levels[i] - levels[i - 1])
                .min()
                .orElseThrow();
    }

    /** @param weights of the regressors (1, x, u), with −1 for the one in question, so that they give its error */
    boolean explains(double[] weights, double rootMeanSquare) {
        double bound = MAX_ERROR
                * IntStream.range(0, steps.length)
                        .mapToDouble(j -> Math.abs(weights[j]) * steps[j])
                        .sum();
        if (rootMeanSquare > bound) {
            return false;
        }
        double[] largest = {0};
        recording.forEach((row, continues) ->
                largest[0] = Math.max(largest[0], Math.abs(Kernels.dot(weights, row, 0, weights.length))));
        return largest[0] <= bound;
    }
}
