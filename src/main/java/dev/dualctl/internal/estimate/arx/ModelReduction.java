package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.linalg.Triangular;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.sense.IncrementLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reduces a predictor to the state-space model of lowest order whose step responses are within the posterior's band. It is
 * Ho and Kalman's realisation, on the impulse responses h after each input's dead time. With their Hankel matrix H, the same
 * one step later H⁺, and the leading singular vectors U and V of H,
 *
 * <pre>A = (UᵀH V)⁻¹ UᵀH⁺ V,    B = (UᵀH V)⁻¹ Uᵀ (H's first columns),    C = (H's first rows) V.</pre>
 *
 * Draws from the posterior are reduced with the same U and V, and so show how uncertain the model is. The responses of an
 * unstable plant are discounted first.
 */
public final class ModelReduction {
    private static final int DRAWS = 60;
    private static final int MAX_ORDER = 24;

    /** The Hankel matrix has at most this many rows and columns, and this many steps each way. */
    private static final int MAX_SIZE = 240;

    private static final int MAX_STEPS = 120;

    /** The band is this many standard deviations, plus a share of the output's largest response. */
    private static final double DEVIATIONS = 2;

    private static final double SHARE = 0.01;

    /** The moves that responses are taken to differ in size by at most this factor. */
    private static final double MAX_SPREAD = 1000;

    /** A singular value whose square is below this share of the largest is rounding. */
    private static final double ROUNDING = 1e-13;

    private final ArxEstimate estimate;
    private final IncrementLayout layout;
    private final Matrix units;
    private final List<Integer> delays;
    private final int steps;

    /** The moves of the inputs that the responses are to, as columns. */
    private final Matrix directions;

    /** Of θ̂, and then of the draws. Each is a list of p × m matrices, in the outputs' tolerances and without the discount. */
    private final List<List<Matrix>> responses;

    private final double discount;
    private final Matrix left;
    private final Matrix right;
    private final int order;

    /** @param units a plausible size for each output and each input */
    public ModelReduction(ArxEstimate estimate, Matrix units) {
        this.estimate = estimate;
        this.units = units;
        layout = estimate.layout();
        steps = Math.min(MAX_STEPS, MAX_SIZE / Math.max(layout.outputs(), layout.inputs()));
        List<Matrix> thetas = Stream.concat(
                        Stream.of(estimate.theta()),
                        IntStream.range(0, DRAWS)
                                .mapToObj(draw -> estimate.plausibleTheta(new Noise(draw, Noise.Stream.SCENARIO))))
                .toList();
        delays = IntStream.range(0, layout.inputs())
                .mapToObj(input -> shortestDelay(input))
                .toList();
        directions = directions();
        responses = thetas.stream().map(this::impulseResponse).toList();
        double growth = size(responses.get(0), 3 * steps / 2, 2 * steps) / size(responses.get(0), steps, 3 * steps / 2);
        discount = growth > 2 ? StrictMath.pow(growth, -2.0 / steps) : 1;
        Matrix hankel = hankel(responses.get(0), 0);
        Symmetric.Eigen eigen = Symmetric.eigen(hankel.times(hankel.transpose()));
        int rank = 1;
        while (rank < Math.min(MAX_ORDER, hankel.rows()) && eigen.values().get(rank, 0) > ROUNDING * eigen.largest()) {
            rank++;
        }
        left = eigen.vectors().block(0, 0, hankel.rows(), rank);
        Matrix projected = hankel.transpose().times(left);
        // The fourth root makes the realisation balanced.
        right = Matrix.of(
                projected.rows(),
                rank,
                (i, j) -> projected.get(i, j) / StrictMath.pow(eigen.values().get(j, 0), 0.75));
        order = lowestOrder(rank);
    }

    public Realisation model() {
        return inUnits(reduced(responses.get(0), order));
    }

    /** Other models of that order, which the data supports about as well. */
    public List<Realisation> rivals() {
        return responses.stream()
                .skip(1)
                .map(response -> inUnits(reduced(response, order)))
                .toList();
    }

    /** The largest standard deviation of a step response, as a share of that output's largest response. */
    public double relativeError() {
        List<Matrix> mean = stepResponse(responses.get(0));
        List<Matrix> deviations = deviations();
        return IntStream.range(0, layout.outputs())
                .mapToDouble(i -> largest(deviations, i) / largest(mean, i))
                .filter(Double::isFinite)
                .max()
                .orElse(1);
    }

    /**
     * Moves whose lasting effects are known equally well, and independently. A plant's weak direction is a small difference between the
     * inputs' own responses, which any band about those would hide. If the data has shown it, it is a large move here.
     */
    private Matrix directions() {
        int m = layout.inputs();
        Matrix sums = Matrix.of(
                layout.regressors(),
                m,
                (at, j) -> at / layout.lags() == layout.outputs() + j ? units.get(layout.outputs() + j, 0) : 0);
        Matrix covariance = Matrix.zeros(m, m);
        for (int i = 0; i < layout.outputs(); i++) {
            Matrix errors = estimate.equations().get(i).spread().times(sums).times(1 / units.get(i, 0));
            covariance = covariance.plus(errors.transpose().times(errors));
        }
        Matrix relative = covariance.trace() > 0 ? covariance.times(1 / covariance.trace()) : covariance;
        return Matrix.diagonal(units.block(layout.outputs(), 0, m, 1).toArray())
                .times(Triangular.solveUpper(
                        Symmetric.root(relative.plus(1 / (MAX_SPREAD * MAX_SPREAD), Matrix.identity(m)))
                                .transpose(),
                        Matrix.identity(m)));
    }

    /** An output that an input has no sure effect on says nothing about its dead time. */
    private int shortestDelay(int input) {
        Comparator<ArxEstimate.Equation> byDelay =
                Comparator.comparing(one -> one.structure().delays().get(input));
        return estimate.equations().stream()
                .filter(one -> one.showsEffect(layout, input))
                .min(byDelay)
                .map(one -> one.structure().delays().get(input))
                .orElse(0);
    }

    /** From the step after each input's dead time on. */
    private List<Matrix> impulseResponse(Matrix theta) {
        int p = layout.outputs();
        double[][][] response = new double[2 * steps][p][layout.inputs()];
        for (int j = 0; j < layout.inputs(); j++) {
            double[] past = new double[layout.regressors()];
            past[layout.input(j)] = 1;
            for (int t = -delays.get(j); t < response.length; t++) {
                double[] next = new double[p];
                theta.addProduct(1, past, next);
                layout.shift(past);
                for (int i = 0; i < p; i++) {
                    past[layout.block(i)] = next[i];
                    response[Math.max(0, t)][i][j] += next[i] / units.get(i, 0);
                }
            }
        }
        return Stream.of(response).map(one -> Matrix.of(one).times(directions)).toList();
    }

    private Matrix hankel(List<Matrix> response, int shift) {
        int p = layout.outputs();
        int m = layout.inputs();
        double[] weights = new double[2 * steps];
        Arrays.setAll(weights, t -> StrictMath.pow(discount, t));
        return Matrix.of(steps * p, steps * m, (i, j) -> {
            int t = i / p + j / m + shift;
            return weights[t] * response.get(t).get(i % p, j % m);
        });
    }

    /** In tolerances. */
    private Realisation reduced(List<Matrix> response, int states) {
        Matrix u = left.block(0, 0, left.rows(), states).transpose();
        Matrix v = right.block(0, 0, right.rows(), states);
        Matrix hankel = hankel(response, 0);
        Matrix reach = u.times(hankel);
        Matrix later = u.times(hankel(response, 1)).times(v).times(1 / discount);
        Matrix theta = Linear.solve(reach.times(v), later.beside(reach.block(0, 0, states, layout.inputs())));
        Matrix noise = Matrix.of(
                layout.outputs(),
                1,
                (i, j) -> Math.sqrt(estimate.equations().get(i).noise()));
        return new Realisation(
                LinearSystem.of(theta),
                hankel.block(0, 0, layout.outputs(), hankel.columns()).times(v),
                delays,
                noise);
    }

    private Realisation inUnits(Realisation model) {
        Matrix b = model.system().b();
        return new Realisation(
                new LinearSystem(
                        model.system().a(),
                        Linear.solve(directions.transpose(), b.transpose()).transpose()),
                Matrix.of(layout.outputs(), b.rows(), (i, j) -> model.c().get(i, j) * units.get(i, 0)),
                delays,
                model.sensorNoise());
    }

    /** The first that is within the band, or else the nearest to it. */
    private int lowestOrder(int rank) {
        List<Matrix> mean = stepResponse(responses.get(0));
        List<Matrix> deviations = deviations();
        double[] slack = new double[layout.outputs()];
        Arrays.setAll(slack, i -> SHARE * largest(mean, i));
        int best = 1;
        double leastMisfit = Double.POSITIVE_INFINITY;
        for (int states = 1; states <= rank && leastMisfit > 1; states++) {
            Realisation model = reduced(responses.get(0), states);
            List<Matrix> steps = stepResponse(
                    Stream.iterate(model.system().b(), model.system().a()::times)
                            .limit(mean.size())
                            .map(model.c()::times)
                            .toList());
            double misfit = 0;
            for (int t = 0; t < mean.size(); t++) {
                for (int at = 0; at < slack.length * layout.inputs(); at++) {
                    int i = at / layout.inputs();
                    int j = at % layout.inputs();
                    double band = DEVIATIONS * deviations.get(t).get(i, j) + slack[i];
                    misfit = Math.max(
                            misfit,
                            Math.abs(steps.get(t).get(i, j) - mean.get(t).get(i, j)) / band);
                }
            }
            best = misfit < leastMisfit ? states : best;
            leastMisfit = misfit < leastMisfit ? misfit : leastMisfit;
        }
        return best;
    }

    /** Of the step responses. A few draws may be unstable, so it is taken from the median distance. */
    private List<Matrix> deviations() {
        List<List<Matrix>> all = responses.stream().map(this::stepResponse).toList();
        return IntStream.range(0, 2 * steps)
                .mapToObj(t -> Matrix.of(
                        layout.outputs(),
                        layout.inputs(),
                        (i, j) -> robustDeviation(
                                all.get(0).get(t).get(i, j),
                                all.stream()
                                        .skip(1)
                                        .mapToDouble(one -> one.get(t).get(i, j)))))
                .toList();
    }

    /** The standard deviation of normal draws about a centre, from the median of their distances. */
    public static double robustDeviation(double centre, DoubleStream draws) {
        double[] distances = draws.map(draw -> Math.abs(draw - centre)).sorted().toArray();
        return distances[distances.length / 2] / 0.6745;
    }

    /** With the discount. */
    private List<Matrix> stepResponse(List<Matrix> impulse) {
        List<Matrix> sums = new ArrayList<>();
        Matrix sum = impulse.get(0).times(0);
        double weight = 1;
        for (Matrix next : impulse) {
            sum = sum.plus(next);
            sums.add(sum.times(weight));
            weight *= discount;
        }
        return sums;
    }

    private static double size(List<Matrix> response, int first, int end) {
        return response.subList(first, end).stream().mapToDouble(Matrix::norm).sum();
    }

    private static double largest(List<Matrix> response, int output) {
        return response.stream()
                .flatMapToDouble(matrix -> Arrays.stream(matrix.toRows()[output]))
                .map(Math::abs)
                .max()
                .orElse(0);
    }
}
