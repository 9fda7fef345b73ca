package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.design.DesignOptions;
import dev.dualctl.internal.design.SpectrumDesign;
import dev.dualctl.internal.design.SpectrumDesign.Band;
import dev.dualctl.internal.design.SpectrumDesign.Sinusoid;
import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The convex part of a {@link TestProblem}: the best spectrum if each limit only bounds its signal's power. Each limit has a multiplier λ,
 * and their weighted sum is the one budget of a {@link SpectrumDesign}. A multiplier rises while its limit is the most used.
 * Whatever the multipliers, a wave within all limits is within that budget, so each design's bound holds for the test.
 *
 * @param bands with the last multipliers
 * @param bound no wave on these harmonics has a lower squared error
 */
record LimitedSpectrum(List<Sinusoid> sinusoids, List<Band> bands, double bound) {
    /** The multipliers are set this many times, and each design has a few iterations to go on from the last. */
    private static final int ROUNDS = 4;

    private static final DesignOptions OPTIONS =
            DesignOptions.DEFAULTS.withTolerance(0.02).withMaxIterations(3);

    /** A limit that is not reached keeps this share of the largest multiplier, so that the budget bounds every probe. */
    private static final double LEAST_MULTIPLIER = 1e-3;

    static LimitedSpectrum of(TestProblem problem, Effort effort) {
        List<List<Matrix>> powers = IntStream.range(0, problem.harmonics().count())
                .mapToObj(f -> powers(problem, f))
                .toList();
        List<List<List<ComplexMatrix>>> excitations = problem.responses().stream()
                .map(response -> excitations(problem, response))
                .toList();
        List<SpectrumDesign.Term> terms = IntStream.range(0, problem.losses().size())
                .mapToObj(
                        r -> new SpectrumDesign.Term(r, problem.losses().get(r).weight(), problem.information(r)))
                .toList();
        double[] multipliers = new double[problem.limits().size()];
        Arrays.fill(multipliers, 1);
        LimitedSpectrum best = new LimitedSpectrum(List.of(), List.of(), 0);
        for (int round = 0; round < ROUNDS && (round == 0 || effort.goesOn()); round++) {
            List<Band> bands = IntStream.range(0, powers.size())
                    .mapToObj(f -> new Band(weighted(powers.get(f), multipliers), excitations.get(f)))
                    .toList();
            SpectrumDesign.Result result = new SpectrumDesign(bands, terms, 1, 0).solve(best.sinusoids, OPTIONS);
            best = new LimitedSpectrum(result.sinusoids(), bands, Math.max(best.bound, result.bound()));
            adjust(multipliers, powers, result.sinusoids());
        }
        return best;
    }

    /** For each limit, the form that gives the share of its room's square that a sinusoid takes. */
    private static List<Matrix> powers(TestProblem problem, int f) {
        TestModel.Response response = problem.responses().get(f);
        double frequency = problem.harmonics().frequency(f);
        List<Matrix> leverages = response.channels().stream()
                .map(channel -> channel.excitation().gram())
                .toList();
        return problem.limits().stream()
                .map(limit -> {
                    Matrix power = limit.of(response, frequency).gram();
                    for (int c = 0; c < leverages.size(); c++) {
                        power = power.plus(
                                Limit.CAUTION
                                        * Limit.CAUTION
                                        * limit.scatter(response.channels().get(c), frequency),
                                leverages.get(c));
                    }
                    return power.times(1 / (limit.amplitude() * limit.amplitude()));
                })
                .toList();
    }

    private static List<List<ComplexMatrix>> excitations(TestProblem problem, TestModel.Response response) {
        return IntStream.range(0, problem.losses().size())
                .mapToObj(r -> response.channels().stream()
                        .filter(channel -> channel.regression() == r)
                        .map(channel -> channel.excitation().times(Math.sqrt((double) problem.steps()), 0))
                        .toList())
                .toList();
    }

    private static Matrix weighted(List<Matrix> powers, double[] multipliers) {
        double total = Arrays.stream(multipliers).sum();
        return IntStream.range(0, multipliers.length)
                .mapToObj(s -> powers.get(s).times(multipliers[s] / total))
                .reduce(Matrix::plus)
                .orElseThrow();
    }

    private static void adjust(double[] multipliers, List<List<Matrix>> powers, List<Sinusoid> sinusoids) {
        Arrays.setAll(
                multipliers,
                s -> multipliers[s]
                        * sinusoids.stream()
                                .mapToDouble(
                                        one -> one.in(powers.get(one.band()).get(s)))
                                .sum());
        double largest = Arrays.stream(multipliers).max().orElseThrow();
        Arrays.setAll(multipliers, s -> largest > 0 ? Math.max(LEAST_MULTIPLIER, multipliers[s] / largest) : 1);
    }
}
