package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Kernels;
import java.util.List;
import java.util.stream.IntStream;

/** The frequencies of a wave with some period: every one of the lowest, and fewer above. A signal's power is the sum of its amplitudes' squares. */
final class Harmonics {
    /** So many make a slow square wave well enough. */
    private static final int DENSE = 40;

    private static final double SPACING = 1.2;

    final int period;
    private final List<Integer> numbers;

    /** √2 cos ωt and −√2 sin ωt for each. */
    private final double[][] waves;

    Harmonics(int period) {
        this.period = period;
        numbers = IntStream.iterate(1, k -> 2 * k < period, k -> k < DENSE ? k + 1 : (int) (k * SPACING))
                .boxed()
                .toList();
        waves = new double[2 * count()][period];
        for (int f = 0; f < count(); f++) {
            for (int t = 0; t < period; t++) {
                waves[2 * f][t] = Math.sqrt(2) * StrictMath.cos(frequency(f) * t);
                waves[2 * f + 1][t] = -Math.sqrt(2) * StrictMath.sin(frequency(f) * t);
            }
        }
    }

    int count() {
        return numbers.size();
    }

    /** In radians a step. */
    double frequency(int f) {
        return 2 * Math.PI * numbers.get(f) / period;
    }

    /** The share of the band from 0 to π that is nearest to a harmonic. */
    double bandwidth(int f) {
        double from = f == 0 ? 0 : (frequency(f - 1) + frequency(f)) / 2;
        double to = f == count() - 1 ? Math.PI : (frequency(f) + frequency(f + 1)) / 2;
        return (to - from) / Math.PI;
    }

    /** One period of a signal, from the real and the imaginary part of each amplitude in turn. */
    double[] signal(double[] amplitudes) {
        double[] signal = new double[period];
        for (int i = 0; i < waves.length; i++) {
            Kernels.addTo(signal, amplitudes[i], waves[i], period);
        }
        return signal;
    }

    /** The same for one row of a column at each harmonic. */
    double[] signal(List<ComplexMatrix> columns, int row) {
        return signal(IntStream.range(0, waves.length)
                .mapToDouble(i -> (i % 2 == 0
                                ? columns.get(i / 2).real()
                                : columns.get(i / 2).imaginary())
                        .get(row, 0))
                .toArray());
    }

    /** A gradient in a signal's values as one in its amplitudes. */
    double[] onAmplitudes(double[] gradient) {
        return IntStream.range(0, waves.length)
                .mapToDouble(i -> Kernels.dot(waves[i], gradient))
                .toArray();
    }
}
