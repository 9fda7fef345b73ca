package dev.dualctl.internal.analysis;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.estimate.arx.ModelReduction;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** What a predictor says of the plant in an engineer's terms: step responses and steady gains, with their uncertainty. */
public final class PlantResponse {
    private static final int DRAWS = 30;
    private static final int MIN_STEPS = 16;
    private static final int MAX_STEPS = 1024;

    /** A response has settled when its second half moves by less than this share of its peak. */
    private static final double SETTLED = 0.1;

    /** One that never does is shown for this long, or until it grows by the next factor in a half, as no integrator does. */
    private static final int UNSETTLED_STEPS = 128;

    private static final double GROWTH = 5;

    /** A weight counts if it is this share of them all, or so many times its error. */
    private static final double SMALL = 0.1;

    private static final double SURE = 3;

    private final IncrementLayout layout;
    private final ArxEstimate estimate;
    private final Matrix theta;

    public PlantResponse(ArxEstimate estimate) {
        this.estimate = estimate;
        layout = estimate.layout();
        theta = estimate.theta();
    }

    /** Each controlled output, in a row, after a unit step of an input or a disturbance at step 0. */
    public Matrix step(int driver, int steps) {
        return step(theta, driver, steps);
    }

    /** The standard deviation of that. */
    public Matrix stepDeviation(int driver, int steps) {
        return deviation(one -> step(one, driver, steps));
    }

    /** A column for each input and then each disturbance. With an integrator it is huge or infinite. */
    public Matrix steadyGain() {
        return steadyGain(theta);
    }

    public Matrix steadyGainDeviation() {
        return deviation(this::steadyGain);
    }

    /**
     * In steps; empty while the data shows no sure effect. The model's structure may allow for a shorter one, with first weights that
     * are both small and in doubt.
     */
    public OptionalInt deadTime(int output, int driver) {
        ArxEstimate.Equation equation = estimate.equations().get(output);
        if (!equation.showsEffect(layout, driver)) {
            return OptionalInt.empty();
        }
        int first = layout.block(layout.signal(driver));
        Matrix weights = equation.theta().block(0, first, 1, layout.lags());
        Matrix spread = equation.spread();
        return IntStream.range(equation.structure().delays().get(driver), layout.lags())
                .filter(lag -> Math.abs(weights.get(0, lag))
                        > Math.min(
                                SMALL * weights.norm(),
                                SURE
                                        * spread.block(0, first + lag, spread.rows(), 1)
                                                .norm()))
                .findFirst();
    }

    /** The outputs whose response to a driver comes to rest within a thousand steps. */
    public BitSet settlingOutputs(int driver) {
        double[][] response = step(driver, MAX_STEPS + 1).toRows();
        BitSet settling = new BitSet();
        IntStream.range(0, response.length)
                .filter(i -> hasSettled(response[i], MAX_STEPS))
                .forEach(settling::set);
        return settling;
    }

    private static boolean hasSettled(double[] response, int end) {
        return swing(response, end / 2, end) <= SETTLED * swing(response, 0, end) && Double.isFinite(response[end]);
    }

    /** How many steps show all that there is to a driver's responses. */
    public int lengthToShow(int driver) {
        int dead = IntStream.range(0, layout.controlled())
                .map(i -> deadTime(i, driver).orElse(0))
                .max()
                .orElse(0);
        double[][] response = step(driver, MAX_STEPS + 1).toRows();
        int unsettled = Math.max(MIN_STEPS, 4 * dead);
        for (int length = unsettled; length <= MAX_STEPS; length += length / 2) {
            int end = length;
            if (Arrays.stream(response).allMatch(y -> hasSettled(y, end))) {
                return length;
            }
            boolean tame = Arrays.stream(response).allMatch(y -> swing(y, 0, end) <= GROWTH * swing(y, 0, end / 2));
            unsettled = tame && length <= UNSETTLED_STEPS ? length : unsettled;
        }
        return unsettled;
    }

    private static double swing(double[] values, int first, int last) {
        DoubleSummaryStatistics range = Arrays.stream(values, first, last + 1).summaryStatistics();
        return range.getMax() - range.getMin();
    }

    /** Δy⁺ = θ z, from a z that holds only the step. */
    private Matrix step(Matrix weights, int driver, int steps) {
        double[][] response = new double[layout.controlled()][steps];
        double[] past = new double[layout.regressors()];
        double[] next = new double[layout.outputs()];
        past[layout.block(layout.signal(driver))] = 1;
        for (int t = 1; t < steps; t++) {
            Arrays.fill(next, 0);
            weights.addProduct(1, past, next);
            layout.shift(past);
            for (int i = 0; i < response.length; i++) {
                past[layout.block(i)] = next[i];
                response[i][t] = response[i][t - 1] + next[i];
            }
        }
        return Matrix.of(response);
    }

    /** G = (I − Σ θ_y)⁻¹ Σ θ_u, with the sums over the lags. */
    private Matrix steadyGain(Matrix weights) {
        int p = layout.controlled();
        double[][] rows = weights.toRows();
        Matrix sums = Matrix.of(
                p,
                layout.signals(),
                (i, signal) -> Arrays.stream(rows[i], layout.block(signal), layout.block(signal + 1))
                        .sum());
        Matrix drives = Matrix.of(p, layout.drivers(), (i, driver) -> sums.get(i, layout.signal(driver)));
        try {
            return Linear.solve(Matrix.identity(p).minus(sums.block(0, 0, p, p)), drives);
        } catch (ArithmeticException integrator) {
            return Matrix.of(p, layout.drivers(), (i, driver) -> Double.POSITIVE_INFINITY);
        }
    }

    /** Over draws from the posterior, of which a few may be unstable. */
    private Matrix deviation(UnaryOperator<Matrix> figure) {
        Matrix centre = figure.apply(theta);
        List<Matrix> draws = IntStream.range(0, DRAWS)
                .mapToObj(draw -> figure.apply(estimate.plausibleTheta(new Noise(draw, Noise.Stream.SCENARIO))))
                .toList();
        return Matrix.of(
                centre.rows(),
                centre.columns(),
                (i, j) -> ModelReduction.robustDeviation(
                        centre.get(i, j), draws.stream().mapToDouble(one -> one.get(i, j))));
    }
}
