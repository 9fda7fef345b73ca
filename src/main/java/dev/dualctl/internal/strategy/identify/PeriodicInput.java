package dev.dualctl.internal.strategy.identify;

import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Lyapunov;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The best sum of sinusoids to add to a feedback, as a baseline for identification. The harmonics of one period take
 * turns among the inputs, so that they are orthogonal and their information adds up; the multiplicative algorithm of
 * optimal design then shares the energy among them.
 */
final class PeriodicInput {

    /** A bound on the number of harmonics, and then on the rounds that share the energy among them. */
    private static final int MAX_PERIOD = 128;

    private static final int ROUNDS = 100;

    /** A period of this many steps for each input gives each two harmonics. */
    private static final long MIN_PERIOD_PER_INPUT = 4;

    /** A sinusoid of unit energy over the horizon, and the Σ z zᵀ that it adds. */
    private record Harmonic(Matrix signal, Matrix information) {}

    private PeriodicInput() {}

    /** One period of the input, a column for each step, that spends {@code energy} on a problem with one term. */
    static Matrix best(DesignProblem problem, Matrix gain, double energy) {
        int period = (int) Math.max(MIN_PERIOD_PER_INPUT * gain.rows(), Math.min(problem.horizon(), MAX_PERIOD));
        List<Harmonic> harmonics = new ArrayList<>();
        for (int k = 0; 2 * k <= period; k++) {
            harmonics.add(harmonic(problem, gain, k, period));
        }
        double[] shares = shares(problem, gain, harmonics, energy);
        Matrix signal = Matrix.zeros(gain.rows(), period);
        for (int k = 0; k < shares.length; k++) {
            signal = signal.plus(Math.sqrt(energy * shares[k]), harmonics.get(k).signal());
        }
        return signal;
    }

    private static Harmonic harmonic(DesignProblem problem, Matrix gain, int k, int period) {
        // Schroeder's phases keep the peaks of the sum low.
        double phase = k == 0 || 2 * k == period ? 0 : 2 * Math.PI * k * k / period;
        Matrix signal = Matrix.of(
                gain.rows(),
                period,
                (i, t) -> i == k % gain.rows() ? StrictMath.cos(2 * Math.PI * k * t / period + phase) : 0);
        Matrix theta = problem.system().theta();
        Matrix x = Matrix.zeros(gain.columns(), 1);
        Matrix sum = Matrix.zeros(theta.columns(), theta.columns());
        for (int t = -period; t < period; t++) {
            Matrix z = x.above(
                    signal.block(0, Math.floorMod(t, period), gain.rows(), 1).minus(gain.times(x)));
            sum = t < 0 ? sum : sum.plus((double) problem.horizon() / period, z.times(z.transpose()));
            x = theta.times(z);
        }
        double energy = problem.budgetWeight().dot(sum);
        return new Harmonic(signal.times(1 / Math.sqrt(energy)), sum.times(1 / energy));
    }

    private static double[] shares(DesignProblem problem, Matrix gain, List<Harmonic> harmonics, double energy) {
        Matrix states =
                Lyapunov.of(problem.system().closedLoop(gain)).orElseThrow().covariance(problem.noise());
        Matrix fromNoise = Matrix.identity(gain.columns()).above(gain.times(-1)).sandwich(states);
        double[] shares = new double[harmonics.size()];
        Arrays.fill(shares, 1.0 / shares.length);
        for (int round = 0; round < ROUNDS; round++) {
            Matrix information = problem.priorInformation().plus((double) problem.horizon(), fromNoise);
            for (int k = 0; k < shares.length; k++) {
                information =
                        information.plus(energy * shares[k], harmonics.get(k).information());
            }
            Matrix worth = Symmetric.inverse(information)
                    .sandwich(problem.terms().get(0).weight());
            Arrays.setAll(
                    shares,
                    k -> shares[k]
                            * Math.sqrt(Math.max(
                                    Double.MIN_NORMAL,
                                    worth.dot(harmonics.get(k).information()))));
            double total = Arrays.stream(shares).sum();
            Arrays.setAll(shares, k -> shares[k] / total);
        }
        return shares;
    }
}
