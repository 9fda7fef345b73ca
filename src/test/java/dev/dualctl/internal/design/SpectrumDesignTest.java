package dev.dualctl.internal.design;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpectrumDesignTest {
    private static final DesignOptions OPTIONS = DesignOptions.DEFAULTS.withTolerance(0.05);

    /** Frequency f excites coordinate f alone, with the given strength. */
    private static SpectrumDesign separable(double[] strengths, double[] weights, double budget) {
        int size = strengths.length;
        List<SpectrumDesign.Band> bands = IntStream.range(0, size)
                .mapToObj(f -> ComplexMatrix.of(Matrix.of(size, 1, (i, j) -> i == f ? Math.sqrt(strengths[f]) : 0)))
                .map(response -> new SpectrumDesign.Band(Matrix.identity(2), List.of(List.of(response))))
                .toList();
        return new SpectrumDesign(
                bands, List.of(new SpectrumDesign.Term(0, Matrix.diagonal(weights), Matrix.identity(size))), budget, 1);
    }

    private static double[] spent(SpectrumDesign.Result result, int size) {
        double[] spent = new double[size];
        result.sinusoids().forEach(sinusoid -> spent[sinusoid.band()] += sinusoid.in(Matrix.identity(2)));
        return spent;
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 100})
    void itsGapBoundsTheDistanceFromTheKnownOptimumHoweverSoonItStops(int iterations) {
        double[] strengths = {4, 0.5, 10, 1};
        double[] weights = {9, 50, 0.05, 30};
        SpectrumDesign.Result result =
                separable(strengths, weights, 1000).solve(List.of(), OPTIONS.withStop(done -> done >= iterations));
        double gap = OPTIONS.gap(result.objective(), result.bound());
        double[] spent = spent(result, 4);
        double objective = 0;
        double least = 0;
        for (int f = 0; f < 4; f++) {
            // x + w / (1 + s x) is least at x = (√(w s) − 1) / s, or at 0.
            double best = Math.max(0, (Math.sqrt(weights[f] * strengths[f]) - 1) / strengths[f]);
            least += best + weights[f] / (1 + strengths[f] * best);
            objective += spent[f] + weights[f] / (1 + strengths[f] * spent[f]);
        }
        assertThat(objective - least).isBetween(-1e-9, gap * objective + 1e-9);
        assertThat(spent[2]).as("a frequency that does not repay").isZero();
        assertThat(gap <= 0.05).isEqualTo(iterations > 0);
    }

    @Test
    void itKeepsItsBudget() {
        SpectrumDesign.Result result =
                separable(new double[] {1, 1}, new double[] {1000, 1000}, 3).solve(List.of(), OPTIONS);
        assertThat(Arrays.stream(spent(result, 2)).sum()).isBetween(2.7, 3 + 1e-9);
    }
}
